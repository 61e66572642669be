import * as crypto from 'node:crypto';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../../src/envelope.js';
import { replace } from '../../../src/find.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { factsOfToken } from '../../../src/jobs/token/claims.js';
import { openVerified } from '../../../src/jobs/token/open-verified.js';
import { verify } from '../../../src/jwt.js';
import { hmacToken, SECRET, segment, shownToken } from '../../support/tokens.js';
import { nodeToken, PAIRS, pem, refusal } from './key-pairs.js';

const secret = SECRET;

describe.each([
  [{ zip: 'DEF' }, deflateRawSync],
  [{ zip: 'DEF' }, deflateSync],
  [{ zip: 'GZIP' }, gzipSync],
  [{ calg: 'GZIP' }, gzipSync],
])('claims compressed under %j (%#)', (fields, compress) => {
  const header = { alg: 'HS256', ...fields };
  const claims = '{"id":9007199254740995,"exp":1000000000}';
  const token = hmacToken(compress(claims), header);

  test('are checked', async () => {
    await expect(verify(token, { secret })).rejects.toMatchObject({ code: 'expired' });
    expect((await verify(token, { secret, ignoreDates: true })).payload).toBe(claims);
    expect(await factsOfToken(token)).toMatchObject({
      isExpired: true,
      compression: Object.values(fields)[0],
    });
  });

  test.each(['TOKEN', '{"id_token":"TOKEN"}', '10:00 auth=TOKEN ok'])('are shown in %s', async (shape) =>
    expect((await shownToken(shape.replace('TOKEN', token))).text).toBe(
      `{"header":${JSON.stringify(header)},"payload":${claims}}\n`,
    ),
  );

  test('stay within the size limit', async () => {
    const large = hmacToken(compress(`{"a":"${'a'.repeat(992)}"}`), header);
    expect((await verify(large, { secret, maxSize: 1000 })).payload).toHaveLength(1000);
    await expect(verify(large, { secret, maxSize: 999 })).rejects.toMatchObject({ code: 'too-large' });
    for (const input of [large, `a=${large}`])
      await expect(shownToken(input, { maxSize: 999 })).rejects.toMatchObject({ code: 'too-large' });
    expect((await factsOfToken(large, 999)).unreadableClaims).toMatch(/over the limit/);
  });
});

test.each([
  [hmacToken('packed', { alg: 'HS256', zip: 'BR' }), 'invalid-compression', /"BR", is unknown/],
  [hmacToken('packed', { alg: 'HS256', zip: true }), 'invalid-compression', /"true", is unknown/],
  [
    hmacToken(deflateRawSync('{"exp":1}').subarray(0, 5), { alg: 'HS256', zip: 'DEF' }),
    'invalid-compression',
    /payload/,
  ],
  [hmacToken(`${' '.repeat(300)}{"exp":1,}`), 'invalid-json', /no JSON object/],
])('claims that cannot be read have unknown dates, and do not pass (%#)', async (token, code, reason) => {
  await expect(verify(token, { secret })).rejects.toMatchObject({ code });
  expect((await factsOfToken(token)).unreadableClaims).toMatch(reason);
});

test.each(['DEF', 'none'])(
  'plain claims under the zip %s are read, checked and changed as they are',
  async (zip) => {
    const tokenOf = (claims) => hmacToken(claims, { alg: 'HS256', zip });
    expect((await verify(tokenOf('{"a":1}'), { secret })).payload).toBe('{"a":1}');
    expect((await shownToken(tokenOf('{"a":1}'))).text).toContain('"payload":{"a":1}');
    await expect(verify(tokenOf('{"exp":1}'), { secret })).rejects.toMatchObject({ code: 'expired' });
    expect(await replace(tokenOf('{"a":1}'), 'payload', '{"a":2}', { secret })).toBe(tokenOf('{"a":2}'));
  },
);

test('a payload that is no set of claims passes with a note, unless an issuer is asked for', async () => {
  const notes = [];
  const token = hmacToken('hello');
  expect((await verify(token, { secret, onNote: (note) => notes.push(note) })).payload).toBe('hello');
  expect(notes).toEqual([{ code: 'caution', message: expect.stringContaining('no dates were checked') }]);
  await expect(verify(token, { secret, issuer: 'me' })).rejects.toThrow('has no issuer');
});

describe('the header means to the display what it means to the verifier', () => {
  const signed = (input) =>
    `${input}.${crypto.createHmac('sha256', SECRET).update(input).digest('base64url')}`;
  const claims = '{"sub":"ada"}';

  test.each([
    ['{"alg":"HS256","x":{"b64":false}}', segment(claims)],
    ['{"alg":"HS256","b64":false}', segment(claims)],
    ['{"alg":"HS256","crit":["b64"],"b64":false,"b64":true}', segment(claims)],
    ['{"alg":"HS256","crit":["b64"],"\\u006264":false}', claims],
    [`{"kid":"${'k'.repeat(2000)}","alg":"HS256","crit":["b64"],"b64":false}`, claims],
    ['{"alg":"HS256","x":{"zip":"DEF"}}', segment(claims)],
  ])('%#', async (header, payload) => {
    const token = signed(`${segment(header)}.${payload}`);
    expect((await verify(token, { secret })).payload).toBe(claims);
    expect((await shownToken(token)).text).toBe(`{"header":${header},"payload":${claims}}\n`);
  });

  test('an unencoded payload has its dates read', async () => {
    const token = signed(`${segment({ alg: 'HS256', b64: false, crit: ['b64'] })}.{"exp":1}`);
    expect(await factsOfToken(token)).toMatchObject({ isExpired: true });
    await expect(verify(token, { secret })).rejects.toMatchObject({ code: 'expired' });
  });

  test('an unencoded payload without crit is shown, and does not verify', async () => {
    const token = signed(`${segment({ alg: 'HS256', b64: false })}.${claims}`);
    expect((await shownToken(token)).text).toContain(claims);
    await expect(verify(token, { secret })).rejects.toThrow('"crit" does not list "b64"');
  });
});

describe('issuer, audience and algorithms', () => {
  test.each([
    [{ iss: 'a' }, { issuer: 'a' }],
    [{ iss: 'b' }, { issuer: ['a', 'b'] }],
    [{ aud: 'a' }, { audience: 'a' }],
    [{ aud: ['x', 'b'] }, { audience: ['a', 'b'] }],
    [{}, { algorithms: ['RS256', 'HS256'] }],
  ])('%j holds for %j', async (claims, options) =>
    expect((await verify(hmacToken(claims), { secret, ...options })).payload).toBe(JSON.stringify(claims)),
  );

  test.each([
    [{}, { issuer: 'a' }, 'refused'],
    [{ iss: 'a/' }, { issuer: 'a' }, 'refused'],
    [{ iss: 'a' }, { issuer: 'abc' }, 'refused'],
    [{ iss: 'a' }, { issuer: '' }, 'refused'],
    [{ iss: ['a'] }, { issuer: 'a' }, 'refused'],
    [{ iss: 'b' }, { issuer: 'a', ignoreDates: true }, 'refused'],
    [{ aud: 'a b' }, { audience: 'a' }, 'refused'],
    [{ aud: [] }, { audience: 'a' }, 'refused'],
    [{ iss: 'a' }, { issuer: 'a', audience: 'a' }, 'refused'],
    [{}, { algorithms: ['HS512'] }, 'invalid-signature'],
  ])('%j fails for %j', (claims, options, code) =>
    expect(verify(hmacToken(claims), { secret, ...options })).rejects.toMatchObject({ code }),
  );

  test.each([
    { issuer: [] },
    { issuer: null },
    { audience: /a/ },
    { algorithms: 'HS256' },
    { algorithms: [] },
    { algorithms: ['none'] },
  ])('%o is misuse', (options) =>
    expect(verify(hmacToken({}), { secret, ...options })).rejects.toBeInstanceOf(TypeError),
  );
});

test.each(['ES256', 'ES384', 'ES512'])('an %s signature in DER form is named', async (alg) => {
  const { privateKey, publicKey } = PAIRS[alg];
  const input = `${segment({ alg })}.e30`;
  const signature = crypto.sign(`sha${alg.slice(2)}`, Buffer.from(input), privateKey);
  await expect(verify(`${input}.${segment(signature)}`, { key: pem(publicKey) })).rejects.toMatchObject(
    refusal('invalid-signature', /DER form/),
  );
});

test('a detached payload is named, and an empty one that was signed holds', async () => {
  const detached = hmacToken({}).replace('.e30.', '..');
  await expect(verify(detached, { secret })).rejects.toMatchObject(refusal('invalid-signature', /detached/));
  await expect(shownToken(detached)).rejects.toThrow('detached');
  expect((await factsOfToken(detached)).unreadableClaims).toMatch('detached');
  expect((await verify(hmacToken(''), { secret })).payload).toBe('');
});

describe('a token whose signature is missing or cut', () => {
  const SHAPES = [
    'TOKEN',
    'Bearer TOKEN\n',
    '{"token":"TOKEN"}',
    'TOKEN is what came',
    'at noon auth=TOKEN... came',
  ];

  test.each([
    ['HS256', hmacToken({ sub: 'ada' }), { secret }],
    ['ES256', nodeToken({ alg: 'ES256' }, undefined, { sub: 'ada' }), { key: pem(PAIRS.ES256.publicKey) }],
    ['RS256', nodeToken({ alg: 'RS256' }, undefined, { sub: 'ada' }), { key: pem(PAIRS.RS256.publicKey) }],
  ])('%s shows its claims, marked, and never verifies', async (alg, token, keys) => {
    const dot = token.lastIndexOf('.');
    for (const end of [0, 1, 2, 3, 4, 5, 22, -3, -2, -1].map((at) => (at < 0 ? token.length : dot) + at)) {
      const cut = token.slice(0, end);
      const fault = end > dot + 1 ? 'cut short' : 'missing';
      for (const input of SHAPES.map((shape) => shape.replace('TOKEN', cut))) {
        const { text, notes } = await shownToken(input);
        expect(text, input).toBe(`{"header":{"alg":"${alg}"},"payload":{"sub":"ada"}}\n`);
        expect(notes, input).toContain(`the signature is ${fault}`);
        await expect(openVerified(sourceOf(input), keys, () => {})).rejects.toMatchObject(
          refusal('invalid-signature', fault),
        );
      }
      expect((await unpack(cut)).items).toHaveLength(3);
      expect((await factsOfToken(cut)).signatureFault).toBe(fault);
    }
    expect((await shownToken(token)).notes).toMatch(/^the signature was not verified/);
  });

  test.each(['...', '.…', '.abc...xyz', '.***', '.<redacted>', '.[REDACTED]'])(
    'by %s is shown',
    async (rest) => {
      const { text, notes } = await shownToken(hmacToken({ a: 1 }).replace(/\.[^.]*$/, rest));
      expect([text, notes]).toEqual([
        expect.stringContaining('{"a":1}'),
        expect.stringMatching(/missing|cut short/),
      ]);
    },
  );

  test('is not shown when its claims are cut too', async () => {
    const token = hmacToken({ sub: 'ada', role: 'reader' });
    for (let end = token.indexOf('.') + 1; end < token.lastIndexOf('.'); end++)
      await expect(shownToken(token.slice(0, end))).rejects.toThrow('three segments');
    const zipped = hmacToken(deflateRawSync('{"sub":"ada"}'), { alg: 'HS256', zip: 'DEF' }).slice(0, -48);
    await expect(shownToken(zipped)).rejects.toMatchObject({ code: 'invalid-compression' });
    expect((await shownToken(zipped, { pick: 'payload' })).notes).toContain('may be cut short');
  });
});
