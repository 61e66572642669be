import { execFileSync } from 'node:child_process';
import * as crypto from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { keyReader } from '../../../src/jobs/token/key-forms.js';
import { sign, verify } from '../../../src/jwt.js';
import { scratchFolder } from '../../support/command.js';
import { hmacToken, SECRET } from '../../support/tokens.js';
import { CLAIMS, ed, jwk, nodeToken, PAIRS, p256, pem, refusal, rsa } from './key-pairs.js';

const der = (key, type = key.type === 'public' ? 'spki' : 'pkcs8') => key.export({ format: 'der', type });
const base64 = (data) => Buffer.from(data).toString('base64');

function sshFields(...fields) {
  const lengthOf = ({ length }) => Buffer.from(length.toString(16).padStart(8, '0'), 'hex');
  return Buffer.concat(fields.flatMap((field) => [lengthOf(field), Buffer.from(field)]));
}

/** A key's type and fields as SSH has them, for a public or a private key. */
function sshParts(key) {
  const { kty, crv, ...numbers } = jwk(key);
  const { n, e, d, p, q, qi, x, y } = Object.fromEntries(
    Object.entries(numbers).map(([name, digits]) => [name, Buffer.from(digits, 'base64url')]),
  );
  const signed = (number) => Buffer.of(0, ...number);
  if (kty === 'RSA') return ['ssh-rsa', ...(d ? [n, e, d, qi, p, q] : [e, n]).map(signed)];
  if (kty === 'OKP') return ['ssh-ed25519', x, ...(d ? [Buffer.concat([d, x])] : [])];
  const curve = `nistp${crv.slice(2)}`;
  return [`ecdsa-sha2-${curve}`, curve, Buffer.of(4, ...x, ...y), ...(d ? [signed(d)] : [])];
}

const sshBlob = (key) => sshFields(...sshParts(key));
const sshLine = (key) => `${sshParts(key)[0]} ${base64(sshBlob(key))} ada@host\n`;

function sshPrivateKey({ privateKey, publicKey }, cipher = 'none') {
  const file = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    sshFields(cipher, 'none', ''),
    Buffer.of(0, 0, 0, 1),
    sshFields(sshBlob(publicKey), Buffer.concat([Buffer.alloc(8), sshBlob(privateKey), sshFields('ada')])),
  ]);
  return `-----BEGIN OPENSSH PRIVATE KEY-----\n${base64(file)}\n-----END OPENSSH PRIVATE KEY-----\n`;
}

const PUBLIC_FORMS = {
  'hex with colons': (key) => der(key).toString('hex').match(/../g).join(':'),
  'hex after 0x': (key) => `0x${der(key).toString('hex')}`,
  DER: der,
  'DER and a newline': (key) => Buffer.concat([der(key), Buffer.from('\n')]),
  'Base64 of DER': (key) => `${base64(der(key))}\n`,
  'wrapped Base64': (key) => base64(der(key)).replace(/.{32}/g, '$&\r\n'),
  'base64url in quotes': (key) => `"${der(key).toString('base64url')}"`,
  'Base64 in UTF-16': (key) => Buffer.from(`\ufeff${base64(der(key))}`, 'utf16le'),
  hex: (key) => der(key).toString('hex'),
  'Base64 of PEM': (key) => base64(pem(key)),
  'Base64 of a JWK': (key) => base64(JSON.stringify(jwk(key))),
  'Base64 of a realm': (key) => base64(JSON.stringify({ realm: 'a', public_key: base64(der(key)) })),
  'keys by name': (key) => JSON.stringify({ k1: pem(key) }),
  'an SSH line': sshLine,
  'a line of authorized_keys': (key) => `# ada\nno-pty,from="a b" ${sshLine(key)}`,
  'Base64 of an SSH line': (key) => base64(sshLine(key)),
  "an SSH line's Base64 alone": (key) => base64(sshBlob(key)),
  'an RFC 4716 block': (key) =>
    `---- BEGIN SSH2 PUBLIC KEY ----\nComment: "ada"\n${base64(sshBlob(key)).replace(/.{70}/g, '$&\n')}\n---- END SSH2 PUBLIC KEY ----\n`,
};
const ALGS = ['RS256', 'ES256', 'ES384', 'ES512', 'EdDSA'];

const expectNoSecret = (secret) =>
  expect(verify(hmacToken({}, undefined, secret), { secret })).rejects.toMatchObject(
    refusal('invalid-key', /never serve/),
  );

test.each(Object.entries(PUBLIC_FORMS))(
  '%s verifies as a key, and is refused as a secret',
  async (_, write) => {
    for (const alg of ALGS) {
      const key = write(PAIRS[alg].publicKey);
      expect((await verify(nodeToken({ alg }), { key })).payload).toBe(CLAIMS);
      await expectNoSecret(key);
    }
  },
);

test.each([
  ['DER', ({ privateKey }) => der(privateKey)],
  ['Base64 of PEM', ({ privateKey }) => base64(pem(privateKey))],
  ['an OpenSSH key', sshPrivateKey],
])('a private key as %s signs', async (_, write) => {
  for (const alg of ALGS) {
    const key = write(PAIRS[alg]);
    expect((await verify(await sign(CLAIMS, { key }), { key: pem(PAIRS[alg].publicKey) })).payload).toBe(
      CLAIMS,
    );
    await expectNoSecret(key);
  }
});

test('DER is told apart by its shape', async () => {
  const path = join(scratchFolder(), 'key.pem');
  writeFileSync(path, pem(p256.privateKey));
  const certificate = execFileSync('openssl', [
    'req',
    '-x509',
    '-key',
    path,
    '-subj',
    '/CN=a',
    '-outform',
    'DER',
  ]);
  for (const [alg, key] of [
    ['RS256', der(rsa.publicKey, 'pkcs1')],
    ['RS256', der(rsa.privateKey, 'pkcs1')],
    ['ES256', der(p256.privateKey, 'sec1')],
    ['ES256', certificate],
  ]) {
    expect((await verify(nodeToken({ alg }), { key })).payload).toBe(CLAIMS);
    await expectNoSecret(key);
  }
});

test("a service account's JSON signs, and gives the kid", async () => {
  const account = { type: 'service_account', private_key_id: 'a1', private_key: pem(rsa.privateKey) };
  for (const key of [account, JSON.stringify(account, null, 2), base64(JSON.stringify(account))])
    expect(await sign(CLAIMS, { key })).toBe(nodeToken({ alg: 'RS256', typ: 'JWT', kid: 'a1' }));
  await expectNoSecret(base64(JSON.stringify(account)));
});

test.each([
  [base64(der(rsa.publicKey)).slice(0, 200), /damaged/],
  [sshLine(rsa.publicKey).slice(0, 200), /damaged/],
  [base64(der(crypto.generateKeyPairSync('x25519').publicKey)), /kind that cannot be used/],
  [`ssh-dss ${base64(sshFields('ssh-dss', 'p'))}`, /kind that cannot be used/],
  [
    ed.privateKey.export({ format: 'der', type: 'pkcs8', cipher: 'aes-128-cbc', passphrase: 'p' }),
    /encrypted/,
  ],
  [sshPrivateKey(ed, 'aes256-ctr'), /encrypted/],
  [pem(ed.publicKey).replaceAll('PUBLIC KEY', 'CERTIFICATE REQUEST'), /of the kind CERTIFICATE REQUEST/],
  [`[${JSON.stringify(jwk(ed.publicKey))}]`, /has a JWK in it/],
  [`JWT_PUBLIC_KEY=${base64(der(ed.publicKey))}\n`, /other text around it/],
  [`{"port":1,"key":"${base64(pem(p256.publicKey))}"}`, /other text around it/],
  ['<RSAKeyValue><Modulus>wQ==</Modulus><Exponent>AQAB</Exponent></RSAKeyValue>', /XML/],
])('a key that is of no use says why, and is no secret either (%#)', async (key, message) => {
  await expect(verify(nodeToken({ alg: 'RS256' }), { key })).rejects.toMatchObject(
    refusal('invalid-key', message),
  );
  await expectNoSecret(key);
});

test('a key is found under three wrappings, and no more', () => {
  const thrice = base64(base64(base64(der(ed.publicKey))));
  expect([thrice, base64(thrice)].map((text) => !!keyReader(Buffer.from(text)))).toEqual([true, false]);
});

test('no secret is taken for a key', () => {
  const secrets = Array.from({ length: 5000 }, (_, seed) => {
    const bytes = crypto.createHash('sha512').update(`${seed}`).digest();
    // Only bytes that start as a DER sequence are looked into.
    if (seed % 2) bytes.set([0x30, seed % 32]);
    return bytes.subarray(0, 16 + (seed % 49));
  }).flatMap((bytes) => [bytes, bytes.toString('hex'), base64(bytes)]);
  secrets.push('ssh-rsa is my password', '{"a":"b"}', '{"kty":"oct","k":"aGk"}', 'sk-live AAA', '0000');
  expect(secrets.filter((secret) => keyReader(Buffer.from(secret)))).toEqual([]);
});

describe('a JWK Set', () => {
  const small = jwk(crypto.generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey, { kid: 'small' });
  const unusable = [
    null,
    7,
    { kty: 'oct', k: 'aGk' },
    { kty: 'RSA' },
    { kty: 'EC', crv: 'P-256', x: 'AA', y: 'AA' },
    small,
  ];

  test.each(['RS256', 'ES256'])('passes over its unusable keys for %s', async (alg) => {
    const key = { keys: [...unusable, jwk(PAIRS[alg].publicKey)] };
    const token = nodeToken({ alg });
    expect((await verify(token, { key })).payload).toBe(CLAIMS);
    await expect(verify(token.replace('.eyJ', '.ewo'), { key })).rejects.toMatchObject({
      code: 'invalid-signature',
    });
    await expect(verify(token, { key: { keys: unusable } })).rejects.toMatchObject({ code: 'invalid-key' });
  });

  test('says why the key that a token names is unusable', () =>
    expect(
      verify(nodeToken({ alg: 'RS256', kid: 'small' }), { key: { keys: [small, jwk(rsa.publicKey)] } }),
    ).rejects.toMatchObject(refusal('invalid-key', /2048 bits/)));
});

test('an RSA-PSS key is held to its own hash', async () => {
  const pairFor = (hashAlgorithm) =>
    crypto.generateKeyPairSync('rsa-pss', { modulusLength: 2048, hashAlgorithm });
  const { privateKey, publicKey } = pairFor('sha384');
  const key = pem(privateKey);
  expect((await verify(await sign('{}', { key }), { key: pem(publicKey) })).header).toMatch('PS384');
  await expect(sign('{}', { key, alg: 'PS256' })).rejects.toThrow('cannot sign with PS256');
  await expect(verify(nodeToken({ alg: 'PS512' }), { key: pem(publicKey) })).rejects.toThrow(/only PS384$/);
  await expect(sign('{}', { key: pem(pairFor('sha1').privateKey) })).rejects.toThrow('bound to a hash');
});

describe('a CryptoKey', () => {
  test.each([
    ['RS256', { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' }],
    ['PS512', { name: 'RSA-PSS', hash: 'SHA-512' }],
    ['ES384', { name: 'ECDSA', namedCurve: 'P-384' }],
    ['EdDSA', { name: 'Ed25519' }],
  ])('for %s signs and verifies, though it cannot be exported', async (alg, algorithm) => {
    const { privateKey, publicKey } = PAIRS[alg];
    const signing = await crypto.subtle.importKey('pkcs8', der(privateKey), algorithm, false, ['sign']);
    const key = await crypto.subtle.importKey('spki', der(publicKey), algorithm, false, ['verify']);
    expect((await verify(await sign('{}', { key: signing }), { key: pem(publicKey) })).header).toMatch(alg);
    expect((await verify(nodeToken({ alg }), { key })).payload).toBe(CLAIMS);
    await expect(sign('{}', { key })).rejects.toThrow('can only verify');
    await expect(verify(hmacToken({}), { secret: key })).rejects.toThrow('never serve');
  });

  test('for HMAC allows only its own hash', async () => {
    const algorithm = { name: 'HMAC', hash: 'SHA-384' };
    const secret = await crypto.subtle.importKey('raw', Buffer.from(SECRET), algorithm, false, [
      'sign',
      'verify',
    ]);
    const token = await sign('{}', { secret });
    expect(token).toBe(hmacToken({}, { alg: 'HS384', typ: 'JWT' }));
    expect((await verify(token, { secret })).payload).toBe('{}');
    await expect(verify(hmacToken({}), { secret })).rejects.toThrow('allows only HS384');
  });
});
