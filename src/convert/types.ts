import type { Alphabet } from '../base64/alphabet.js';
import type { EncodeOptions } from '../base64/encoder.js';
import type { Sink } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';

/** One input of a job. */
export interface Source {
  /** A file's name, without its folder. */
  readonly name?: string;
  /** In bytes, when known, so that a limit can refuse before anything is read. */
  readonly size?: number;
  /** The bytes are the UTF-8 of a string, so error offsets count that string's code units. */
  readonly fromString?: boolean;
  /** Read once. Each chunk is borrowed until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Where a job's result goes. */
export interface Output {
  readonly write: Sink;
  readonly note: NoteSink;
}

export interface EncodeSettings extends EncodeOptions {
  /** The envelope's name; `raw` by default. */
  readonly as?: string;
  readonly json?: boolean;
  /** Implies `json`. */
  readonly relaxed?: boolean;
  /** The charset of the JSON being read. */
  readonly charset?: string;
  /** Each line is its own value. */
  readonly lines?: boolean;
  readonly name?: string;
  /** A media type. */
  readonly type?: string;
  readonly field?: string;
  readonly namespace?: string;
  readonly maxSize?: number;
}

export interface EncodeReport {
  readonly inputBytes: number;
  /** What was left to encode after minifying. */
  readonly encodedBytes: number;
  /** All that was written, envelope included. */
  readonly outputCharacters: number;
  /** How many `=` were written as padding. */
  readonly padding: number;
}

export interface OpenSettings {
  /** The envelope's name; found from the input by default. */
  readonly from?: string;
  readonly strict?: boolean;
  readonly alphabet?: Alphabet;
  /** Narrows the items to the one with this key. */
  readonly pick?: string;
  /** Each line is its own value; the one item is their bytes, a line each. */
  readonly lines?: boolean;
  readonly maxSize?: number;
}

export interface ItemSettings {
  /** How many nested layers to peel at most: 0 by default, `Infinity` for `--deep`. */
  readonly peel?: number;
  /** Reads the decoded bytes in this charset and writes UTF-8. */
  readonly charset?: string;
  readonly pretty?: boolean;
  readonly maxSize?: number;
}

/** A decoded input. */
export interface Opened {
  /** The envelope's name. */
  readonly envelope: string;
  /** At least one. */
  readonly items: readonly OpenedItem[];
  /** All items as one readable text, where the envelope has such a form: a Secret's manifest, a JWT's claims. */
  readonly document?: OpenedItem;
}

export interface OpenedItem {
  /** What `pick` takes to choose it; unique among the items. */
  readonly key: string;
  /** As the input gives it: not safe as a path. */
  readonly name?: string;
  /** The media type that the input claims. */
  readonly declaredType?: string;
  /** In bytes, when known before writing. */
  readonly size?: number;
  /** Decodes it. A streamed item can be written only once. */
  write(output: Output, settings?: ItemSettings): Promise<ItemReport>;
}

export interface ItemReport {
  /** Characters of Base64 that were read, whitespace included. */
  readonly inputCharacters: number;
  readonly outputBytes: number;
  readonly padding: number;
  /** The names of the layers that were peeled, outermost first. */
  readonly layers: readonly string[];
  /** What was written. A call, because it loads the file-type tables. */
  identify(): Promise<ItemIdentity>;
}

export interface ItemIdentity {
  readonly mediaType: string;
  /** For a person: "PNG image". */
  readonly description: string;
  /** Present when the bytes are text. */
  readonly charset?: string;
  /** One safe path segment: the item's own name, or one with an extension that fits its content. */
  readonly fileName: string;
}
