import type { Alphabet } from '../codecs/base64/alphabet.js';
import type { EncodeOptions } from '../codecs/base64/encoder.js';
import type { Coder } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';
import type { Kernel } from '../kernel/types.js';

/** A shape in which Base64 travels. */
export interface Envelope<Name extends string = string> {
  /** As `--as` and `--from` take it. */
  readonly name: Name;
  /** For menus and trails: "Data URI". */
  readonly title: string;
  /** One line of help. */
  readonly summary: string;
  readonly writer?: Writer;
  readonly reader: WholeReader | StreamReader;
}

export type FieldName = 'name' | 'type' | 'field' | 'namespace';

/** What an option means to one envelope. */
export interface Field {
  readonly label: string;
  readonly example: string;
  readonly isRequired?: boolean;
}

export interface Writer {
  /** The options that it takes. With `type` among them, each part's media type is found for it. */
  readonly fields: Partial<Record<FieldName, Field>>;
  /** What the destination demands of the Base64. Asking for anything else is refused. */
  readonly fixed: EncodeOptions;
  /** For a file that holds the result; no dot. */
  readonly extension: string;
  /** Several inputs go into one result. */
  readonly combines?: boolean;
  /** Refuses wrong options, before any input is read. */
  check?(settings: WriteSettings): void;
  /** The text around one input's Base64. Absent when there is none. */
  frame?(part: Part, settings: WriteSettings, note: NoteSink): Frame;
}

export type WriteSettings = Partial<Readonly<Record<FieldName, string>>> & Required<EncodeOptions>;

/** One input, as far as it has been read. */
export interface Part {
  /** The file's own name. */
  readonly fileName?: string;
  /** All of it, or more than its first MiB. */
  readonly head: Uint8Array;
  readonly isWhole: boolean;
  /** With `;charset=` for text beyond ASCII. */
  readonly mediaType: string;
  /** The result holds no other input. */
  readonly isOnly: boolean;
  /** The inputs before this one in the same result. */
  readonly earlier: readonly Part[];
}

export interface Frame {
  readonly before: string;
  readonly after: string;
}

/** How sure a reader is that some text is its own. The surest one reads it. */
export const NO = 0;
/** Its mark is somewhere in the text. */
export const CONTAINS = 1;
/** The text has its general shape. */
export const SHAPED = 2;
/** The text bears a mark that no other envelope has in that place. */
export const MARKED = 3;
/** Nothing else can start this way, whatever marks come later. */
export const EXACT = 4;
/** A special kind of what another reader would be sure of. */
export const SPECIAL = 5;
export type Confidence = 0 | 1 | 2 | 3 | 4 | 5;

/** The input, or its start, with any quotes or fence around it blanked out. */
export interface Input {
  /** UTF-8, unchecked. */
  readonly bytes: Uint8Array;
  /** One character for each of those bytes, so that an index into it is an offset. */
  readonly text: string;
  /** Where the first character that is not whitespace is. */
  readonly start: number;
  /** Where the opening quote or fence ends, or 0: spaces between here and `start` may be lost `+` signs. */
  readonly contentStart: number;
  readonly isWhole: boolean;
}

export interface ReadSettings {
  readonly strict?: boolean;
  readonly alphabet?: Alphabet;
  readonly pick?: string;
  /** The user named the envelope, which settles what its own rules leave open. */
  readonly isNamed: boolean;
  readonly maxSize: number;
  readonly kernel?: Kernel;
}

interface Detector {
  detect(input: Input): Confidence;
}

/** Reads an envelope that must be held whole. Its errors carry an offset in `input.bytes`. */
export interface WholeReader extends Detector {
  read(input: Input, settings: ReadSettings, note: NoteSink): Reading | Promise<Reading>;
}

/** Reads an envelope of one value and any size. The entry's `encoded` runs on past the end of `head`. */
export interface StreamReader extends Detector {
  open(head: Input, settings: ReadSettings, note: NoteSink): Entry;
}

export interface Reading {
  readonly entries: readonly Entry[];
  /** All entries as one text, given a way to get each one's bytes. */
  readonly document?: Document;
}

export interface Document {
  readonly name: string;
  readonly isJson: boolean;
  render(bytesOf: (entry: Entry) => Promise<Uint8Array>): Promise<Uint8Array>;
}

/** A value inside an envelope. */
export interface Entry {
  /** What `--pick` takes. */
  readonly key: string;
  readonly name?: string;
  readonly declaredType?: string;
  /** Names it in errors and notes: `key "password"`. */
  readonly label?: string;
  /** Left out unless it is picked. */
  readonly isHidden?: boolean;
  readonly content: Content;
}

export interface Content {
  readonly encoded: Uint8Array;
  /** The offset in the input of `encoded[index]`. */
  offsetOf(index: number): number;
  /** Absent when `encoded` is the bytes themselves. */
  createDecoder?(note: NoteSink): ValueDecoder;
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
  /** The length of its first line, if another follows; otherwise 0. */
  readonly wrap: number;
  readonly lineEnding?: '\n' | '\r\n' | '\r';
}
