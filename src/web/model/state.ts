import type { Choice } from '../../core/errors.js';
import type { DecodeTask, Input, Result, Selection } from '../protocol.js';
import { base64OptionsOf } from './base64-options.js';
import type { Settings } from './settings.js';

/** What the user has said about this input in particular. It goes when the input changes. */
export interface Reading {
  readonly file: Selection;
  readonly item?: DecodeTask['item'];
  readonly peel: number;
  /** Of the decoded text. */
  readonly charset: string;
  /** The answer to an ambiguity in decoding. */
  readonly answer?: { readonly from?: string; readonly pick?: string };
}

export interface State {
  readonly input: Input;
  readonly settings: Settings;
  readonly reading: Reading;
}

export type Change = (state: State) => State;

/** Applies a change to the page's one state. */
export type Apply = (change: Change) => void;

const UNREAD: Reading = { file: 0, peel: 0, charset: '' };

export function initialState(settings: Settings): State {
  return { input: '', settings, reading: UNREAD };
}

export function setInput(input: Input): Change {
  return ({ settings }) => ({ input: input.length > 0 ? input : '', settings, reading: UNREAD });
}

/** Input that is no edit of the last, whose keys therefore mean nothing in it. */
export function replaceInput(input: Input, settings?: Partial<Settings>): Change {
  return (state) => setInput(input)(set({ pick: '', ...settings })(state));
}

export function set(settings: Partial<Settings>): Change {
  return (state) => ({
    ...state,
    settings: { ...state.settings, ...settings },
    reading: { ...UNREAD, file: state.reading.file, charset: state.reading.charset },
  });
}

/** Padding follows the alphabet, also when it is the envelope that changes the alphabet. */
export function chooseEnvelope(as: string): Change {
  return (state) => {
    const { alphabet } = base64OptionsOf({ ...state.settings, as });
    const isSame = alphabet === base64OptionsOf(state.settings).alphabet;
    return set(isSame ? { as } : { as, padding: alphabet === 'base64' })(state);
  };
}

export function read(reading: Partial<Reading>): Change {
  return (state) => ({ ...state, reading: { ...state.reading, ...reading } });
}

export function selectFile(file: Selection): Change {
  return (state) => ({ ...state, reading: { ...UNREAD, file } });
}

export function selectItem(item: DecodeTask['item']): Change {
  return read({ item, peel: 0, charset: '' });
}

/** Takes a way forward that an error offered. */
export function choose({ options: { relaxed, lines, ...answer } }: Choice): Change {
  if (relaxed) return set({ format: 'relaxed' });
  if (lines) return set({ lines: true });
  return (state) => read({ answer: { ...state.reading.answer, ...answer } })(state);
}

/** Makes the result the input, and turns the direction round. */
export function swap({ editable, bytes, fileName }: Result): Change {
  return (state) => {
    const { mode, undo } = state.settings;
    const turned: Partial<Settings> =
      mode === 'obfuscate' ? { undo: !undo } : { mode: mode === 'encode' ? 'decode' : 'encode' };
    const input = editable ?? [new File([bytes], fileName)];
    return replaceInput(input, { ...turned, from: '', strict: false, charset: '' })(state);
  };
}
