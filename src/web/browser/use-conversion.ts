import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Findings, Job } from '../protocol.js';
import type { Converter } from './converter.js';

export type Phase = 'empty' | 'working' | 'complete' | 'error' | 'cancelled';

export interface Conversion extends Findings {
  readonly phase: Phase;
  /** The findings are an earlier job's, left up for a moment so that typing does not flicker. */
  readonly isStale: boolean;
  cancel(): void;
}

interface Outcome extends Findings {
  readonly job?: Job;
  readonly isCancelled?: boolean;
}

function phaseOf({ result, problem, isCancelled }: Outcome): Phase {
  if (isCancelled) return 'cancelled';
  return problem ? 'error' : result ? 'complete' : 'working';
}

/** The list of items stays up while another of them is decoded. */
function keptOf(earlier: Outcome, job: Job): Outcome {
  if (earlier.job === job) return earlier;
  return earlier.job?.input === job.input && job.task.kind === 'decode' ? { list: earlier.list } : {};
}

/** Keeps the worker on the latest job. */
export function useConversion(converter: Converter, job: Job): Conversion {
  const [outcome, setOutcome] = useState<Outcome>({});
  const stop = useRef(() => {});
  const isEmpty = job.input === '';

  useLayoutEffect(() => {
    if (isEmpty) return setOutcome({});
    stop.current = converter.run(job, (findings) =>
      setOutcome((earlier) => ({ ...keptOf(earlier, job), ...findings, job })),
    );
    return stop.current;
  }, [converter, job, isEmpty]);

  const cancel = (): void => {
    stop.current();
    setOutcome({ job, isCancelled: true });
  };
  if (isEmpty) return { phase: 'empty', isStale: false, cancel };
  const isStale = outcome.job !== job;
  return { ...outcome, phase: isStale ? 'working' : phaseOf(outcome), isStale, cancel };
}
