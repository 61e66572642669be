import type { Note } from '../../core/notes.js';
import type { Place } from '../../text/position.js';

/** A note that starts with its line and column. */
export function noteAt({ line, column }: Pick<Place, 'line' | 'column'>, message: string): Note {
  return { code: 'caution', message: `${line}:${column}: ${message}` };
}

/** A note's message after the name of its input, and its place if it has one. */
export function noteOn(label: string, { message }: Note): string {
  return `${label}:${/^\d+:\d+: /.test(message) ? '' : ' '}${message}`;
}
