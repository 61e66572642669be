import type { Alphabet } from '../base64/alphabet.js';
import type { EncodeOptions } from '../base64/encoder.js';
import type { Sink } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';
import type { Base64Facts } from '../envelopes/types.js';
import type { Identity } from '../inspect/identify.js';
import type { Layer } from '../inspect/layers.js';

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
  /** A layer that is too large or damaged stays on, with a note, instead of failing the job. */
  readonly keepsBadLayers?: boolean;
  readonly maxSize?: number;
}

/** A decoded input. */
export interface Opened {
  /** The envelope's name. */
  readonly envelope: string;
  /** The charset that the input itself was saved in. */
  readonly charset: string;
  readonly hasBom: boolean;
  /** At least one. */
  readonly items: readonly OpenedItem[];
  /** All items as one text, where the envelope has such a form (a Secret, a JWT) and none was picked. */
  readonly document?: OpenedItem;
}

export interface OpenedItem {
  /** What `pick` takes to choose it; unique among the items. */
  readonly key: string;
  /** As the input gives it: not safe as a path. */
  readonly name?: string;
  /** The media type that the input claims. */
  readonly declaredType?: string;
  /** Decodes it. Raw Base64 or a data URI of more than a MiB is streamed, and so can be written only once. */
  write(output: Output, settings?: ItemSettings): Promise<ItemReport>;
}

export interface ItemReport {
  /** Absent when the item was not in Base64, as with `stringData` or a percent-encoded data URI. */
  readonly base64?: Base64Facts;
  /** The item's size before any layer was peeled or text laid out. */
  readonly decodedBytes: number;
  readonly outputBytes: number;
  /** The layers that were peeled, outermost first. */
  readonly layers: readonly Layer[];
  /** The first MiB of what was written. */
  readonly head: Uint8Array;
  /** What was written. A call, because it loads the file-type tables. */
  identify(): Promise<ItemIdentity>;
}

export interface ItemIdentity extends Identity {
  /** One safe path segment: the item's own name, or one with an extension that fits its content. */
  readonly fileName: string;
}
