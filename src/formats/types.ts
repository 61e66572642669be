import type { EncodeOptions } from '../codecs/base64/encoder.js';
import type { NoteSink } from '../core/notes.js';
import type { Head, Scan, Scanner } from './scan.js';

/** A format: a shape in which Base64 travels, or a kind of document that may hold it. */
export interface Envelope<Name extends string = string> {
  /** As `--as` and `--from` take it. */
  readonly name: Name;
  /** For menus and trails: "Data URI". */
  readonly title: string;
  /** One line of help. */
  readonly summary: string;
  readonly writer?: Writer;
  readonly reader: Reader;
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

// How sure a reader is that some text is its own, from least to most. The surest one reads it.
export const NO = 0;
/** Its mark is somewhere in the text. */
export const CONTAINS = 1;
/** The text has its general shape. */
export const SHAPED = 2;
/** The text bears a mark that no other envelope has in that place. */
export const MARKED = 3;
/** Nothing else can start this way, whatever marks come later. */
export const EXACT = 4;
/** A narrower kind of what another reader is sure of, as a Secret is of JSON. */
export const SPECIAL = 5;
export type Confidence = 0 | 1 | 2 | 3 | 4 | 5;

export interface Reader {
  detect(head: Head): Confidence;
  /** Gives its scanner, after loading any library that it needs. */
  load(head: Head): Scanner | Promise<Scanner>;
  /** For a format that is one value and nothing else, which is decoded as it arrives. Reports its site. */
  open?(head: Head, scan: Scan): void;
  readonly manner?: Manner;
}

/** How a format's scanner goes through an input. */
export interface Manner {
  /**
   * When a live input pauses: it deals with the lines that have come, or it needs the end, which is then given longer
   * to come. Otherwise such an input is read as JSON or free text.
   */
  readonly atPause?: 'goes-on' | 'waits';
  /** It looks only at the kernel's stops, or it uses them to skip the records of a log that hold no value. */
  readonly stops?: 'only' | 'in-records';
}
