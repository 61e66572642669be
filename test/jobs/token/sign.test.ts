import { createHmac } from 'node:crypto';
import { deflateRawSync, deflateSync, gunzipSync, gzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { signAgain } from '../../../src/jobs/token/sign.js';
import { sign, verify } from '../../../src/jwt.js';
import { hmacToken, SECRET, segment, shownToken } from '../../support/tokens.js';
import { ed, jwk, p256, refusal } from './key-pairs.js';

const secret = SECRET;
const signed = (input) => `${input}.${createHmac('sha256', SECRET).update(input).digest('base64url')}`;
const partOf = (token, index) => Buffer.from(token.split('.')[index], 'base64url');
const UNENCODED = { alg: 'HS256', b64: false, crit: ['b64'] };

describe('header', () => {
  test.each([
    [
      '{ "n": 9007199254740995, "1": "\\u00e9" }',
      '{"alg":"HS256","typ":"JWT","n":9007199254740995,"1":"\\u00e9"}',
    ],
    [{ kid: 'k1', typ: 'at+jwt' }, '{"alg":"HS256","typ":"at+jwt","kid":"k1"}'],
    [Buffer.from('{"x":{"alg":1}}'), '{"alg":"HS256","typ":"JWT","x":{"alg":1}}'],
  ])('%# is kept exactly', async (header, expected) =>
    expect(await sign('{}', { secret, header })).toBe(signed(`${segment(expected)}.e30`)),
  );

  test.each([
    ['{"alg":"HS256"}', 'refused', /cannot set "alg"/],
    ['{"\\u0061lg":"none"}', 'refused', /cannot set "alg"/],
    ['{"kid":"a","kid":"b"}', 'refused', /"kid" twice/],
    ['["kid"]', 'refused', /JSON object/],
    ['{kid:1}', 'invalid-json', /^in the header at 1:2, /],
    ['{"b64":false}', 'refused', /"crit"/],
    ['{"zip":"BR"}', 'invalid-compression', /unknown/],
  ])('%s is refused', (header, code, message) =>
    expect(sign('{}', { secret, header })).rejects.toMatchObject(refusal(code, message)),
  );

  test.each([1, null, ['kid']])('%j is misuse', (header) =>
    expect(sign('{}', { secret, header })).rejects.toMatchObject({ option: 'header' }),
  );

  test('zip and b64 are obeyed', async () => {
    expect(String(inflateRawSync(partOf(await sign('{"a":1}', { secret, header: { zip: 'DEF' } }), 1)))).toBe(
      '{"a":1}',
    );
    expect(await sign('{"a":1}', { secret, header: { b64: false, crit: ['b64'] } })).toContain('.{"a":1}.');
  });

  test("its kid takes the place of the key's own, and chooses in a set", async () => {
    const keys = [jwk(ed.privateKey, { kid: 'a' }), jwk(p256.privateKey, { kid: 'b' })];
    const headerWith = async (key, kid) => String(partOf(await sign('{}', { key, header: { kid } }), 0));
    expect(await headerWith(keys[0], 'c')).toBe('{"alg":"EdDSA","typ":"JWT","kid":"c"}');
    expect(await headerWith({ keys }, 'b')).toBe('{"alg":"ES256","typ":"JWT","kid":"b"}');
    await expect(headerWith({ keys }, 'c')).rejects.toThrow('no private key with the kid "c"');
  });
});

test('signing a decoded token as claims is noted, and signing claims that only resemble one is not', async () => {
  const notesOf = async (claims) => {
    const notes = [];
    await sign(claims, { secret, onNote: ({ message }) => notes.push(message) });
    return notes;
  };
  const { text } = await shownToken(hmacToken({ exp: 1 }));
  expect(await notesOf(text)).toEqual([expect.stringContaining('--pick payload')]);
  expect(await notesOf('{"header":"Dear Ada","payload":{}}')).toEqual([]);
});

describe('signing again', () => {
  const again = (token, change, settings = { secret }) =>
    signAgain(token, change, settings, expect.unreachable);
  const header = segment('{ "kid": "k1", "n": 1.0, "alg": "HS256" }');
  const token = signed(`${header}.${segment('{ "sub": "ada" }')}`);

  test('keeps the segment that does not change, and the exact JSON of the other', async () => {
    expect(await again(token, {})).toBe(token);
    expect(await again(token, { payload: '{ "id": 9007199254740995 }\n' })).toBe(
      signed(`${header}.${segment('{"id":9007199254740995}')}`),
    );
    expect(await again(token, { header: '{ "2": 1e3, "alg": "HS256" }' })).toBe(
      signed(`${segment('{"2":1e3,"alg":"HS256"}')}.${token.split('.')[1]}`),
    );
  });

  test("takes the header's algorithm", async () => {
    const settings = { secret: SECRET.repeat(2) };
    const old = hmacToken({}, { kid: 'k', alg: 'HS256', x: 1 }, settings.secret);
    const expected = hmacToken({}, { kid: 'k', alg: 'HS512', x: 1 }, settings.secret);
    expect(await again(old, { header: partOf(expected, 0) }, settings)).toBe(expected);
  });

  test.each([
    ['DEF', deflateRawSync, inflateRawSync],
    ['DEF', deflateSync, inflateSync],
    ['GZIP', gzipSync, gunzipSync],
  ])('keeps the compression %s (%#), or drops it with its field', async (zip, compress, decompress) => {
    const old = hmacToken(compress('{"a":1}'), { alg: 'HS256', zip });
    const changed = await again(old, { payload: '{"a":2}' });
    expect(String(decompress(partOf(changed, 1)))).toBe('{"a":2}');
    expect((await verify(changed, { secret })).payload).toBe('{"a":2}');
    expect(await again(old, { header: '{"alg":"HS256"}' })).toBe(hmacToken({ a: 1 }));
  });

  test('keeps a payload unencoded, and one that is no set of claims byte for byte', async () => {
    const old = signed(`${segment(UNENCODED)}.{"a":1}`);
    expect(await again(old, { payload: '{"a":2}' })).toBe(signed(`${segment(UNENCODED)}.{"a":2}`));
    await expect(again(old, { payload: '{"a":2.5}' })).rejects.toThrow('no dot');
    expect(await again(hmacToken('hello'), { payload: '[ 1 ]\n' })).toBe(hmacToken('[ 1 ]\n'));
  });

  test.each([
    [token, { payload: '[]' }, 'refused', /JSON object/],
    [token, { payload: '' }, 'invalid-json', /new claims/],
    [token, { payload: '{\n"a":}' }, 'invalid-json', /^in the new claims at 2:5, /],
    [token, { header: '{"alg":"none"}' }, 'refused', /no algorithm/],
    [token, { header: '{}' }, 'refused', /no algorithm/],
    [token, { header: '{"alg":"RS256"}' }, 'invalid-key', /cannot sign with RS256/],
    [hmacToken({}).replace('.e30.', '..'), {}, 'refused', /detached/],
    ['a.b.c.d.e', {}, 'invalid-envelope', /encrypted/],
  ])('refuses what would not be a token (%#)', (old, change, code, message) =>
    expect(again(old, change)).rejects.toMatchObject(refusal(code, message)),
  );

  test.each([
    [token, `${SECRET}\n`, /without the secret's last newline/],
    [token, SECRET.toUpperCase(), /signature is wrong/],
    [token.replace(/\.[^.]*$/, ''), SECRET, /missing/],
  ])('notes a key that does not verify the old token (%#)', async (old, other, message) => {
    const notes = [];
    const changed = await signAgain(old, { payload: '{}' }, { secret: other }, (note) => notes.push(note));
    expect((await verify(changed, { secret: other })).payload).toBe('{}');
    expect(notes).toEqual([refusal('unverified', message)]);
  });
});
