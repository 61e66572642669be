import type { Inflater } from '../../codecs/compression/inflate.js';
import type { Details } from '../../contents/types.js';
import type { Sink } from '../../core/coder.js';
import type { Identity } from '../../identify/identify.js';
import type { Basis } from '../../values/evidence.js';
import type { Layer } from '../../values/layers.js';
import type { Site } from '../../values/site.js';
import type { ItemReport } from '../decode/types.js';

/** What a value decodes to. */
export type Content = Pick<ItemReport, 'head' | 'outputBytes' | 'layers'>;

/** Whether a value is of a wanted type, by all that is known of it. */
export type TypeTest = (value: {
  site: Site;
  content: Content;
  identity: Identity;
  details?: Details;
}) => boolean;

export interface Hasher {
  update(chunk: Uint8Array): void;
  /** In lower-case hex. */
  digest(): string;
}

export interface DeepSettings {
  /** Looks through nested Base64, gzip, zlib and deflate, and into values inside values. */
  readonly deep?: boolean;
  readonly maxSize?: number;
  readonly inflater?: Inflater;
}

export interface FindSettings extends DeepSettings {
  /** Also the doubtful values. */
  readonly all?: boolean;
  /** In decoded bytes. */
  readonly minSize?: number;
  /** Only the values whose decoded bytes match. */
  readonly match?: RegExp;
  /** Only the values that pass. */
  readonly isOfType?: TypeTest;
  /** Values are given at once, and only their number means anything: no work is spent on what they are. */
  readonly onlyCounts?: boolean;
  /** Without it, `sha256` is empty. */
  readonly createHasher?: () => Hasher;
  /** Leaves `fileName` empty, which saves time where there are many values. */
  readonly skipsNames?: boolean;
  /** Values are given as soon as the input pauses. */
  readonly isLive?: boolean;
  /** Implies `isLive`. Called when the input has paused and its values have been given. */
  readonly onPause?: () => void;
  /** Told of each piece of the input as it is scanned, by its length. */
  readonly onPiece?: (length: number) => void;
}

/** What shows that a value is Base64; `doubtful` if little does. */
export type EvidenceName = Basis | 'doubtful';

/** What `sextet find --json` says of a value. */
export interface ValueFacts {
  /** Unique in its document. `pick` takes it. */
  readonly key: string;
  /** From 1, as in an error. */
  readonly line: number;
  readonly column: number;
  /** Offsets in the input as given: of bytes, or of a string's code units. */
  readonly start: number;
  readonly end: number;
  /** Of the decoded bytes; with `deep`, of the innermost. So are the hash, the type and the preview. */
  readonly size: number;
  readonly sha256: string;
  readonly mediaType: string;
  readonly evidence: EvidenceName;
  /** The layers that `deep` peeled, outermost first. */
  readonly layers: readonly Layer[];
  /** The start of its text on one line; or else its summary, or its first bytes in hex. */
  readonly preview: string;
  /** One line on content that is understood: "certificate for shop.test, expires in 12 days". */
  readonly summary?: string;
}

export interface ListedValue extends ValueFacts {
  /** For a person: "PNG image". */
  readonly description: string;
  /** Present for text. */
  readonly charset?: string;
  /** One safe path segment that fits its content. */
  readonly fileName: string;
  /** A signature beside it covers it, so it cannot be replaced. */
  readonly isSigned: boolean;
  /** Decodes it again. In a stream, one of over 64 KiB can be written only until the next value is asked for. */
  write(emit: Sink): Promise<void>;
}
