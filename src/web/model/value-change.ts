// Changing one decoded value, with the document following.

import type { Findings, Payload } from '../protocol.js';
import { draftOf } from './draft.js';
import { remembered } from './history.js';
import { type Input, isDraft } from './input.js';
import type { ViewName } from './preview.js';
import type { State, Update } from './state.js';

/** The value that is shown, if it can be changed where it lives. */
export interface Target {
  readonly key: string;
  readonly label: string;
}

export function targetOf({ reading, settings }: State, { list, result }: Findings): Target | undefined {
  const value = list?.values.find(({ key }) => list.selected === `key ${key}`);
  // Layers go back on only when all of them came off.
  const isHalfPeeled = reading.peel > 0 && !!result?.nextLayer;
  const isChangeable =
    settings.mode === 'decode' && value?.place && !value.isSigned && result && !isHalfPeeled;
  return isChangeable ? value : undefined;
}

/** `view` is the one in which `value` was typed, and is absent for a file. */
export function changeValue({ key, label }: Target, value: Input, view?: ViewName): Update {
  return (earlier) => {
    const isGoingOn = !!view && earlier.change?.view === view;
    const state = isGoingOn ? earlier : remembered(earlier);
    const before = earlier.change?.before ?? earlier.input;
    return { ...state, view, future: [], change: { key, label, value, view, before } };
  };
}

/** Takes the document that a change gave. Without one, the change was refused, and the document stays as it is. */
export function follow(change: State['change'], document: Payload | undefined): Update {
  return (state) => {
    if (!change || state.change !== change) return state;
    if (!document) return { ...state, followed: change };
    const { before, label } = change;
    const origin = isDraft(before) ? before.origin : {};
    return {
      ...state,
      input: 'text' in document ? { ...draftOf(document), origin, isEdited: true } : document,
      followed: change,
      changed: [...new Set([...state.changed, label])],
    };
  };
}

/** The document has yet to follow the value. */
export function isChanging({ change, followed }: State): boolean {
  return !!change && change !== followed;
}

/** From here on the document is the input like any other. */
export function endChange(state: State): State {
  if (!state.change) return state;
  // The list must show the same value, though the new document may have another first.
  const reading = { ...state.reading, item: `key ${state.change.key}` as const };
  return { ...state, reading, change: undefined, followed: undefined };
}
