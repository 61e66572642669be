import { createHmac } from 'node:crypto';

export const SECRET = '0123456789abcdef0123456789abcdef';

export const segment = (json) =>
  Buffer.from(typeof json === 'string' ? json : JSON.stringify(json)).toString('base64url');

/** Signed by node:crypto. */
export function hmacToken(claims, header = { alg: 'HS256' }, secret = SECRET) {
  const input = `${segment(header)}.${segment(claims)}`;
  return `${input}.${createHmac(`sha${header.alg.slice(2)}`, secret)
    .update(input)
    .digest('base64url')}`;
}
