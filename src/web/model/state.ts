import type { ViewName as OutlineName } from '../../contents/types.js';
import type { Choice } from '../../core/errors.js';
import type { OpenSettings } from '../../jobs/decode/types.js';
import type { Glance, ItemId, Selection } from '../protocol.js';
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
  readonly outline?: OutlineName;
  /** What the user chose among the choices of a decoding error. */
  readonly answer?: Pick<OpenSettings, 'from' | 'pick' | 'codec' | 'ignoreGarbage'>;
}

/** A decoded value or document that the user is changing. */
export interface ValueChange {
  readonly item: ItemId;
  readonly label: string;
  readonly value: Input;
  /** The view in which it is typed. Absent for a file. */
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
  /** By default, the first that the preview has. */
  readonly view?: ViewName;
  readonly change?: ValueChange;
  /** The last change that was written into the input, or refused. */
  readonly followed?: ValueChange;
  /** The labels of the values that have been changed in this input. */
  readonly changed: readonly string[];
}

export interface State extends Scene {
  /** The scenes before each time that the input was replaced, oldest first. Typing has the editor's history. */
  readonly past: readonly Scene[];
  readonly future: readonly Scene[];
}

/** Any step from one state to the next. A "change" is only ever the user's change to a decoded value. */
export type Update = (state: State) => State;

/** Applies an update to the page's one state. */
export type Apply = (update: Update) => void;

export const UNREAD: Reading = { file: 'all', peel: 0, charset: '' };

export function initialState(settings: Settings): State {
  return { input: draftOf(''), settings, displaced: {}, reading: UNREAD, changed: [], past: [], future: [] };
}

export function set(settings: Partial<Settings>): Update {
  return (state) => ({
    ...state,
    settings: { ...state.settings, ...settings },
    displaced: Object.fromEntries(Object.entries(state.displaced).filter(([key]) => !(key in settings))),
    reading: { ...UNREAD, file: state.reading.file, charset: state.reading.charset },
  });
}

/** Settings that several modes have mean something else in each, and so do not come along. */
export function chooseMode(mode: Mode): Update {
  return (state) => ({ ...set({ mode, lines: false, charset: '' })(state), view: undefined });
}

/** Turns from encoding to decoding, and shows what the glance at the input showed. */
export function decodeInstead(glance: Glance | undefined): Update {
  return (state) =>
    read({ peel: glance?.peel ?? 0 })(
      set({ from: '', fromCodec: '', pick: '' })(chooseMode('decode')(state)),
    );
}

export function chooseWriter(name: string): Update {
  return set({
    flipsPadding: false,
    ...(codecOf(name) ? { as: 'raw', toCodec: name } : { as: name, toCodec: '' }),
  });
}

export function chooseReader(name: string): Update {
  return set(codecOf(name) ? { from: '', fromCodec: name, pick: '' } : { from: name, fromCodec: '' });
}

/** A key changes nothing in how the input is read. A token that is being changed is signed again with it. */
export function setKey(key: string): Update {
  return (state) => ({
    ...set({ key })(state),
    reading: state.reading,
    change: state.change && { ...state.change },
  });
}

export function read(reading: Partial<Reading>): Update {
  return (state) => ({ ...state, reading: { ...state.reading, ...reading } });
}

export function chooseView(view: ViewName): Update {
  return (state) => ({ ...state, view });
}

export function chooseOutline(outline: Reading['outline']): Update {
  return (state) => ({ ...read({ outline })(state), view: outline && 'outline' });
}

export function selectFile(file: Selection): Update {
  return (state) => ({ ...state, reading: { ...UNREAD, file }, view: undefined });
}

export function selectItem(item: ItemId): Update {
  return (state) => ({ ...read({ item, peel: 0, charset: '', outline: undefined })(state), view: undefined });
}

/** Takes one of the choices that an error offered. */
export function choose({ options: { relaxed, lines, ...answer } }: Choice): Update {
  if (relaxed) return set({ format: 'relaxed' });
  if (lines) return set({ lines: true });
  return (state) => read({ answer: { ...state.reading.answer, ...answer } })(state);
}
