import { unpack } from '../../src/envelope.js';
import { textOf } from './coders.js';

/** What `unpack` finds, in a form that is easy to compare: the envelope, each item as text, and the notes' codes. */
export async function found(input, options) {
  const { envelope, items, notes } = await unpack(input, options);
  return {
    envelope,
    texts: items.map(({ bytes }) => textOf(bytes)),
    notes: notes.map(({ code }) => code),
    items,
  };
}

/** The error of an input that must be refused, as `code line:column message; hint`. */
export async function refusal(input, options) {
  const error = await unpack(input, options).then(
    () => new Error('it was accepted'),
    (thrown) => thrown,
  );
  return `${error.code} ${error.line}:${error.column} ${error.message}; ${error.hint}`;
}
