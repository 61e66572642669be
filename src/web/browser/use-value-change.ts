import { useLayoutEffect, useRef } from 'preact/hooks';
import { remembered } from '../model/history.js';
import type { Apply, Change, State } from '../model/state.js';
import { endChange, follow, isChanging } from '../model/value-change.js';
import type { Conversion } from './use-conversion.js';

/**
 * Lets the document follow a value that is being changed. Returns the way to apply any other change, which
 * waits until the document has followed: otherwise a quick click would lose the last keys that were typed.
 */
export function useValueChange(state: State, applyAtOnce: Apply, { phase, result }: Conversion): Apply {
  const waiting = useRef<Change[]>([]);
  const isPending = isChanging(state);
  const applyAfter: Apply = (change) =>
    // A value that the document refused is kept for Undo.
    applyAtOnce((current) =>
      change(endChange(current.change && result?.refusal ? remembered(current) : current)),
    );

  useLayoutEffect(() => {
    if (!isPending) for (const change of waiting.current.splice(0)) applyAfter(change);
    else if (phase !== 'working') applyAtOnce(follow(state.change, result?.document));
  });
  return (change) => (isPending ? void waiting.current.push(change) : applyAfter(change));
}
