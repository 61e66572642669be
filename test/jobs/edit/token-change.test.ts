import { generateKeyPairSync } from 'node:crypto';
import jwt from 'jsonwebtoken';
import { expect, test } from 'vitest';
import { replace } from '../../../src/find.js';

const secret = '0123456789abcdef'.repeat(2);
const signed = (sub, keyid = 'k1') => jwt.sign({ sub }, secret, { keyid, noTimestamp: true });
const [OLD, NEW] = [signed('ada'), signed('samantha')];
const CLAIMS = '{ "sub": "samantha" }\n';

test.each([
  ['payload', 'TOKEN\n'],
  ['payload', 'Authorization: Bearer TOKEN\r\n'],
  ['/auth/payload', '{"n":1.10,"auth":"TOKEN","b":"c29tZSBvdGhlciB3b3Jkcw=="}'],
  ['/users/0/token/payload', 'users:\n- token: TOKEN # mine\n'],
  ['T/payload', `A=${OLD}\nT="TOKEN"\n`],
  ['id/payload', 'https://a.test/cb?id=TOKEN&state=1'],
  ['payload', 'at noon TOKEN came\n'],
])('%s of %j is changed as another library would sign it', async (key, text) => {
  expect(await replace(text.replace('TOKEN', OLD), key, CLAIMS, { secret })).toBe(text.replace('TOKEN', NEW));
});

test('the header alone, or both parts as decode shows them', async () => {
  const header = '{"alg":"HS256","typ":"JWT","kid":"k2"}';
  expect(await replace(OLD, 'header', header, { secret })).toBe(signed('ada', 'k2'));
  for (const key of [undefined, 'T'])
    expect(await replace(`T=${OLD}`, key, `{"payload":${CLAIMS},"header":${header}}`, { secret })).toBe(
      `T=${signed('samantha', 'k2')}`,
    );
});

test.each([
  ['data', (token) => btoa(`${token}\n`)],
  ['stringData', (token) => token],
])("a token under a Secret's %s", async (section, written) => {
  const manifest = (token) => `kind: Secret\n${section}:\n  a: aGk=\n  t: ${written(token)}\n`;
  const both = `{"header":${atob(OLD.split('.')[0])},"payload":${CLAIMS}}`;
  expect(await replace(manifest(OLD), 't', both, { secret })).toBe(manifest(NEW));
});

test('a private key signs', async () => {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const old = jwt.sign({ sub: 'ada' }, privateKey, { algorithm: 'PS384' });
  const token = await replace(old, 'payload', CLAIMS, {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
  });
  expect(jwt.verify(token, publicKey, { algorithms: ['PS384'] })).toEqual({ sub: 'samantha' });
});

test.each([
  [OLD, undefined, CLAIMS, /"header":...,"payload":/],
  [OLD, undefined, '{"header":', /new token is not JSON/],
  [OLD, 'payload', 'not JSON', /new claims/],
  [OLD, 'signature', 'x', /is signed/],
  [`kind: Secret\ndata:\n  token: ${btoa('some words')}\n`, 'token', CLAIMS, /is no token/],
  [
    `Content-Type: text/plain\nContent-Transfer-Encoding: quoted-printable\n\nsee ${OLD.slice(0, 60)}=\n${OLD.slice(60)} ok\n`,
    'payload',
    CLAIMS,
    /itself encoded/,
  ],
])('refused with a key: %j, %s, %j', async (input, key, value, message) => {
  await expect(replace(input, key, value, { secret })).rejects.toThrow(message);
});

test.each(['\\\n.', '" +\n  ".', '."\n  "', '.\\\r\n    '])(
  'no piece of a token that is split by %j is set',
  async (joint) => {
    const source = `let token = "${OLD.replaceAll('.', joint)}";\n`;
    for (const key of ['#1', '#2'])
      await expect(replace(source, key, CLAIMS, { force: true })).rejects.toThrow(/is signed/);
  },
);
