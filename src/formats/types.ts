import type { EncodeOptions } from '../codecs/base64/encoder.js';
import type { NoteSink } from '../core/notes.js';
import type { Head, Scan, Scanner } from './scan.js';

/** A format: a shape in which Base64 travels, or a kind of document that may hold it. */
export interface Format<Name extends string = string> {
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
  /** For such a format: whether `pick` may name a value inside the one. `isFoundKey` if `find` may have printed it. */
  mayHold?(head: Head, pick: string, isFoundKey: boolean): boolean;
  readonly manner?: Manner;
  readonly offer?: Offer;
}

/** What `decode` makes of a format's sites. */
export interface Offer {
  /** The error for an input that holds no value. Without it or `fieldNoun`, the input is decoded as plain Base64. */
  readonly nothing?: readonly [message: string, hint: string];
  /** What it calls a field. */
  readonly fieldNoun?: string;
  /** A lone field is taken even if it does not look like Base64. */
  readonly takesOnlyField?: boolean;
  /** People write it, and its fields are often prose or scripts. So a field does not outrank a value inside one. */
  readonly isProse?: boolean;
  /** The format whose items it holds, if they are not its own; or it holds those of any format. */
  readonly itemsOf?: string;
  readonly holdsAnyItems?: boolean;
  /** The result goes by its name, and not by that of its items' format. */
  readonly keepsName?: boolean;
  /** Its items outrank those of a lower number in any input, and are outranked only by the input's own. */
  readonly itemRank?: number;
  /** Its items are often only mentioned, empty or broken, in a text about them. */
  readonly hasMentions?: boolean;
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
  /** It tells of each item before its end is known, so that items can be read as they arrive. */
  readonly announces?: boolean;
}
