import type { SextetError } from '../core/errors.js';
import type { Note } from '../core/notes.js';
import type { Scanning, Tape } from '../text/tape.js';
import type { ReadSettings, Site } from '../values/site.js';

/** The input or its first MiB, less the quotes or fence that close it. */
export interface Head {
  /** A byte string. Any opening quote or fence is blanked out. */
  readonly text: string;
  /** Where the first character that is not whitespace is. */
  readonly start: number;
  /** Where the opening quote or fence ends, or 0: spaces between here and `start` may be lost `+` signs. */
  readonly contentStart: number;
  readonly isWhole: boolean;
  /** The file's name. */
  readonly name?: string;
}

export interface ScanSettings extends ReadSettings {
  /** A value of this name is reported however little it looks like Base64. */
  readonly pick?: string;
  /** Every field is reported, so that a hint can count and offer them. */
  readonly reportsAllFields?: boolean;
  /** The input is as short as a paste, so even a word of two letters is looked at. */
  readonly isPaste: boolean;
  readonly maxSize: number;
}

/** The label in a picked key, which is its last segment: `src` in `/html/img/@src`. */
export function pickedLabel(pick: string | undefined): string | undefined {
  return pick?.replace(/^.*\/@?/, '');
}

/** A scanner's text, and where it reports. A scanner for a part of the text gets a changed copy. */
export interface Scan {
  readonly tape: Tape;
  readonly settings: ScanSettings;
  /** How many data URIs have been numbered. */
  readonly numbered: { count: number };
  /** Reports a value. Sites whose evidence has a basis must come in the order of the text. */
  site(site: Site): void;
  /** Tells of a mail's part at its headers. Its site follows at its end. */
  announce?(announcement: Announcement): void;
  /** Promises that no site with a basis will still be reported before this offset. */
  settle(offset: number): void;
  /** The document breaks its format. `mayHideValues` if what can still be found may not be all. */
  fault(error: SextetError, mayHideValues?: boolean): void;
  note(note: Note): void;
  document(document: Document): void;
  /** Loads a way to undo the escapes of the text around a data URI that is not Base64. */
  readonly loadUnescape?: () => Unescape | Promise<Unescape>;
}

/** A value that has begun, and can be read before its end is known. */
export interface Announcement {
  /** Its `end` is `Infinity`. */
  readonly site: Site;
  /** It lies in an attached mail, which will be a site too. */
  readonly isEnclosed: boolean;
  /** How far the value is sure to go, by what has been scanned. */
  reached(): number;
}

export type Unescape = (text: string) => string;

export type Scanner = (scan: Scan) => Scanning;

/** All of a format's items as one text. */
export interface Document {
  readonly name: string;
  readonly isJson: boolean;
  render(bytesOf: (site: Site) => Promise<Uint8Array>): Promise<Uint8Array>;
}

/** Something in free text that has a syntax of its own. */
export interface Landmark {
  /** Sticky, with no other flag. It matches at most `OVERLAP` characters. */
  readonly pattern: RegExp;
  /** `kernel/assembly/stops.ts` does not stop at it, so a scan that includes it searches all of the text. */
  readonly isUnknownToKernel?: boolean;
  /** Reads what is at `at` and returns where to go on. On `undefined`, the text there is read as ordinary digits. */
  visit?(scan: Scan, at: number): number | Scanning<number | undefined>;
}

/** A site's label. A numbered data URI has its number as its key, and its label as its alias. */
export function labelBefore({ isNumbered, alias, key }: Site): string | undefined {
  return isNumbered ? alias : key;
}
