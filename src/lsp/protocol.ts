import type { Position, TextEdit } from 'vscode-languageserver';
import type { Bookmark } from '../jobs/browse/bookmark.js';

// What the server offers beyond the standard: a value's bytes, to be edited in a tab of their own.

export const OPEN_VALUE = 'sextet/openValue';
export const SAVE_VALUE = 'sextet/saveValue';

export interface OpenValueParams {
  readonly uri: string;
  readonly position: Position;
}

/** The answer is `null` where there is no value. */
export interface OpenedValue {
  /** In Base64, as JSON has no bytes. */
  readonly content: string;
  readonly fileName: string;
  /** Absent if the value can only be read, and then `refusal` says why. */
  readonly bookmark?: Bookmark;
  readonly refusal?: string;
}

export interface SaveValueParams {
  readonly uri: string;
  readonly bookmark: Bookmark;
  readonly content: string;
}

/** The client makes the edits, and keeps the new bookmark for its next save. */
export interface SavedValue {
  readonly edits: TextEdit[];
  readonly bookmark: Bookmark;
}

export interface Settings {
  /** Off by default, because screens get shared. */
  readonly inlayHints?: boolean;
  /** Whether a hover may hold a picture. On by default, but for editors that are known to run in a terminal. */
  readonly images?: boolean;
}
