// What the page and its worker say to each other.

import type { Choice, ErrorCode } from '../core/errors.js';
import type { Note } from '../core/notes.js';
import type { OpenSettings } from '../jobs/decode/types.js';
import type { EncodeSettings } from '../jobs/encode/types.js';
import type { Excerpt } from '../text/locator.js';

/** A string, or at least one file. */
export type Input = string | readonly File[];

/** Which of several files or items to show: one by its index, or all in an archive. */
export type Selection = number | 'all';

export interface EncodeTask {
  readonly kind: 'encode';
  readonly settings: EncodeSettings;
}

export interface DecodeTask {
  readonly kind: 'decode';
  readonly settings: OpenSettings;
  /** By default, whichever says most about the input. */
  readonly item?: Selection | 'document';
  readonly peel: number;
  /** For showing the bytes as text; the result itself is never changed. */
  readonly charset?: string;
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

export type Task = EncodeTask | DecodeTask | PipelineTask;

export interface Job {
  readonly input: Input;
  readonly task: Task;
  /** Each file is converted by itself, and the results are archived together. */
  readonly isBatch?: boolean;
}

/** The largest result that is offered to the clipboard, which takes it on the main thread. */
export const MOST_COPIED = 8 * 1024 * 1024;

export interface TextView {
  readonly shown: string;
  readonly isCut: boolean;
  /** Absent when it is too large to copy, or not finished. */
  readonly whole?: string;
}

/** The ways in which a result can be looked at. */
export interface Preview {
  /** "PNG image". Absent for Base64 that was just written, which is only ever text. */
  readonly description?: string;
  readonly image?: Blob;
  readonly json?: TextView;
  readonly text?: TextView;
  readonly hex?: TextView;
  /** Why the charset that was asked for gave no text. */
  readonly textFault?: string;
}

export interface ListedItem {
  readonly id: NonNullable<DecodeTask['item']>;
  readonly label: string;
  /** What `--pick` takes. */
  readonly key?: string;
  /** The start of its text, its type, or its fault. */
  readonly glimpse: string;
  readonly size?: number;
  readonly isFaulty?: boolean;
}

export interface ItemList {
  readonly items: readonly ListedItem[];
  readonly selected: ListedItem['id'];
  /** How many the input holds; not all may be listed. */
  readonly total: number;
}

export interface Result {
  readonly bytes: Blob;
  readonly fileName: string;
  readonly preview: Preview;
  readonly notes: readonly Note[];
  /** The same bytes as a string, if a text area would keep every one of them. */
  readonly editable?: string;
  readonly inputBytes: number;
  readonly outputCharacters?: number;
  readonly padding?: number;
  readonly savedByMinifying?: number;
  /** What the input of a plain encoding seems to be. */
  readonly resembles?: 'json' | 'base64';
  /** What was found, outermost first. */
  readonly trail?: readonly string[];
  /** The name of a layer that is still on. */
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
  /** The file at fault, when there are several. */
  readonly fileName?: string;
  readonly offset?: number;
  readonly line?: number;
  readonly column?: number;
  readonly excerpt?: Excerpt;
}

/** What is known of a job so far. */
export interface Findings {
  /** From 0 to 1. Given only for large input. */
  readonly progress?: number;
  /** The start of a result that is still being written. */
  readonly start?: Preview;
  readonly list?: ItemList;
  readonly result?: Result;
  readonly problem?: Problem;
}

/** A job's last report has a `result` or a `problem`. */
export type Report = 'ready' | Findings;
