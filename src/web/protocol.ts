// What the page and its worker say to each other.

import type { Details, ViewName as OutlineName } from '../contents/types.js';
import type { Choice, ErrorCode } from '../core/errors.js';
import type { Note } from '../core/notes.js';
import type { OpenSettings } from '../jobs/decode/types.js';
import type { EncodeSettings } from '../jobs/encode/types.js';
import type { KeyMatch } from '../jobs/inspect/types.js';
import type { JwtFacts } from '../jobs/token/claims.js';
import type { SignSettings } from '../jobs/token/types.js';
import type { Excerpt } from '../text/locator.js';
import type { ExactText, LineEnd, UnicodeForm } from './exact-text.js';

/** Text, or at least one file. */
export type Payload = ExactText | readonly File[];

/** Which of several files to show: one by its index, or all in an archive. */
export type Selection = number | 'all';

/** Which of an input's values to show: one by its key, all as one document, or all in an archive. */
export type ItemId = `key ${string}` | 'document' | 'all';

/** Absent unless it is one value. */
export function keyOf(item: ItemId | undefined): string | undefined {
  return item?.startsWith('key ') ? item.slice('key '.length) : undefined;
}

export interface NewValue<Input = Payload> {
  /** One value, or all of them as one decoded document. */
  readonly item: ItemId;
  readonly value: Input;
  /** The old value was minified JSON, which the page laid out for editing. */
  readonly isLaidOut: boolean;
}

export interface EncodeTask {
  readonly kind: 'encode';
  readonly settings: EncodeSettings;
}

export interface SignTask {
  readonly kind: 'sign';
  readonly key: string;
  readonly settings: Pick<SignSettings, 'alg' | 'relaxed' | 'charset'> & { readonly header?: string };
}

export interface DecodeTask {
  readonly kind: 'decode';
  readonly settings: OpenSettings;
  /** By default, whichever says most about the input. */
  readonly item?: ItemId;
  readonly peel: number;
  /** To verify a token with, if there is one, and to sign it again after a change. */
  readonly key?: string;
  /** For showing the bytes as text; the result itself is never changed. */
  readonly charset?: string;
  /** Shows the bytes as this kind of tree, whatever they seem to be. */
  readonly outline?: OutlineName;
}

export interface PipelineTask {
  readonly kind: 'pipeline';
  readonly settings: {
    readonly steps: readonly string[];
    readonly undo: boolean;
    readonly charset?: string;
    readonly lines?: boolean;
  };
}

export type Task = EncodeTask | SignTask | DecodeTask | PipelineTask;

export interface Job<Input = Payload> {
  readonly input: Input;
  readonly task: Task;
  /** Each file is converted by itself, and the results are archived together. */
  readonly isBatch?: boolean;
  /** Puts this in place of the value that the task decodes. */
  readonly change?: NewValue<Input>;
  /** The same for jobs that read the same input in the same way, so that it is searched only once. */
  readonly revision?: number;
  /** All of the result is also written in hex, which is too slow to do unasked. */
  readonly wantsHex?: boolean;
  /** The task is not done: the input is only searched for what it would decode to. */
  readonly isGlance?: boolean;
}

export interface TextView {
  /** Without a BOM. */
  readonly text: string;
  /** It is only the start, as the result is too large or not finished. */
  readonly isCut: boolean;
}

export interface Media {
  readonly kind: 'image' | 'audio' | 'video' | 'pdf';
  /** With its type. */
  readonly blob: Blob;
}

export interface ArchiveListing {
  readonly entries: readonly { readonly name: string; readonly size: number }[];
  /** Not all may be listed. */
  readonly total: number;
}

export const OUTLINE_LABELS: Readonly<Record<OutlineName, string>> = {
  xml: 'XML',
  der: 'DER',
  cbor: 'CBOR',
  protobuf: 'Protobuf',
};

export interface CharsetGuess {
  readonly charset: string;
  /** It is no guess: the document names it. */
  readonly isDeclared?: boolean;
  /** The text starts or ends in the middle of a character. */
  readonly isCut: boolean;
}

/** The ways in which a result can be looked at. */
export interface Preview {
  /** "PNG image". Absent for Base64 that was just written, which is only ever text. */
  readonly description?: string;
  readonly media?: Media;
  readonly archive?: ArchiveListing;
  /** A certificate or a key. `text` is what Copy gives where the bytes are not text. */
  readonly card?: { readonly details: Details; readonly text: string };
  /** XML laid out, or binary data as a tree. `fault` says where reading stopped. */
  readonly outline?: TextView & { readonly name: OutlineName; readonly fault?: string };
  /** A decoded document as `sextet edit` opens it, where that differs from `text`. */
  readonly editable?: TextView;
  readonly json?: TextView;
  readonly text?: TextView;
  /** Cut unless it is short or was asked for. `digits` is what Copy gives. */
  readonly hex?: TextView & { readonly digits?: string };
  /** The JSON has no whitespace to lose. */
  readonly isMinified?: boolean;
  /** How that text is saved, if it can be saved the same way again. */
  readonly form?: { readonly charset: UnicodeForm; readonly hasBom: boolean };
  /** Why the charset that was asked for gave no text. */
  readonly textFault?: string;
  /** The bytes are not Unicode text, so `text` is a guess. */
  readonly guess?: CharsetGuess;
}

export interface ListedValue {
  /** What `--pick` takes. */
  readonly key: string;
  readonly label: string;
  /** The start of its text, its type, or its fault. */
  readonly glimpse: string;
  readonly size?: number;
  readonly isFaulty?: boolean;
  /** A job's offsets. Absent for an item that is damaged or is not Base64, which cannot be changed either. */
  readonly place?: { readonly start: number; readonly end: number };
  readonly isSigned?: boolean;
  /** That of its text, as found or as its document names it. */
  readonly charset?: string;
  /** The value itself, if it is an image. */
  readonly thumbnail?: Blob;
}

/** What an input holds. */
export interface Listing {
  readonly values: readonly ListedValue[];
  readonly hasMore: boolean;
  /** The one that `decode` would give first. */
  readonly firstKey?: string;
  /** `decode` gives all of them, and not only `find`. */
  readonly isAllDecoded: boolean;
  /** What the input is, if it is itself a key. */
  readonly keySummary?: string;
  /** Whether each private key belongs to a certificate beside it. */
  readonly keyMatches: readonly KeyMatch[];
  /** Present if the values can be shown together, as one decoded document. */
  readonly documentTitle?: string;
}

export interface ItemList extends Listing {
  /** Absent while the input's own fault is shown. */
  readonly selected?: ItemId;
}

export interface TokenReport extends JwtFacts {
  /** Why the key that was given does not verify it. */
  readonly refusal?: string;
  /** As JSON: its claims, and what its header has beside `alg` and the usual `typ`. Absent if either is not JSON. */
  readonly parts?: { readonly header: string; readonly claims: string };
}

/** What the input of an encoding would decode to. */
export interface Glance {
  /** The document that holds the values. Absent for Base64 by itself. */
  readonly title?: string;
  /** The first few. */
  readonly values: readonly Pick<ListedValue, 'label' | 'glimpse' | 'thumbnail'>[];
  readonly count: number;
  /** The input was not searched to its end. */
  readonly hasMore: boolean;
  /** The layers that came off the only value. */
  readonly peel: number;
}

/** The start of a value, as far as its fault. It is only ever shown. */
export interface Fragment {
  readonly preview: Preview;
  readonly size?: number;
}

export interface Result {
  readonly bytes: Blob;
  readonly fileName: string;
  /** The input gave that name, as a mail does for an attachment. */
  readonly hasOwnName?: boolean;
  readonly preview: Preview;
  readonly notes: readonly Note[];
  readonly inputBytes: number;
  readonly outputCharacters?: number;
  readonly padding?: number;
  readonly savedByMinifying?: number;
  /** The input of a plain encoding seems to be JSON. */
  readonly resemblesJson?: boolean;
  readonly token?: TokenReport;
  /** It is a whole decoded document, and edits to it can be written back. */
  readonly isEditable?: boolean;
  /** After a change, one of these two: the new document, or why there is none. */
  readonly document?: Payload;
  readonly refusal?: Problem;
  /** What was found, outermost first. */
  readonly trail?: readonly string[];
  /** The layers that were taken off, outermost first, by their names as steps. */
  readonly peeled?: readonly string[];
  /** The title of a layer that is still on. */
  readonly nextLayer?: string;
  /** In the order in which the steps ran. */
  readonly stepSizes?: readonly { readonly step: string; readonly size: number }[];
}

/** An error as plain data, since cloning one drops its own properties. */
export interface Problem {
  readonly message: string;
  readonly code?: ErrorCode;
  readonly hint?: string;
  readonly choices?: readonly Choice[];
  /** The setting at fault. */
  readonly option?: string;
  /** The pipeline's step that failed. */
  readonly step?: string;
  /** The file at fault, when there are several. */
  readonly fileName?: string;
  readonly offset?: number;
  readonly line?: number;
  readonly column?: number;
  readonly excerpt?: Excerpt;
}

/** Of text from the editor, which may be too long to count on the main thread. */
export interface Measure {
  readonly characters: number;
  readonly bytes: number;
  readonly lineEnd?: LineEnd | 'mixed';
}

/** What is known of a job so far. */
export interface Findings {
  readonly measure?: Measure;
  /** From 0 to 1. Given only for large input. */
  readonly progress?: number;
  /** The start of a result that is still being written. */
  readonly start?: Preview;
  readonly list?: ItemList;
  /** The Base64 is in an envelope, so skipping garbage is not offered: it would decode the envelope's letters too. */
  readonly hasEnvelope?: boolean;
  readonly glance?: Glance;
  /** Only beside a problem. */
  readonly fragment?: Fragment;
  readonly result?: Result;
  readonly problem?: Problem;
  /** The job's last report. But for a glance, it has a `result` or a `problem`. */
  readonly isLast?: boolean;
}

export type Report = 'ready' | Findings;
