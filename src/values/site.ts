import type { Alphabet } from '../codecs/base64/alphabet.js';
import type { Coder } from '../core/coder.js';
import type { SextetError } from '../core/errors.js';
import type { Note, NoteSink } from '../core/notes.js';
import type { Kernel } from '../kernel/types.js';
import type { EscapeKind } from './escapes.js';
import type { Evidence } from './evidence.js';

/** One value in a document. */
export interface Site {
  /** Absent when the document gives it no name, and it goes by its number. */
  readonly key?: string;
  /** What `decode` calls a format's item, wherever it stands: a PEM label, a data URI's number. */
  readonly itemKey?: string;
  /** Another name that `--pick` takes: a label inside a string, the pointer of a Secret's key. */
  readonly alias?: string;
  /** What the document calls it in a place of its own: a plist's `<key>`, a `name` attribute. `--pick` takes it too. */
  readonly title?: string;
  /** What it is, for messages alone: "field". */
  readonly noun?: string;
  /** Its item key is its number, as a data URI's is, and its label is its alias. */
  readonly isNumbered?: boolean;
  /** What it adds to the key of the field or element that holds it, as a token's `/payload` does. */
  readonly keySuffix?: string;
  /** It has parts that are sites too, as a token has. */
  readonly hasSegments?: boolean;
  /** It is read with the words around it, as an encoded word is, so that nothing is lost when it is not taken. */
  readonly isWord?: boolean;
  readonly standing: Standing;
  /** The format whose item it is. */
  readonly format?: string;
  /** Its place among that format's items, where that is not the order of the text. */
  readonly order?: number;
  /** Offsets in the input's UTF-8, less its BOM. A value that is all the rest of a stream ends at `Infinity`. */
  readonly start: number;
  readonly end: number;
  readonly spelling: Spelling;
  readonly evidence: Evidence;
  /** A file name, as the document gives it. */
  readonly name?: string;
  readonly declaredType?: string;
  /** The `charset` parameter, where `declaredType` has lost its parameters. */
  readonly declaredCharset?: string;
  /** Its own syntax is broken, so it cannot be read. */
  readonly fault?: SextetError;
  /** Another reading of its bounds, which gives other bytes and is nearly as likely. The message names both. */
  readonly rival?: { readonly message: string };
  /** Notes to show when the value is read. */
  readonly notes?: readonly Note[];
  /** It is a whole token, whose segments are sites too. */
  readonly isToken?: boolean;
  /** A signature beside it covers it. */
  readonly isSigned?: boolean;
  /** Where the four digits of its OpenPGP checksum start. */
  readonly checksumAt?: number;
}

/** What a site is to its document. `decode` offers the first of these kinds that the input has. */
export type Standing =
  /** What a format carries: a PEM block, an attachment, a Secret's key, a data URI. */
  | 'item'
  /** The encoded text of a mail. */
  | 'body'
  /** A header with encoded words. */
  | 'header'
  /** All of a string, variable or parameter. */
  | 'field'
  /** A stretch of some other text. */
  | 'run'
  /** Given only when it is picked. */
  | 'aside';

/** How a value's digits were laid down. Its alphabet, padding and width show in the digits themselves. */
export interface Spelling {
  /** What stands between its lines, where that is more than whitespace: `\n# `, `" +\n  "`. */
  readonly joints?: readonly string[];
  /** The joints are the format's own syntax, and get no note. */
  readonly hasNativeJoints?: boolean;
  /** The escapes that belong to the format, which likewise get no note. */
  readonly escapes?: EscapeKind;
  /** What the format says that a space is. If it says nothing, the evidence is weighed. */
  readonly spaces?: 'whitespace' | 'plus';
  /** The format that an error suggests for `--from` when the spaces are ambiguous. */
  readonly settledBy?: string;
  /** The format's own alphabet, in which `strict` reads it. */
  readonly alphabet?: Alphabet;
  /** The format's rule for a value that is too short to show its width. */
  readonly wrap?: { readonly width: number; readonly joint: string };
  /** A coding over the digits, which comes off first. */
  readonly cover?: Cover;
  /** For a value that is not in Base64, or not only. */
  readonly createDecoder?: (note: NoteSink) => ValueDecoder | Promise<ValueDecoder>;
  /** The coding of a value that has `createDecoder`, if `set` can write it. */
  readonly coding?: 'percent' | 'quoted-printable';
}

/** A coding that was applied to the Base64 text, and has to be undone before the digits can be read. */
export interface Cover {
  readonly name: 'quoted-printable' | 'fragment' | 'base64';
  createRemover(note: NoteSink): Coder;
}

export interface ValueDecoder extends Coder {
  /** Known at the end. Absent when the value is not Base64. */
  readonly facts?: Base64Facts;
}

/** How a value's Base64 was written. */
export interface Base64Facts {
  /** Absent when it has none of `+/-_`, and so fits both. */
  readonly alphabet?: Alphabet;
  /** How many `=` it has. */
  readonly padding: number;
  /** Its last group is short, with no `=` after it. */
  readonly lacksPadding: boolean;
  /** How many digits its first line has, if another follows; otherwise 0. */
  readonly wrap: number;
  readonly lineEnding?: '\n' | '\r\n' | '\r';
}

export interface ReadSettings {
  readonly strict?: boolean;
  readonly alphabet?: Alphabet;
  /** The user named the format, which settles what its own rules leave open. */
  readonly isNamed: boolean;
  readonly kernel?: Kernel;
}

/** The `charset` parameter of a media type. */
export function charsetParameterOf(type: string): string | undefined {
  return /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(type)?.[1];
}
