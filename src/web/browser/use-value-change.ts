import { useLayoutEffect, useRef } from 'preact/hooks';
import { remembered } from '../model/history.js';
import type { Apply, State, Update } from '../model/state.js';
import { endChange, follow, isChanging } from '../model/value-change.js';
import type { Conversion } from './use-conversion.js';

/**
 * Writes a value that is being changed into the document. Returns the `apply` for every other update, which waits
 * until that is done: otherwise a quick click would lose the last keys that were typed.
 */
export function useValueChange(state: State, applyAtOnce: Apply, { phase, result }: Conversion): Apply {
  const waiting = useRef<Update[]>([]);
  const isPending = isChanging(state);
  const applyAfter: Apply = (update) =>
    // A value that the document refused is kept for Undo.
    applyAtOnce((current) =>
      update(endChange(current.change && result?.refusal ? remembered(current) : current)),
    );

  useLayoutEffect(() => {
    if (!isPending) for (const update of waiting.current.splice(0)) applyAfter(update);
    else if (phase !== 'working') applyAtOnce(follow(state.change, result?.document));
  });
  return (update) => (isPending ? void waiting.current.push(update) : applyAfter(update));
}
