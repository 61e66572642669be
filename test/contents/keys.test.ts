import { createHash, createPrivateKey, generateKeyPairSync, sign } from 'node:crypto';
import { calculateJwkThumbprint } from 'jose';
import { expect, test } from 'vitest';
import { describe, viewOf } from '../../src/contents/contents.js';
import { workshop } from './tools.js';

const { run, read, write, certify } = workshop();
const LOCK = { cipher: 'aes-128-cbc', passphrase: 'x' };

const KEYS = [
  ['rsa', { modulusLength: 1031 }, 'RSA 1031-bit', 'pkcs1'],
  ['ec', { namedCurve: 'P-256' }, 'EC P-256', 'sec1'],
  ['ec', { namedCurve: 'P-521' }, 'EC P-521', 'sec1'],
  ['ec', { namedCurve: 'secp256k1' }, 'EC secp256k1', 'sec1'],
  ['ed25519', {}, 'Ed25519'],
  ['x25519', {}, 'X25519'],
].map(([type, options, words, own]) => ({ ...generateKeyPairSync(type, options), words, own }));

const exported = (key, type, format, more) =>
  Buffer.from(
    type === 'jwk' ? JSON.stringify(key.export({ format: type })) : key.export({ type, format, ...more }),
  );

test.each(KEYS)('$words is one key in every format', async ({ privateKey, publicKey, words, own }) => {
  const spki = exported(publicKey, 'spki', 'der');
  const { pairId } = await describe(spki);
  const fingerprint = createHash('sha256').update(spki).digest('hex').toUpperCase().match(/../g).join(':');
  const forms = [
    ...['spki', 'jwk', ...(own === 'pkcs1' ? [own] : [])].map((type) => [publicKey, type]),
    ...['pkcs8', 'jwk', ...(own ? [own] : [])].map((type) => [privateKey, type]),
  ];
  expect(pairId).toHaveLength(64);
  for (const [key, type] of forms)
    for (const format of ['der', 'pem'])
      expect(await describe(exported(key, type, format))).toMatchObject({
        ...{
          kind: 'key',
          summary: `${words} ${key.type} key`,
          isPrivate: key === privateKey,
          isEncrypted: false,
        },
        ...{ fingerprint, pairId },
      });
  expect((await describe(exported(privateKey, 'jwk'))).thumbprint).toBe(
    await calculateJwkThumbprint(publicKey.export({ format: 'jwk' })),
  );
  for (const [type, format] of [['pkcs8', 'der'], ['pkcs8', 'pem'], ...(own ? [[own, 'pem']] : [])])
    expect(await describe(exported(privateKey, type, format, LOCK))).toMatchObject({
      isPrivate: true,
      isEncrypted: true,
      fault: undefined,
    });
});

test.each(KEYS)('nothing private of $words is shown, whole or cut', async ({ privateKey, own }) => {
  const { d, p = d } = privateKey.export({ format: 'jwk' });
  const secrets = [d, p].flatMap((text) => [
    text.slice(0, 12),
    Buffer.from(text, 'base64url').toString('hex', 2, 8),
  ]);
  for (const type of ['pkcs8', 'jwk', own].filter(Boolean))
    for (const format of ['der', 'pem']) {
      const whole = exported(privateKey, type, format);
      for (let length = whole.length; length > 20; length -= 3) {
        const bytes = whole.subarray(0, length);
        const tree = type !== 'jwk' && (await viewOf(bytes, 'der')).text;
        const shown = JSON.stringify([await describe(bytes), await viewOf(bytes), tree]);
        expect(secrets.filter((secret) => shown.includes(secret))).toEqual([]);
      }
    }
});

test('an unencrypted key inside PKCS #12 is not shown', async () => {
  write('a.crt', certify('a', 1));
  const bundle = run(
    'openssl pkcs12 -export -in a.crt -inkey a.key -keypbe NONE -certpbe NONE -passout pass:',
  );
  const { d } = createPrivateKey(read('a.key')).export({ format: 'jwk' });
  const { text } = await viewOf(bundle);
  expect(text).toMatch(/keyBag.*not shown/s);
  expect(text).not.toContain(Buffer.from(d, 'base64url').toString('hex', 2, 8));
});

test('an EC key is the same with a compressed point, or with none', async () => {
  const pem = exported(KEYS[1].privateKey, 'sec1', 'pem');
  const { pairId } = await describe(pem);
  for (const flags of ['-no_public', '-conv_form compressed', '-conv_form compressed -pubout'])
    expect((await describe(run(`openssl ec ${flags}`, pem))).pairId).toBe(pairId);
});

test.each(['rsa -b 1024', 'dsa', 'ecdsa -b 256', 'ecdsa -b 384', 'ecdsa -b 521', 'ed25519'])(
  'agrees with ssh-keygen -l on %s',
  async (type) => {
    const name = type.replaceAll(' ', '');
    run([...`ssh-keygen -q -C me@home -f ${name} -t ${type} -N`.split(' '), '']);
    const [bits, fingerprint] = String(run(`ssh-keygen -l -f ${name}.pub`)).split(' ');
    const expected = { kind: 'key', bits: Number(bits), fingerprint, fault: undefined };
    const line = read(`${name}.pub`);
    expect(await describe(line)).toMatchObject({ ...expected, id: 'me@home', isPrivate: false });
    expect(await describe(Buffer.from(String(line).split(' ')[1], 'base64'))).toMatchObject(expected);
    expect(await describe(Buffer.from(`\ufeff${line}`))).toMatchObject(expected);
    expect(await describe(read(name))).toMatchObject({ ...expected, isPrivate: true, isEncrypted: false });
    run(`ssh-keygen -q -s ${name} -I me ${name}.pub`);
    expect(await describe(read(`${name}-cert.pub`))).toMatchObject(expected);
    if (type !== 'ed25519') {
      const spki = run(`ssh-keygen -e -m PKCS8 -f ${name}.pub`);
      const { pairId } = await describe(line);
      expect(await describe(spki)).toMatchObject({ sshFingerprint: fingerprint, pairId });
    }
    run(`ssh-keygen -q -p -a 1 -N secret -f ${name}`);
    expect(await describe(read(name))).toMatchObject({ ...expected, isPrivate: true, isEncrypted: true });
  },
);

test('a set of keys, and a shared secret without a fingerprint', async () => {
  const keys = [
    { ...KEYS[1].publicKey.export({ format: 'jwk' }), kid: 'one' },
    { kty: 'oct', k: 'c2VjcmV0' },
  ];
  expect(await describe(Buffer.from(JSON.stringify({ keys })))).toMatchObject({
    summary: 'EC P-256 public key (one) (and 1 more, with a private key)',
    following: [{ algorithm: 'symmetric', bits: 48, fingerprint: undefined }],
  });
});

test('a signature and Diffie-Hellman parameters are not keys', async () => {
  const parameters = run('openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048');
  for (const bytes of [parameters, sign('sha256', Buffer.of(1), KEYS[2].privateKey)])
    expect((await describe(bytes)).kind).toBe('der');
});

test('an SSH private key that ends in its count of keys has its fault at its end', async () => {
  const bytes = Buffer.from('openssh-key-v1\0\0\0\0\x04none\0\0\0\x04none\0\0\0\0\0\0');
  expect((await describe(bytes)).fault).toEqual({ offset: 37, message: 'a field is cut short' });
});
