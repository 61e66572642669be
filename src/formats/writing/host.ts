import { KIB } from '../../core/limits.js';
import type { Head } from '../scan.js';
import type { Surroundings } from './surroundings.js';

/** The document in which a value is changed. */
export interface Host {
  /** Its format's name. */
  readonly format: string;
  readonly head: Head;
  readonly length: number;
  /** A stretch of its text, as a byte string. It may reach past either end. */
  slice(start: number, end: number): Promise<string>;
}

/** A stretch of a document's text, and the byte string that takes its place. */
export interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** How a key gets into a document. Without a `change`, it is there already. */
export interface Addition {
  readonly change?: Change;
  /** Where it is, if its name alone may not say. */
  readonly existing?: Pick<Change, 'start' | 'end'>;
}

export function syntaxOf({ format, head }: Pick<Host, 'format' | 'head'>): Surroundings['syntax'] {
  if (format === 'k8s-secret')
    return /^(?:\{\s*"|\[)/.test(head.text.slice(head.start, head.start + KIB)) ? 'json' : 'yaml';
  return format === 'yaml' || /\.ya?ml$/i.test(head.name ?? '') ? 'yaml' : undefined;
}
