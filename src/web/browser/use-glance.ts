import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Request } from '../model/job.js';
import type { Glance } from '../protocol.js';
import { Converter } from './converter.js';

export interface Glancing {
  /** An earlier glance at the same input stays up until the new one is there, so that typing does not flicker. */
  readonly glance?: Glance;
  readonly isGlancing: boolean;
}

/**
 * What the input of `request` would decode to. The search starts once the request's own job `isDone`, and has a
 * worker of its own, so neither that result nor the next one waits for it.
 */
export function useGlance(request: Request | undefined, isDone: boolean): Glancing {
  const [seen, setSeen] = useState<{ request: Request; glance?: Glance }>();
  const converter = useRef<Converter>(null);

  useLayoutEffect(() => {
    if (!request) return setSeen(undefined);
    if (!request.makeJob) return;
    converter.current ??= new Converter();
    if (!isDone) return;
    const job = { ...request.makeJob(), isGlance: true };
    return converter.current.run(job, ({ glance }) => setSeen({ request, glance }));
  }, [request, isDone]);

  return {
    glance: request && seen?.request.subject === request.subject ? seen?.glance : undefined,
    isGlancing: !!request && seen?.request !== request,
  };
}
