import { createHmac } from 'node:crypto';
import { openInput, soleItem } from '../../src/jobs/decode/decode-job.js';
import { sourceOf } from '../../src/jobs/feed.js';

export const SECRET = '0123456789abcdef0123456789abcdef';

/** Of text, bytes, or an object's JSON. */
export const segment = (json) =>
  Buffer.from(typeof json === 'string' || json instanceof Uint8Array ? json : JSON.stringify(json)).toString(
    'base64url',
  );

/** Signed by node:crypto. */
export function hmacToken(claims, header = { alg: 'HS256' }, secret = SECRET) {
  const input = `${segment(header)}.${segment(claims)}`;
  return `${input}.${createHmac(`sha${header.alg.slice(2)}`, secret)
    .update(input)
    .digest('base64url')}`;
}

/** What `decode` writes, and its notes as one text. */
export async function shownToken(input, settings = {}) {
  const [chunks, notes] = [[], []];
  const note = ({ message }) => notes.push(message);
  const item = soleItem(await openInput(sourceOf(input), settings, note));
  await item.write({ write: (chunk) => chunks.push(Buffer.from(chunk)), note });
  return { text: String(Buffer.concat(chunks)), notes: notes.join('\n') };
}
