import type { Details } from '../../contents/types.js';
import type { Note } from '../../core/notes.js';
import type { EnvelopeName } from '../../formats/list.js';
import type { Preview } from '../../identify/preview.js';
import type { Layer } from '../../values/layers.js';
import type { Base64Facts } from '../../values/site.js';
import type { JwtFacts } from '../token/claims.js';

/** What an input is. `sextet inspect --json` prints the same. */
export interface Inspection {
  readonly envelope: EnvelopeName;
  /** The input itself, as it was saved. */
  readonly input: { readonly size: number; readonly charset: string; readonly hasBom: boolean };
  readonly items: readonly InspectedItem[];
  /** When the input is one token. A token inside a document has these with its item. */
  readonly jwt?: JwtFacts;
  /** When the input as a whole is a key, as a JWK is. */
  readonly details?: Details;
  /** One for each private key, when the input has a certificate too. */
  readonly keyMatches?: readonly KeyMatch[];
  /** Repairs among them. */
  readonly notes: readonly Note[];
}

export interface InspectedItem {
  readonly key: string;
  readonly name?: string;
  readonly declaredType?: string;
  /** When the item is a token. */
  readonly jwt?: JwtFacts;
  /** Absent when the item was not in Base64. */
  readonly base64?: Base64Facts;
  /** Bytes after decoding, before any layer is peeled. */
  readonly size: number;
  /** Nested layers, outermost first, each with the size of what it held. */
  readonly layers: readonly Layer[];
  /** What lies under the last layer. */
  readonly content: {
    readonly size: number;
    readonly mediaType: string;
    readonly description: string;
    /** Present for text. */
    readonly charset?: string;
    readonly hasBom: boolean;
    readonly endsInNewline: boolean;
    /** Empty for a private key. */
    readonly preview: Preview;
  };
  /** Present when that content is understood. */
  readonly details?: Details;
}

/** Whether a private key belongs to a certificate beside it. Each is named by its item's key. */
export interface KeyMatch {
  readonly key: string;
  /** The one that it belongs to; or else the only one that it could have belonged to. */
  readonly certificate?: string;
  /** Absent when the key's public half is not known, as when it is encrypted. */
  readonly belongs?: boolean;
  /** All of that in a sentence. */
  readonly summary: string;
}
