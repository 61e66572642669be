import { checkOption, checkOptionsObject } from './options.js';

/** The kind of a note, for programs. */
export type NoteCode =
  /** The input was changed before it could be read. */
  | 'repair'
  /** The Base64 ends in bits that an encoder leaves at zero. */
  | 'trailing-bits'
  /** Which part of the input was taken. */
  | 'selection'
  /** Layers were peeled. */
  | 'layers'
  /** The declared media type and the bytes disagree. */
  | 'type-mismatch'
  /** The decoded file stops before the end that its format asks for. */
  | 'cut-short'
  /** A signature was not checked. */
  | 'unverified'
  /** The result is right, and may still cause trouble where it is going. */
  | 'caution';

/** Something the user should know about a result. Never a failure. */
export interface Note {
  readonly code: NoteCode;
  readonly message: string;
}

export type NoteSink = (note: Note) => void;

/** Checks a library call's options, and gives their `onNote`. */
export function noteSinkOf(options: { readonly onNote?: NoteSink }): NoteSink {
  checkOptionsObject(options);
  const { onNote = () => {} } = options;
  checkOption(typeof onNote === 'function', 'onNote', 'a function');
  return onNote;
}
