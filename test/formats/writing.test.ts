import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import PostalMime from 'postal-mime';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { pack, unpack } from '../../src/envelope.js';
import { FORMATS } from '../../src/formats/list.js';
import { seededBytes } from '../support/coders.js';
import { docx, png } from '../support/sample-files.js';

const PROPERTY = { seed: 2397, numRuns: 300 };

const AWKWARD = [
  '"',
  "'",
  '\r\n',
  '<',
  '>',
  '&',
  '$(x)',
  '`',
  '🙂',
  'é',
  ' ',
  '\\',
  ';',
  '%41',
  '=?utf-8?B?aGk=?=',
  'data:,x',
  '-----BEGIN A-----',
  'a',
  '.png',
  'url(',
];
const anyName = fc.oneof(
  fc.array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 12 }).map((parts) => parts.join('')),
  fc.string({ unit: 'binary', minLength: 1 }),
);
const anyBytes = fc.oneof(
  fc.uint8Array({ maxLength: 5 }),
  fc.uint8Array({ size: 'medium' }),
  fc.string().map((text) => new TextEncoder().encode(text)),
);

/** The names that each envelope allows. */
const NAMES = {
  env: fc.oneof(
    fc.stringMatching(/^[A-Za-z_]\w{0,8}$/),
    fc.constantFrom('KEY', 'QQ', 'aGk', 'key', 'export', 'set', 'Basic'),
  ),
  query: fc.oneof(
    anyName,
    fc.stringMatching(/^[\w-]{1,8}$/),
    fc.constantFrom('KEY', 'aGk', 'abc', 'data', 'ey'),
  ),
  pem: fc.stringMatching(/^[!-,.-~]([- ]?[!-,.-~]){0,12}$/),
  'k8s-secret': fc.stringMatching(/^[a-z\d]([a-z\d-]{0,5}[a-z\d])?$/),
};

async function notesOf(data, options) {
  const notes = [];
  await pack(data, { ...options, onNote: ({ message }) => notes.push(message) });
  return notes.join('\n');
}

test.each(FORMATS.filter(({ writer }) => writer).map(({ name }) => name))(
  'unpack(pack(x)) is x for %s',
  async (as) => {
    const property = fc.asyncProperty(anyBytes, NAMES[as] ?? anyName, async (given, name) => {
      const bytes = as === 'basic-auth' ? Uint8Array.of(...given, 0x3a) : given;
      const { items } = await unpack(
        await pack(bytes, { as, name, field: as === 'k8s-secret' ? 'key' : undefined }),
      );
      expect(items.map((item) => item.bytes)).toEqual([bytes]);
      if (as === 'json') expect(items[0].name).toBe(name);
    });
    await fc.assert(property, PROPERTY);
  },
);

test.each([
  [{ as: 'data-uri' }, 'hi', 'data:text/plain;base64,aGk='],
  [{ as: 'data-uri' }, 'é', 'data:text/plain;charset=utf-8;base64,w6k='],
  [{ as: 'data-uri', name: 'a.md' }, '# A', 'data:text/markdown;base64,IyBB'],
  [{ as: 'data-uri', json: true }, ' 1 ', 'data:application/json;base64,MQ=='],
  [
    { as: 'data-uri', type: 'video/webm; codecs="vp9,opus"' },
    'hi',
    'data:video/webm;codecs=%22vp9%2Copus%22;base64,aGk=',
  ],
  [
    { as: 'html', name: '<"a">.txt' },
    'hi',
    '<a download="&#60;&#34;a&#34;&#62;.txt" href="data:text/plain;base64,aGk=">&#60;&#34;a&#34;&#62;.txt</a>',
  ],
  [
    { as: 'html', type: 'image/gif', name: 'a.gif' },
    'hi',
    '<img src="data:image/gif;base64,aGk=" alt="a.gif">',
  ],
  [{ as: 'css' }, 'hi', 'url("data:text/plain;base64,aGk=")'],
  [
    { as: 'mime', name: 'é.txt' },
    'hi',
    "Content-Type: text/plain\r\nContent-Transfer-Encoding: base64\r\nContent-Disposition: attachment; filename*=UTF-8''%C3%A9.txt\r\n\r\naGk=\r\n",
  ],
  [
    { as: 'pem', name: 'A B' },
    'x'.repeat(49),
    `-----BEGIN A B-----\n${'eHh4'.repeat(16)}\neA==\n-----END A B-----\n`,
  ],
  [
    { as: 'json', name: 'a.txt', field: 'data' },
    'hi',
    '{"name":"a.txt","content_type":"text/plain","encoding":"base64","data":"aGk="}\n',
  ],
  [
    { as: 'k8s-secret', name: 'db', field: 'pw', namespace: 'prod' },
    'hi',
    'apiVersion: v1\nkind: Secret\nmetadata:\n  name: db\n  namespace: prod\ntype: Opaque\ndata:\n  pw: aGk=\n',
  ],
  [{ as: 'env', name: 'KEY' }, 'hi', 'KEY=aGk=\n'],
  [{ as: 'env', name: 'KEY' }, '', '# Base64\nKEY=\n'],
  [{ as: 'query', name: 'state' }, '???>', 'state=Pz8_Pg'],
  [{ as: 'query', name: 'a&b=c' }, 'hi', 'a%26b%3Dc=aGk'],
  [{ as: 'basic-auth' }, 'u:a:b', 'Authorization: Basic dTphOmI='],
])('%j', async (options, data, expected) => expect(await pack(data, options)).toBe(expected));

describe('refuses what the destination would refuse', () => {
  const secret = { as: 'k8s-secret', name: 'db', field: 'key' };

  test.each([
    ...['data-uri', 'html', 'css', 'mime', 'pem', 'basic-auth'].map((as) => [
      { as, name: 'A', alphabet: 'base64url' },
      /base64url/,
    ]),
    [{ ...secret, alphabet: 'base64url' }, /base64url/],
    [{ ...secret, padding: false }, /padding/],
    [{ ...secret, name: 'DB' }, /name for a Secret/],
    [{ ...secret, name: 'a..b' }, /name for a Secret/],
    [{ ...secret, name: 'a'.repeat(254) }, /name for a Secret/],
    [{ ...secret, name: undefined }, /needs a name/],
    [{ ...secret, namespace: 'a.b' }, /namespace/],
    ...['a b', '..a', '.', 'é', 'a\nb: c', 'k'.repeat(254)].map((field) => [
      { ...secret, field },
      /valid key/,
    ]),
    [{ ...secret, field: undefined }, /needs a key/],
    ...['A;B', '1A', '$(x)', 'A\nB'].map((name) => [{ as: 'env', name }, /variable name/]),
    ...['A\nB', 'A--B', ' A', 'É'].map((name) => [{ as: 'pem', name }, /label/]),
    ...['text/plain\r\nBcc: a', 'image/png"><b', 'a/b,c', 'png', 'a/b#c'].map((type) => [
      { as: 'html', type },
      /media type/,
    ]),
    [{ as: 'mime', type: 'message/rfc822' }, /forbids/],
    [{ as: 'mime', wrap: 100 }, /76/],
    [{ as: 'data-uri', wrap: 76 }, /one line/],
    [{ as: 'json', field: 'name' }, /already has/],
    [{ as: 'css', namespace: 'a' }, /no use/],
    [{ as: 'jwt' }, /only read/],
  ])('%j', async (options, message) => {
    const error = await pack('u:p', options).catch((thrown) => thrown);
    expect([error instanceof TypeError, error.message]).toEqual([true, expect.stringMatching(message)]);
  });

  test('credentials with no colon', () =>
    expect(pack('token', { as: 'basic-auth' })).rejects.toMatchObject({ code: 'refused' }));

  test("a Secret's data past 1 MiB, over all of its keys", async () => {
    const keys = (extra) =>
      ['a', 'b'].map((name, index) => ({ name, data: new Uint8Array(2 ** 19 + index * extra) }));
    expect(Object.keys(parse(await pack(keys(0), { as: 'k8s-secret', name: 'db' })).data)).toEqual([
      'a',
      'b',
    ]);
    await expect(pack(keys(1), { as: 'k8s-secret', name: 'db' })).rejects.toMatchObject({
      code: 'too-large',
    });
  });
});

test.each([
  ['a newline', 'pw\r\n', { as: 'k8s-secret', name: 'db', field: 'pw' }, /newline/],
  ['no newline', 'pw', { as: 'k8s-secret', name: 'db', field: 'pw' }, /^$/],
  ['UTF-16', Buffer.from('u:pw', 'utf16le'), { as: 'basic-auth' }, /UTF-16/],
  ['a control character', 'u:p\tw', { as: 'basic-auth' }, /RFC 7617/],
  ['a BOM', '\ufeffu:pw', { as: 'basic-auth' }, /byte-order mark/],
  ['the longest variable', new Uint8Array(98_301), { as: 'env', name: 'AB' }, /^$/],
  ['a variable too long', new Uint8Array(98_301), { as: 'env', name: 'ABC' }, /128 KiB/],
  ['a long query', new Uint8Array(6144), { as: 'query', name: 'state' }, /8 KiB/],
  ['a long header', `u:${'p'.repeat(6144)}`, { as: 'basic-auth' }, /8 KiB/],
])('notes %s', async (_, data, options, pattern) => expect(await notesOf(data, options)).toMatch(pattern));

describe('independent readers agree', () => {
  test.each([
    [png(), 'image/png'],
    [docx(), 'application/vnd.openxmlformats-officedocument.wordprocessingml.document'],
    [new TextEncoder().encode('é'), 'text/plain;charset=utf-8'],
    [seededBytes(1_500_000), 'application/octet-stream'],
  ])('fetch reads a data URI (%#)', async (bytes, type) => {
    const response = await fetch(await pack(bytes, { as: 'data-uri' }));
    expect(response.headers.get('content-type')).toBe(type);
    expect(Buffer.from(await response.arrayBuffer()).equals(bytes)).toBe(true);
  });

  test('postal-mime reads a MIME part, and finds no header but its three', async () => {
    // That library decodes encoded words even inside an RFC 2231 name, trims the name, and blanks its line breaks.
    const names = anyName.filter(
      (name) => !name.includes('=?') && name === name.trim() && !name.includes('\ufeff'),
    );
    const property = fc.asyncProperty(anyBytes, names, async (bytes, name) => {
      const part = await pack(bytes, { as: 'mime', name });
      const { attachments, headers } = await PostalMime.parse(part);
      expect([attachments[0].filename, new Uint8Array(attachments[0].content), headers.length]).toEqual([
        name.replace(/[\r\n]+/g, ' '),
        bytes,
        3,
      ]);
      expect(
        part.split('\r\n').filter((line) => line.length > 78 && !line.startsWith('Content-Type')),
      ).toEqual([]);
    });
    await fc.assert(property, PROPERTY);
  });

  test.each(['1234', 'true', 'null', 'NULL', '1e10', 'e100', '0x1F', '+123', '0o17', '', 'aGk='])(
    'yaml reads the value %j as a string',
    async (value) => {
      const word = value.toLowerCase().replace(/[+=]/, '') || 'no';
      const manifest = await pack(Buffer.from(value, 'base64'), {
        as: 'k8s-secret',
        name: word,
        field: word,
      });
      for (const version of ['1.1', '1.2']) {
        const { metadata, data } = Object.fromEntries(parse(manifest, { version, mapAsMap: true }));
        expect([metadata.get('name'), ...data]).toEqual([word, [word, value]]);
      }
    },
  );

  test.each([seededBytes(0), seededBytes(999), Uint8Array.of(0xfb, 0xff)])(
    'sh reads a variable (%#)',
    async (bytes) => {
      const script = `${await pack(bytes, { as: 'env', name: 'KEY' })}printf %s "\${KEY?}"`;
      expect(String(execFileSync('sh', ['-c', script]))).toBe(Buffer.from(bytes).toString('base64'));
    },
  );

  test('URLSearchParams reads a parameter', async () => {
    const property = fc.asyncProperty(anyBytes, anyName, async (bytes, name) => {
      expect([...new URLSearchParams(await pack(bytes, { as: 'query', name }))]).toEqual([
        [name, Buffer.from(bytes).toString('base64url')],
      ]);
    });
    await fc.assert(property, PROPERTY);
  });
});

test('a name with a lone surrogate is misuse', () =>
  expect(pack([{ name: '\ud800', data: 'a' }], { as: 'mime' })).rejects.toThrow(TypeError));
