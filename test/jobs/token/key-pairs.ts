import * as crypto from 'node:crypto';
import { expect } from 'vitest';
import { segment } from '../../support/tokens.js';

export const rsa = crypto.generateKeyPairSync('rsa', { modulusLength: 2048 });
export const [p256, p384, p521] = ['P-256', 'P-384', 'P-521'].map((namedCurve) =>
  crypto.generateKeyPairSync('ec', { namedCurve }),
);
export const ed = crypto.generateKeyPairSync('ed25519');
export const pem = (key, type = key.type === 'public' ? 'spki' : 'pkcs8') =>
  key.export({ format: 'pem', type });
export const jwk = (key, more) => ({ ...key.export({ format: 'jwk' }), ...more });

export const PAIRS = {
  RS256: rsa,
  RS384: rsa,
  RS512: rsa,
  PS256: rsa,
  PS384: rsa,
  PS512: rsa,
  ES256: p256,
  ES384: p384,
  ES512: p521,
  EdDSA: ed,
};
export const CLAIMS = '{"id":9007199254740995,"n":1.0,"é":"\\u00e9"}';

export function nodeArguments(alg, input, key) {
  const pss = alg[0] === 'P' && {
    padding: crypto.constants.RSA_PKCS1_PSS_PADDING,
    saltLength: alg.slice(2) / 8,
  };
  return [
    alg === 'EdDSA' ? null : `sha${alg.slice(2)}`,
    Buffer.from(input),
    { key, dsaEncoding: 'ieee-p1363', ...pss },
  ];
}

export function nodeToken(header, key = PAIRS[header.alg].privateKey, claims = CLAIMS) {
  const input = `${segment(header)}.${segment(claims)}`;
  return `${input}.${crypto.sign(...nodeArguments(header.alg, input, key)).toString('base64url')}`;
}

export const refusal = (code, message) => ({ code, message: expect.stringMatching(message) });
