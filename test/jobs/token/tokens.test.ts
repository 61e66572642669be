import { execFileSync } from 'node:child_process';
import * as crypto from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import jsonwebtoken from 'jsonwebtoken';
import { describe, expect, test } from 'vitest';
import { signAgain } from '../../../src/jobs/token/sign.js';
import { sign, verify } from '../../../src/jwt.js';
import { scratchFolder } from '../../support/command.js';
import { hmacToken, SECRET, segment } from '../../support/tokens.js';
import {
  CLAIMS,
  ed,
  jwk,
  nodeArguments,
  nodeToken,
  PAIRS,
  p256,
  p521,
  pem,
  refusal,
  rsa,
} from './key-pairs.js';

describe('with node:crypto, in both directions', () => {
  test.each(Object.entries(PAIRS))('%s', async (alg, { privateKey, publicKey }) => {
    const token = await sign(` ${CLAIMS}\n`, { key: pem(privateKey), alg });
    const [header, payload, signature] = token.split('.');
    expect([header, payload]).toEqual([segment({ alg, typ: 'JWT' }), segment(CLAIMS)]);
    expect(
      crypto.verify(
        ...nodeArguments(alg, `${header}.${payload}`, publicKey),
        Buffer.from(signature, 'base64url'),
      ),
    ).toBe(true);
    expect((await verify(nodeToken({ alg }), { key: pem(publicKey) })).payload).toBe(CLAIMS);
    await expect(
      verify(`${header}.${segment({})}.${signature}`, { key: pem(publicKey) }),
    ).rejects.toMatchObject(refusal('invalid-signature', /is wrong/));
  });

  test.each(['HS256', 'HS384', 'HS512'])('%s', async (alg) => {
    const token = hmacToken(CLAIMS, { alg, typ: 'JWT' });
    expect(await sign(CLAIMS, { secret: SECRET, alg })).toBe(token);
    expect((await verify(token, { secret: SECRET })).payload).toBe(CLAIMS);
  });
});

describe('with jsonwebtoken, in both directions', () => {
  const secret = SECRET.repeat(2);
  const pairs = [
    ...Object.entries(PAIRS)
      .filter(([alg]) => alg !== 'EdDSA')
      .map(([alg, pair]) => [alg, pem(pair.privateKey), pem(pair.publicKey)]),
    ...['HS256', 'HS384', 'HS512'].map((alg) => [alg, secret, secret]),
  ];
  const claims = { iss: 'https://id.test', aud: ['a', 'b'], exp: 4e9 };
  const demands = { issuer: 'https://id.test', audience: 'b' };

  test.each(pairs)('%s', async (alg, signing, verifying) => {
    const keyOf = (key) => (key === secret ? { secret } : { key });
    const theirVerify = (token) => jsonwebtoken.verify(token, verifying, { ...demands, complete: true });
    const ours = await sign(JSON.stringify(claims), { ...keyOf(signing), alg, header: { kid: 'k1' } });
    expect(theirVerify(ours)).toMatchObject({ header: { alg, typ: 'JWT', kid: 'k1' }, payload: claims });
    const theirs = jsonwebtoken.sign(claims, signing, { algorithm: alg, keyid: 'k2', noTimestamp: true });
    const { payload } = await verify(theirs, { ...keyOf(verifying), ...demands, algorithms: [alg] });
    expect(JSON.parse(payload)).toEqual(claims);
    const changed = { ...claims, sub: 'sam' };
    const again = await signAgain(
      theirs,
      { payload: JSON.stringify(changed) },
      keyOf(signing),
      expect.unreachable,
    );
    expect(theirVerify(again)).toMatchObject({ header: { alg, kid: 'k2' }, payload: changed });
  });
});

describe('keys', () => {
  const pss = crypto.generateKeyPairSync('rsa-pss', { modulusLength: 2048 });
  const parameters = '-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n';

  test.each([
    ['PKCS #1', 'RS256', pem(rsa.privateKey, 'pkcs1'), pem(rsa.publicKey, 'pkcs1')],
    ['SEC 1, after its parameters', 'ES256', parameters + pem(p256.privateKey, 'sec1'), pem(p256.publicKey)],
    ['SEC 1 for both', 'ES512', pem(p521.privateKey, 'sec1'), pem(p521.privateKey, 'sec1')],
    ['RSA-PSS', 'PS256', pem(pss.privateKey), pem(pss.publicKey)],
    [
      'PEM with escapes, and in UTF-16',
      'EdDSA',
      JSON.stringify(pem(ed.privateKey)),
      Buffer.from(`\ufeff${pem(ed.publicKey)}`, 'utf16le'),
    ],
    ['JWKs', 'PS384', JSON.stringify(jwk(rsa.privateKey, { alg: 'PS384' })), jwk(rsa.publicKey)],
  ])('%s', async (_, alg, signing, verifying) => {
    expect(await verify(await sign(CLAIMS, { key: signing }), { key: verifying })).toEqual({
      header: JSON.stringify({ alg, typ: 'JWT' }),
      payload: CLAIMS,
    });
  });

  test("a certificate gives its key, and its issuer's does not count", async () => {
    const path = join(scratchFolder(), 'key.pem');
    const chain = [p256, rsa]
      .map(({ privateKey }) => {
        writeFileSync(path, pem(privateKey));
        return execFileSync('openssl', ['req', '-x509', '-key', path, '-subj', '/CN=test']);
      })
      .join('');
    expect((await verify(nodeToken({ alg: 'ES256' }), { key: chain })).payload).toBe(CLAIMS);
    await expect(verify(nodeToken({ alg: 'RS256' }), { key: chain })).rejects.toThrow('allows only ES256');
  });

  test('a JWK Set is chosen from by kid', async () => {
    const other = crypto.generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const key = {
      keys: [{ kty: 'new' }, jwk(other.publicKey, { kid: 'a' }), jwk(p256.publicKey, { kid: 'b' })],
    };
    const signed = await sign(CLAIMS, { key: jwk(p256.privateKey, { kid: 'b' }) });
    expect((await verify(signed, { key })).header).toBe('{"alg":"ES256","typ":"JWT","kid":"b"}');
    expect((await verify(nodeToken({ alg: 'ES256' }), { key })).payload).toBe(CLAIMS);
    await expect(verify(nodeToken({ alg: 'ES256', kid: 'a' }), { key })).rejects.toThrow(
      'signature is wrong',
    );
    await expect(verify(nodeToken({ alg: 'ES256', kid: 'c' }), { key })).rejects.toThrow('kid, "c"');
  });

  test.each([
    [{ key: 'hello' }, /not PEM/],
    [{ key: '\n' }, /empty/],
    [{ key: '{"d": secret' }, /^the key is not valid JSON$/],
    [{ key: { keys: [] } }, /empty/],
    [{ key: { kty: 'oct', k: 'aGk' } }, /HMAC secret/],
    [{ key: jwk(rsa.privateKey, { use: 'enc' }) }, /not for signatures/],
    [{ key: pem(rsa.publicKey) }, /can only verify/],
    [{ key: pem(rsa.privateKey), alg: 'HS256' }, /cannot sign with HS256/],
    [{ key: pem(rsa.privateKey) + pem(ed.privateKey) }, /2 private keys/],
    [{ key: pem(rsa.privateKey).replace(/\n.*\n.*\n-/, '\n-') }, /damaged/],
    [{ key: pem(rsa.privateKey).slice(0, 200) }, /no END line/],
    [
      { key: ed.privateKey.export({ format: 'pem', type: 'pkcs8', cipher: 'aes-128-cbc', passphrase: 'p' }) },
      /encrypted/,
    ],
    [{ key: pem(crypto.generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey) }, /2048 bits/],
    [{ key: pem(crypto.generateKeyPairSync('x25519').privateKey) }, /kind that cannot be used/],
    [{ secret: '' }, /empty/],
    [{ secret: pem(rsa.publicKey) }, /never serve/],
    [{ secret: JSON.stringify(jwk(rsa.publicKey)) }, /never serve/],
  ])('one that cannot sign says why (%#)', (options, message) =>
    expect(sign('{}', options)).rejects.toMatchObject(refusal('invalid-key', message)),
  );

  test.each([{}, { key: 'a', secret: 'b' }, { secret: SECRET, alg: 'none' }, { key: 1 }])(
    '%j is misuse',
    (options) => expect(sign('{}', options)).rejects.toBeInstanceOf(TypeError),
  );

  test('the key decides the algorithm, and is never taken from the token', async () => {
    const key = pem(rsa.publicKey);
    await expect(verify(hmacToken({}, { alg: 'HS256' }, key), { key })).rejects.toThrow('allows only RS256');
    await expect(
      verify(nodeToken({ alg: 'PS256' }), { key: jwk(rsa.publicKey, { alg: 'RS256' }) }),
    ).rejects.toThrow(/only RS256$/);
    const other = crypto.generateKeyPairSync('ed25519');
    const token = nodeToken({ alg: 'EdDSA', jwk: jwk(other.publicKey) }, other.privateKey);
    await expect(verify(token, { key: pem(ed.publicKey) })).rejects.toThrow('signature is wrong');
  });
});

test.each([
  [`${segment({ alg: 'none' })}.e30.`, 'invalid-signature', /no signature/],
  [hmacToken({}).replace(/[^.]*$/, ''), 'invalid-signature', /is wrong/],
  [hmacToken({}, { alg: 'HS256', crit: ['x'], x: 1 }), 'refused', /unknown extension "x"/],
  [hmacToken({}, { alg: 'HS256', crit: [] }), 'invalid-envelope', /crit/],
  ['hello', 'invalid-envelope', /not a token/],
  ['www.example.test', 'invalid-envelope', /not a token/],
  ['a.b.c.d.e', 'invalid-envelope', /encrypted/],
  [hmacToken({ exp: 1 }, undefined, 'other'), 'invalid-signature', /is wrong/],
])('%s never holds', (token, code, message) =>
  expect(verify(token, { secret: SECRET, ignoreDates: true })).rejects.toMatchObject(refusal(code, message)),
);

test.each([
  ['{"exp":1000000000}', 'expired', /expired at 2001-09-09T01:46:40Z/],
  ['{"exp":0}', 'expired', /1970/],
  ['{"nbf":99999999999}', 'not-yet-valid', /not yet valid/],
  ['{"exp":"99999999999"}', 'invalid-envelope', /not a number/],
  ['{"exp":null}', 'invalid-envelope', /not a number/],
  ['{"exp":1,}', 'invalid-json', /dates cannot be checked/],
])('%s holds only with ignoreDates', async (claims, code, message) => {
  await expect(verify(hmacToken(claims), { secret: SECRET })).rejects.toMatchObject(refusal(code, message));
  expect((await verify(hmacToken(claims), { secret: SECRET, ignoreDates: true })).payload).toBe(claims);
});

test.each([
  [`${SECRET}\n`, /without the secret's last newline/],
  [`${SECRET}\r\n`, /without the secret's last newline/],
  [`${btoa(SECRET)}\n`, /Base64 decoded/],
])('the secret %j is explained, and still fails', (secret, message) =>
  expect(verify(hmacToken({}), { secret })).rejects.toMatchObject(refusal('invalid-signature', message)),
);

test('signing notes a short secret and a date that is no number, and takes only an object', async () => {
  const notesOf = async (claims, alg) => {
    const notes = [];
    await sign(claims, { secret: SECRET, alg, relaxed: true, onNote: ({ message }) => notes.push(message) });
    return notes.join();
  };
  expect(await notesOf('{exp: 1}', 'HS256')).toBe('');
  expect(await notesOf('{}', 'HS384')).toMatch(/shorter than the 48 bytes/);
  expect(await notesOf('{exp: "1"}')).toMatch(/exp is "1"/);
  await expect(notesOf('[]')).rejects.toMatchObject({ code: 'refused' });
});
