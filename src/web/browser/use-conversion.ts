import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Request } from '../model/job.js';
import type { Findings } from '../protocol.js';
import type { Converter } from './converter.js';

export type Phase = 'empty' | 'working' | 'complete' | 'error' | 'cancelled';

export interface Conversion extends Findings {
  readonly phase: Phase;
  /** The findings are an earlier job's, left up for a moment so that typing does not flicker. */
  readonly isStale: boolean;
  cancel(): void;
}

interface Outcome extends Findings {
  readonly request?: Request;
  readonly isCancelled?: boolean;
}

function phaseOf({ result, problem, isCancelled }: Outcome): Phase {
  if (isCancelled) return 'cancelled';
  return problem ? 'error' : result ? 'complete' : 'working';
}

/** What is known of the input stays up while it is edited, or another of its items is decoded. */
function keptOf(earlier: Outcome, request: Request): Outcome {
  if (earlier.request === request) return earlier;
  return earlier.request?.subject === request.subject ? { list: earlier.list, measure: earlier.measure } : {};
}

/** Keeps the worker on the latest request. */
export function useConversion(converter: Converter, request: Request | undefined): Conversion {
  const [outcome, setOutcome] = useState<Outcome>({});
  const stop = useRef(() => {});

  useLayoutEffect(() => {
    if (!request) return setOutcome({});
    const { makeJob, delay } = request;
    if (!makeJob) return;
    const start = (): void => {
      stop.current = converter.run(makeJob(), (findings) =>
        setOutcome((earlier) => ({ ...keptOf(earlier, request), ...findings, request })),
      );
    };
    const timer = delay ? setTimeout(start, delay) : void start();
    return () => {
      clearTimeout(timer);
      stop.current();
    };
  }, [converter, request]);

  const cancel = (): void => {
    stop.current();
    setOutcome({ request, isCancelled: true });
  };
  if (!request) return { phase: 'empty', isStale: false, cancel };
  const isStale = outcome.request !== request;
  return { ...outcome, phase: isStale ? 'working' : phaseOf(outcome), isStale, cancel };
}
