// The ways in which the input changes. None loses the input that was there.

import type { Transaction } from '@codemirror/state';
import { ALGORITHMS } from '../../jobs/token/algorithms.js';
import { BOM, type ExactText, type LineEnd, withLineEnd } from '../exact-text.js';
import { MOST_EDITED } from '../limits.js';
import type { Result, TokenReport } from '../protocol.js';
import { type Draft, draftOf, exactOf } from './draft.js';
import { remembered } from './history.js';
import { type Input, inputOf, isDraft, isEmpty, namesOf } from './input.js';
import { SIGNED, writerOf } from './menus.js';
import type { Sample } from './samples.js';
import type { Settings } from './settings.js';
import { type State, set, UNREAD, type Update } from './state.js';

/** Drops what was said about the input, and gives back the settings that a sample displaced. */
function forgetInput(state: State): State {
  const { input, settings, displaced } = state;
  // What was typed while there was no input is meant for the one that comes.
  if (isEmpty(input)) return state;
  const fields = Object.entries(settings.fields).map(([envelope, typed]) => {
    const ofInput: readonly string[] = writerOf(envelope)?.inputFields ?? [];
    return [envelope, Object.fromEntries(Object.entries(typed).filter(([name]) => !ofInput.includes(name)))];
  });
  return {
    ...state,
    settings: { ...settings, ...displaced, pick: '', fields: Object.fromEntries(fields) },
    displaced: {},
    reading: UNREAD,
    view: undefined,
    changed: [],
  };
}

export function replaceInput(input: Input): Update {
  return (state) => ({
    ...forgetInput(remembered(state)),
    input,
    isOpening: !isDraft(input) && input.length === 1 && input[0].size <= MOST_EDITED,
  });
}

export function clear(state: State): State {
  return replaceInput(draftOf(''))(state);
}

/** `exact` is what the opened file turned out to hold, if that is text. */
export function finishOpening(files: Input, exact: ExactText | undefined): Update {
  return (state) =>
    state.input === files ? { ...state, input: exact ? draftOf(exact) : files, isOpening: false } : state;
}

export function removeFile(files: readonly File[], index: number): Update {
  return (state) => ({ ...replaceInput(files.toSpliced(index, 1))(state), settings: state.settings });
}

/** A sample's settings last only as long as the sample, and are never stored. */
export function takeSample({ text, mode, item, settings }: Sample): Update {
  return (earlier) => {
    const state = set({ mode })(replaceInput(draftOf(text))(earlier));
    const own = Object.keys(settings).map((key) => [key, state.settings[key as keyof Settings]]);
    return {
      ...state,
      settings: { ...state.settings, ...settings },
      displaced: Object.fromEntries(own),
      reading: { ...UNREAD, item },
    };
  };
}

function turned({ settings: { mode, undo, as, toCodec, fromCodec }, reading }: State): Partial<Settings> {
  if (mode === 'obfuscate') return { undo: !undo };
  if (mode === 'encode') return { mode: 'decode', fromCodec: toCodec };
  const codec = reading.answer?.codec ?? fromCodec;
  return { mode: 'encode', toCodec: codec, as: codec || as === SIGNED ? 'raw' : as };
}

/** A token is shown as its header and claims together, but only the claims are the input of a new one. */
function swapToken({ claims, header }: NonNullable<TokenReport['parts']>, algorithm = ''): Update {
  return (earlier) => {
    const { key, alg } = earlier.settings;
    const signing = {
      as: SIGNED,
      toCodec: '',
      header,
      key,
      alg: ALGORITHMS.includes(algorithm) ? algorithm : alg,
    };
    return set({ ...signing, mode: 'encode', lines: false, charset: '' })(
      replaceInput(draftOf(claims))(earlier),
    );
  };
}

/** Makes the result the input, and turns the direction round. */
export function swap({ bytes, fileName, hasOwnName, token }: Result): Update {
  if (token?.parts) return swapToken(token.parts, token.algorithm);
  return (state) => {
    const isNamed = hasOwnName || namesOf(state.input).length > 0;
    const file = new File([bytes], isNamed ? fileName : '', { type: bytes.type });
    const { lines } = state.settings;
    return set({ ...turned(state), lines, flipsPadding: false, from: '', strict: false, charset: '' })(
      replaceInput([file])(state),
    );
  };
}

/** The same input in another form, as a step of its own for Undo. */
function reshape(draft: Draft, text: string): Update {
  return (state) => {
    const input = inputOf({ ...exactOf(draft), text });
    return {
      ...remembered(state),
      input: isDraft(input) ? { ...input, origin: draft.origin, isEdited: true } : input,
    };
  };
}

export function switchLineEnds(draft: Draft, lineEnd: LineEnd): Update {
  return reshape(draft, withLineEnd(exactOf(draft).text, lineEnd));
}

export function removeBom(draft: Draft): Update {
  return reshape(draft, draft.editor.sliceDoc());
}

interface Insertion {
  /** Nothing is left of the text that was there. */
  readonly isAll: boolean;
  /** It has a BOM, or a line end that the editor was not set up for. */
  readonly isForeign: boolean;
}

function insertionOf({ changes, startState }: Transaction): Insertion {
  const insertion = { isAll: false, isForeign: false };
  changes.iterChanges((from, to, _, __, inserted) => {
    insertion.isAll ||= from === 0 && to === startState.doc.length;
    insertion.isForeign ||= from === 0 && inserted.sliceString(0, 1) === BOM;
    for (const line of inserted.iterLines()) insertion.isForeign ||= /[\r\n]/.test(line);
  });
  return insertion;
}

/** Follows the input's editor. */
export function edit(transaction: Transaction): Update {
  return (state) => {
    const { input } = state;
    if (!isDraft(input)) return state;
    const edited = { ...input, editor: transaction.state, isEdited: true };
    if (transaction.isUserEvent('undo') || transaction.isUserEvent('redo'))
      return { ...state, input: edited };

    const { isAll, isForeign } = insertionOf(transaction);
    const isTooLong = transaction.newDoc.length > MOST_EDITED;
    const hasForm =
      !!input.name || input.hasBom || input.charset !== 'utf-8' || input.editor.lineBreak !== '\n';
    if (isAll && (isForeign || isTooLong || hasForm))
      return replaceInput(inputOf(transaction.state.sliceDoc()))(state);
    if (isTooLong || (isForeign && input.editor.doc.lines === 1))
      return reshape(input, exactOf(edited).text)(state);
    const kept = isAll ? forgetInput(state) : { ...state, reading: { ...state.reading, answer: undefined } };
    return { ...kept, input: edited, future: [] };
  };
}
