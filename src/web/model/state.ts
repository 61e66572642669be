import type { Choice } from '../../core/errors.js';
import type { OpenSettings } from '../../jobs/decode/types.js';
import type { ItemId, Selection } from '../protocol.js';
import { base64OptionsOf } from './base64-options.js';
import { draftOf } from './draft.js';
import type { Input } from './input.js';
import { codecOf } from './menus.js';
import type { ViewName } from './preview.js';
import type { Mode, Settings } from './settings.js';

/** What the user has said about this input in particular. It goes when the input is replaced. */
export interface Reading {
  readonly file: Selection;
  readonly item?: ItemId;
  readonly peel: number;
  /** Of the decoded text. */
  readonly charset: string;
  /** The way forward that was chosen at an error in decoding. */
  readonly answer?: Pick<OpenSettings, 'from' | 'pick' | 'codec' | 'ignoreGarbage'>;
}

/** A decoded value that the user is changing. */
export interface ValueChange {
  readonly key: string;
  readonly label: string;
  readonly value: Input;
  /** The one in which it is typed. Absent for a file. */
  readonly view?: ViewName;
  /** Every edit is made to this, so that a value that is briefly short or empty keeps its place and spelling. */
  readonly before: Input;
}

/** All that Undo brings back. */
export interface Scene {
  readonly input: Input;
  /** The input is one file, which is being read to see if it can be edited. */
  readonly isOpening?: boolean;
  readonly settings: Settings;
  /** The user's own settings, where a sample has put its own in their place. */
  readonly displaced: Partial<Settings>;
  readonly reading: Reading;
  /** By default, the most telling one. */
  readonly view?: ViewName;
  readonly change?: ValueChange;
  /** The last change that the input has followed, or refused. */
  readonly followed?: ValueChange;
  /** The labels of the values that have been changed in this input. */
  readonly changed: readonly string[];
}

export interface State extends Scene {
  /** The scenes before each time that the input was replaced, oldest first. Typing has the editor's history. */
  readonly past: readonly Scene[];
  readonly future: readonly Scene[];
}

export type Change = (state: State) => State;

/** Applies a change to the page's one state. */
export type Apply = (change: Change) => void;

export const UNREAD: Reading = { file: 0, peel: 0, charset: '' };

export function initialState(settings: Settings): State {
  return { input: draftOf(''), settings, displaced: {}, reading: UNREAD, changed: [], past: [], future: [] };
}

export function set(settings: Partial<Settings>): Change {
  return (state) => ({
    ...state,
    settings: { ...state.settings, ...settings },
    displaced: Object.fromEntries(Object.entries(state.displaced).filter(([key]) => !(key in settings))),
    reading: { ...UNREAD, file: state.reading.file, charset: state.reading.charset },
  });
}

/** Settings that several modes have mean something else in each, and so do not come along. */
export function chooseMode(mode: Mode): Change {
  return (state) => ({ ...set({ mode, lines: false, charset: '' })(state), view: undefined });
}

/** Padding follows the alphabet, also when it is the envelope that changes the alphabet. */
export function chooseWriter(name: string): Change {
  const writer = codecOf(name) ? { as: 'raw', toCodec: name } : { as: name, toCodec: '' };
  return (state) => {
    const { alphabet } = base64OptionsOf({ ...state.settings, ...writer });
    const isSame = alphabet === base64OptionsOf(state.settings).alphabet;
    return set(isSame ? writer : { ...writer, padding: alphabet === 'base64' })(state);
  };
}

export function chooseReader(name: string): Change {
  return set(codecOf(name) ? { from: '', fromCodec: name, pick: '' } : { from: name, fromCodec: '' });
}

/** A key changes nothing in how the input is read. */
export function setKey(key: string): Change {
  return (state) => ({ ...set({ key })(state), reading: state.reading });
}

export function read(reading: Partial<Reading>): Change {
  return (state) => ({ ...state, reading: { ...state.reading, ...reading } });
}

export function chooseView(view: ViewName): Change {
  return (state) => ({ ...state, view });
}

export function selectFile(file: Selection): Change {
  return (state) => ({ ...state, reading: { ...UNREAD, file }, view: undefined });
}

export function selectItem(item: ItemId): Change {
  return (state) => ({ ...read({ item, peel: 0, charset: '' })(state), view: undefined });
}

/** Takes a way forward that an error offered. */
export function choose({ options: { relaxed, lines, ...answer } }: Choice): Change {
  if (relaxed) return set({ format: 'relaxed' });
  if (lines) return set({ lines: true });
  return (state) => read({ answer: { ...state.reading.answer, ...answer } })(state);
}
