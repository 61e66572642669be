import type { Alphabet } from '../../codecs/base64/alphabet.js';
import type { CodecChoice } from '../../codecs/choice.js';
import type { Inflater } from '../../codecs/compression/inflate.js';
import type { ViewName } from '../../contents/types.js';
import type { Identity } from '../../identify/identify.js';
import type { Budget, Layer } from '../../values/layers.js';
import type { Base64Facts, Site } from '../../values/site.js';
import type { OpenedInput } from '../reading/opened-input.js';
import type { Output } from '../types.js';

export interface OpenSettings extends CodecChoice {
  /** The envelope's name; found from the input by default. */
  readonly from?: string;
  readonly strict?: boolean;
  readonly alphabet?: Alphabet;
  /** Skips all that is no digit, with a note, and looks for no envelope. */
  readonly ignoreGarbage?: boolean;
  /** Takes the input's tokens, if it has any, before whatever else it holds. */
  readonly prefersTokens?: boolean;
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
  /** Writes the readable view of whatever has one: JSON laid out, a certificate's fields, a tree. */
  readonly pretty?: boolean;
  /** Writes this view, whatever the bytes seem to be. */
  readonly view?: ViewName;
  /** A layer that is too large or damaged stays on, with a note, instead of failing the job. */
  readonly keepsBadLayers?: boolean;
  /** Given by a caller that keeps the bytes of several items. */
  readonly budget?: Budget;
  readonly inflater?: Inflater;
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
  /** Present when the input is one signed token: its compact form, whichever segment was picked. */
  readonly token?: () => Promise<string>;
}

export interface OpenedItem {
  /** What `pick` takes to choose it; unique among the items. */
  readonly key: string;
  /** As the input gives it: not safe as a path. */
  readonly name?: string;
  /** The media type that the input claims. */
  readonly declaredType?: string;
  /** Present when the value is a signed token: its compact form. */
  readonly token?: () => Promise<string>;
  /** Present when its text can be read again. */
  readonly stored?: { readonly input: OpenedInput; readonly site: Site };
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
