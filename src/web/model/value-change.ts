// Changing one decoded value, with the document following.

import type { Findings, ItemId, Payload } from '../protocol.js';
import { draftOf } from './draft.js';
import { remembered } from './history.js';
import { type Input, isDraft } from './input.js';
import type { ViewName } from './preview.js';
import type { State, Update } from './state.js';

/** The value or decoded document that is shown, if it can be changed where it lives. */
export interface Target {
  readonly item: ItemId;
  readonly label: string;
}

export function targetOf({ reading, settings }: State, { list, result }: Findings): Target | undefined {
  if (settings.mode !== 'decode' || !result || !list?.selected) return undefined;
  // Of a token's segments, all but the signature are JSON.
  const isToken = !!result.token && !!result.preview.json;
  if (list.selected === 'document')
    return result.isEditable || isToken
      ? { item: 'document', label: `the ${list.documentTitle}` }
      : undefined;
  const value = list.values.find(({ key }) => list.selected === `key ${key}`);
  // Layers go back on only when all of them came off.
  const isHalfPeeled = reading.peel > 0 && !!result.nextLayer;
  const isChangeable = value && (isToken || (value.place && !value.isSigned && !isHalfPeeled));
  return isChangeable ? { item: list.selected, label: value.label } : undefined;
}

/** `view` is the one in which `value` was typed, and is absent for a file. */
export function changeValue({ item, label }: Target, value: Input, view?: ViewName): Update {
  return (earlier) => {
    const isGoingOn = !!view && earlier.change?.view === view;
    const state = isGoingOn ? earlier : remembered(earlier);
    const before = earlier.change?.before ?? earlier.input;
    return { ...state, view, future: [], change: { item, label, value, view, before } };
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
  const reading = { ...state.reading, item: state.change.item };
  return { ...state, reading, change: undefined, followed: undefined };
}
