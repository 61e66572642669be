import { deflateRawSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../src/envelope.js';
import { utf8 } from '../../src/text/utf8.js';
import { png } from '../support/sample-files.js';
import { found, refusal } from '../support/unpacking.js';

const PNG = Buffer.from(png()).toString('base64');
const segment = (text) => Buffer.from(text).toString('base64url');
const JWT = `${segment('{"alg":"HS256"}')}.${segment('{"id":9007199254740995}')}.${segment('sig')}`;
const JWT_TEXTS = ['{"alg":"HS256"}', '{"id":9007199254740995}', 'sig'];
const JWT_SHOWN = `{"header":${JWT_TEXTS[0]},"payload":${JWT_TEXTS[1]}}\n`;
const block = (label, body) => `-----BEGIN ${label}-----\n${body}\n-----END ${label}-----\n`;

test.each([
  ['data-uri', 'DATA:text/plain;BASE64,aGk%3D\n', ['hi']],
  ['data-uri', 'data:;base64,aGk=', ['hi']],
  ['data-uri', 'data:video/webm;codecs=vp9,opus;base64,aGk=', ['hi']],
  ['data-uri', 'data:text/plain;charset=utf-8,a,b%21;base64,c\n', ['a,b!;base64,c']],
  ['data-uri', 'data:,1+1 %zz', ['1+1 %zz']],
  ['data-uri', '"data:text/plain;base64,aGk=#page=2"', ['hi']],
  ['html', `<p>a</p><img alt=x src='data:;base64,aGk='><a href=data:;base64,b2s=>`, ['hi', 'ok']],
  ['html', '<img src="data:image/svg+xml,&lt;svg a=\'b\'/&gt;">', ["<svg a='b'/>"]],
  ['html', '<b style="background:url(&quot;data:;base64,aGk=&quot;)">', ['hi']],
  ['html', 'Here, data:;base64,aGk=', ['hi']],
  ['html', 'See ![a](data:text/plain;base64,aGk= "title").', ['hi']],
  ['css', '#a { background: URL( data:;base64,aGk= ), url("data:,\\"ok\\"") }', ['hi', '"ok"']],
  ['pem', '-----BEGIN CERTIFICATE-----\r\naGk=\r\n-----END CERTIFICATE-----\r\n', ['hi']],
  [
    'pem',
    `subject=CN = a\nissuer=CN = b\n${block('A', 'aGk=')}Bag Attributes\n${block('A', 'b2s=')}`,
    ['hi', 'ok'],
  ],
  ['pem', JSON.stringify(block('PRIVATE KEY', 'aGVs\nbG8=')), ['hello']],
  ['pem', block('A', 'aGVs\nbG8=').replaceAll('\n', ' '), ['hello']],
  ['pem', block('PGP MESSAGE', 'Version: 1\n\nQUJD\n=abcd'), ['ABC']],
  [
    'json',
    '{"name":"a.txt","sha":"3d21ec53a331a6f037a91c368710b99387d012c1","content":"aGVs\\nbG8=\\n","encoding":"base64"}',
    ['hello'],
  ],
  [
    'json',
    '{"user":"test","id":"550e8400-e29b-41d4-a716-446655440000","path":"/usr/local/share","a":{"b":["Pz8\\/aGk="]}}',
    ['???hi'],
  ],
  ['json', '{"data":"QUJD","type":"file"}', ['ABC']],
  ['json', '{"body":"QUJD","isBase64Encoded":true,"token":"b2s="}', ['ABC']],
  ['json', '{"image":"data:text\\/plain;base64,aGk="}', ['hi']],
  ['json', '["aGk=", "b2s="]', ['hi', 'ok']],
  ['env', 'KEY=aGk=', ['hi']],
  ['raw', 'YWI=Y2Q=', ['abcd']],
  ['html', 'logo: "data:;base64,aGk="\nname: a\n', ['hi']],
  ['env', '- KEY=', ['']],
  ['env', '# Base64\nQUE=aGk=\n', ['hi']],
  ['json', '{"content":"aGk="', ['hi']],
  ['env', 'A=aGk=\nwhat is this', ['hi']],
  ['text', 'docker run KEY=aGVsbG8=', ['hello']],
  ['env', `KEY="${block('A', 'aGk=')}${block('B', 'b2s=')}"`, ['hi', 'ok']],
  ['html', '<a href="data:,caf&eacute;">', ['café']],
  ['env', 'export my_key="aGk="; # a comment', ['hi']],
  ['env', "$env:Key = 'aGk='\r\n", ['hi']],
  [
    'env',
    '# settings\nEMPTY=\nHOST=localhost\nURL=https://a.example/?b=c&d\nPORT=5432\nTOKEN=aGk= # new\n',
    ['hi'],
  ],
  ['env', 'A=aGk=\nB=b2s=\n', ['hi', 'ok']],
  ['env', `KEY=${'QUJD'.repeat(19)}\naGk=\n`, [`${'ABC'.repeat(19)}hi`]],
  ['env', 'LOGO=data:;base64,aGk=', ['hi']],
  ['query', 'state=aGk', ['hi']],
  ['query', 'https://a.example/cb?code=200&state=Pj4+b2s%3D#top', ['>>>ok']],
  ['query', '?a=Pj4 b2s=', ['>>>ok']],
  ['query', 'https://a.example/#state=eyJhIjoxMjM0fQ&lang=en', ['{"a":1234}']],
  ['query', 'a=aGk%3D&amp;b=b2s%3D', ['hi', 'ok']],
  ['basic-auth', 'Authorization: Basic dTphOmI=\r\n', ['u:a:b']],
  ['basic-auth', '"basic dTpw"', ['u:p']],
  ['jwt', JWT, JWT_TEXTS],
  ['jwt', `Authorization: Bearer ${JWT}\n`, JWT_TEXTS],
  ['jwt', `${segment('{"alg":"none"}')}.e30.`, ['{"alg":"none"}', '{}', '']],
  [
    'json',
    '{"files":[{"content":"aGk="},{"content":"b2sh"},{"content":"aGVsbG8="}]}',
    ['hi', 'ok!', 'hello'],
  ],
  ['json', `{"token_type":"bearer","access_token":"${JWT}"}`, [JWT_SHOWN]],
  ['json', `{"token":"${JWT}","content":"aGk="}`, ['hi']],
  ['query', `https://a.example/cb#id_token=${JWT}&state=abc`, [JWT_SHOWN]],
  ['env', `TOKEN="Bearer ${JWT}"`, [JWT_SHOWN]],
  ['env', `KEY=${JSON.stringify(block('PRIVATE KEY', 'aGVs\nbG8='))}`, ['hello']],
  ['env', 'APP_NAME=Shop\nAPP_KEY=base64:aGk=', ['hi']],
  ['env', 'KEY=aGVsbG8g\nd29ybGQ=\n', ['hello world']],
  ['env', 'KEY=aGVsbG8gd29y\nbGQh\nEMPTY=', ['hello world!']],
  ['env', `HOST=a\nKEY=${'QUJD'.repeat(19)} \n  aGk= \n`, [`${'ABC'.repeat(19)}hi`]],
  ...['ENV', 'ARG', 'readonly', '-', '-e'].map((keyword) => ['env', `${keyword} KEY=aGVsbG8=`, ['hello']]),
  ['query', 'x=Pj4%20', ['>>>']],
  ['pem', encodeURIComponent(block('TRUSTED CERTIFICATE', 'Pj4+\naGk=')), ['>>>hi']],
  [
    'pem',
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nText\n${block('PGP SIGNATURE', '\nQUJD')}`,
    ['ABC'],
  ],
  ['html', '<img src="data:text/plain;base64,Pj4&#x2B;&#10;b2s&#61;#top">', ['>>>ok']],
  ['html', '<img src="data:image/svg&#x2B;xml;base64,PHN2Zy8+"><img src="data:,ok">', ['<svg/>', 'ok']],
  ['html', '<b style="background:url(&#39;data:text/plain,hi&#39;)">', ['hi']],
  ['html', '![][a] ![][b]\n\n[a]: <data:;base64,aGk=>\n[b]: data:;base64,b2s=', ['hi', 'ok']],
  ['html', '<img srcset="data:;base64,aGk, a.png 2x,\n data:;base64,b2s= 3x">', ['hi', 'ok']],
  ['css', 'a { background: url("data:;base64,aGVs\\\nbG8="), url("data:,o\\\nk") }', ['hello', 'ok']],
  ['mime', '"=?UTF-8?B?w6k=?=" <a@example.com>', ['"é" <a@example.com>']],
  ['k8s-secret', 'NAME: app\nMANIFEST:\n---\napiVersion: v1\nkind: Secret\ndata:\n  a: aGk=\n', ['hi']],
  ['mime', '=?UTF-8?B?ww==?= =?utf-8?b?qQ==?=', ['é']],
  ['mime', 'Subject: Re: =?ISO-8859-1?Q?caf=E9_?=\r\n =?koi8-r?B?zcnS?= !\r\n', ['Re: café мир !']],
])('finds %s in %j', async (envelope, input, texts) =>
  expect(await found(input)).toMatchObject({ envelope, texts }),
);

test.each([
  ['data:text/plain;base64', /^invalid-envelope 1:1 .*no comma/],
  ['\n data:;base64,aG*=', /^invalid-character 2:17 /],
  ['<img src="data:;base64,aGk=', /^truncated 1:10 /],
  ['<p>nothing</p>', /^not-found 1:1 /],
  ['-----BEGIN A-----\naGk=\n', /^truncated 1:1 .*no END/],
  ['-----BEGIN A-----\naGk=\n-----END B-----', /^invalid-envelope 3:1 /],
  [block('A', 'aGk=') + block('B', 'a*'), /^invalid-character 5:2 in block "B"/],
  ['{"é🙂":1,"encoding":"base64","content":"aGVs\\nb*"}', /^invalid-character 1:47 in field "\/content"/],
  ['{"content":"aGVsbG8gd29y', /^truncated 1:25 /],
  ['{"user":"test"}', /^not-found 1:1 .*--pick "\/user"/],
  ['# c\nKEY="aG*="', /^invalid-character 2:8 in variable "KEY"/],
  ['export KEY="aGk=', /^truncated 1:12 /],
  ['KEY="aGk="b2s=', /^invalid-envelope 1:11 .*closing quote/],
  ['?state=aG%2A', /^invalid-character 1:10 in parameter "state"/],
  [JWT.slice(0, 30), /^invalid-envelope 1:31 .*three segments/],
  [`${JWT}.a.b`, /^invalid-envelope 1:1 .*JWE/],
  ['data:,hi\ndata:,ok\n', /^ambiguous 2:1 .*--lines/],
  [block('A', 'aGk=') + block('B', 'b2s=').slice(1), /^invalid-envelope 6:1 .*no BEGIN/],
  [`{"type":"a","file":"${PNG.slice(0, 61)}"}`, /^truncated 1:81 in field "\/file"/],
  ['{"a":"b","user":"test"}', /--pick "\/user"/],
  [`\n${JWT}*`, /^invalid-character 2:58 in the signature/],
  ['kind: Secret\ndata:\n  a: {{ .Values.a | b64enc }}', /Helm template/],
  [Buffer.from('<a href="data:,caf\xe9">', 'latin1'), /^invalid-text 1:19 /],
  [Buffer.from('{"u":"data:,caf\xe9"}', 'latin1'), /^invalid-text 1:16 /],
  [Buffer.from('{"base64":"aG\xe9k"}', 'latin1'), /^invalid-character 1:14 in field "\/base64"/],
  ['{"kind":"Secret","stringData":{"a":"\\ud800"}}', /^invalid-text 1:36 /],
  ['kind: Secret\nstringData:\n  a: "\\ud800"', /^invalid-text 3:6 /],
  ['data%3A%3Bbase64%2CaG*k', /^invalid-character 1:22 /],
  ['=?klingon?B?aGk=?=', /^invalid-envelope 1:1 .*unknown charset/],
  ['a =?utf-8?B?aG*=?=', /^invalid-character 1:15 /],
])('refuses %j', async (input, pattern) => expect(await refusal(input)).toMatch(pattern));

test.each([
  [
    '{"password":"aHVudGVyMg==","user":"YWRtaW4=","db":"YXBw","port":"MTIz"}',
    /^left out the field "\/db", "\/port"/,
  ],
  [
    '[{"content":"aGk="},{"content":"abcd"}]',
    /^took the field "\/0\/content"; left out the field "\/1\/content"/,
  ],
  ['KEY_B64=aGk=\nOTHER=b2s=', /left out the variable "OTHER"/],
  ['eyJhIjoxfQ\neyJiIjoyfQ\n', /--lines/],
  ['PGh0bWw \n', /if it was a "\+".*--from query/],
  [`TOKEN=${JWT}`, /not verified/],
])('%j gets a note', async (input, pattern) =>
  expect((await unpack(input)).notes).toMatchObject([{ message: expect.stringMatching(pattern) }]),
);

test('a type is read through the escapes around it', async () => {
  const inputs = [
    '<img src="data:image/svg&#43;xml;base64,PHN2Zy8+">',
    '{"a":"data:image\\/svg\\u002Bxml;base64,PHN2Zy8+"}',
  ];
  for (const input of inputs)
    expect((await unpack(input)).items).toMatchObject([{ mediaType: 'image/svg+xml' }]);
});

describe('pick', () => {
  const chain = block('KEY', 'QQ==') + block('CERT', 'aGk=') + block('CERT', 'b2s=');

  test.each([
    [chain, 'KEY', 'A'],
    [chain, '3', 'ok'],
    [chain, 'CERT#1', 'hi'],
    ['{"a/b":{"~":["aGk=","b2s="]}}', '/a~1b/~0/1', 'ok'],
    ['{"user":"QUJD","x":"aGk="}', 'user', 'ABC'],
    ['A=QUJD\nB=aGk=\nC=*', 'A', 'ABC'],
    ['?a%20b=QUJD&c=aGk=', 'a b', 'ABC'],
    [JWT, 'payload', JWT_TEXTS[1]],
    ['["aGk=","b2s="]', '1', 'hi'],
    ['["aGk=","b2s="]', '/1', 'ok'],
    [JSON.stringify({ private_key: block('PRIVATE KEY', 'aGk=') }), 'private_key', 'hi'],
  ])('%#: %j', async (input, pick, text) => expect((await found(input, { pick })).texts).toEqual([text]));

  test('a key that several share, or none has, lists the keys', async () => {
    expect(await refusal(chain, { pick: 'CERT' })).toMatch(/^ambiguous .*CERT#1\n {2}CERT#2$/s);
    expect(await refusal(chain, { pick: 'CRL' })).toMatch(/^not-found .*KEY\n/s);
  });
});

test('keys that would fill the memory are refused, and one can still be picked', async () => {
  const key = 'k'.repeat(16_000);
  const withItems = (count) => JSON.stringify({ [key]: Array(count).fill('aGk=') });
  expect((await found(withItems(1000))).texts).toHaveLength(1000);
  expect(await refusal(withItems(1100))).toMatch(/^too-large .*16 MiB/);
  expect((await found(withItems(40_000), { pick: `/${key}/39999` })).texts).toEqual(['hi']);
});

test('from overrules what would be found', async () => {
  expect((await found('QUE=QUE=', { from: 'raw' })).texts).toEqual(['AAAA']);
  expect((await found('aGk=b2s=', { from: 'env' })).texts).toEqual(['ok']);
  expect((await found('PGh0bWw \n', { from: 'query' })).texts).toEqual(['<html>']);
  expect((await found('dTpw', { from: 'basic-auth' })).texts).toEqual(['u:p']);
  expect((await found('{"a":"aGVs\\nbG8="}', { from: 'json', strict: true })).texts).toEqual(['hello']);
});

test('an item has a name, a safe file name and a media type', async () => {
  const { items } = await unpack(
    `<a download="../a&amp;b.png" href="data:image/png;base64,${PNG}"></a><img src="data:;base64,${PNG}">`,
  );
  expect(items).toMatchObject([
    { key: '1', name: '../a&b.png', fileName: 'a&b.png', mediaType: 'image/png' },
    { key: '2', name: undefined, fileName: 'decoded-2.png', mediaType: 'image/png' },
  ]);
});

test('a declared type that the bytes contradict is noted', async () => {
  expect((await found(`data:image/jpeg;base64,${PNG}`)).notes).toEqual(['type-mismatch']);
  expect((await found(`data:image/png;base64,${PNG}`)).notes).toEqual([]);
});

test.each([
  ['a Helm release', btoa(gzipSync('{"a":1}').toString('base64')), /base64, then gzip/],
  [
    'a CloudWatch record',
    JSON.stringify({ awslogs: { data: gzipSync('{"a":1}').toString('base64') } }),
    /gzip/,
  ],
  [
    'a SAML redirect',
    `https://a.example/sso?SAMLRequest=${encodeURIComponent(deflateRawSync('{"a":1}').toString('base64'))}`,
    /deflate/,
  ],
])('deep peels %s', async (_, input, layers) => {
  const { items, notes } = await unpack(input, { deep: true });
  expect(String(Buffer.from(items[0].bytes))).toBe('{"a":1}');
  expect(notes).toContainEqual({ code: 'layers', message: expect.stringMatching(layers) });
});

describe('the last line of a value in a JSON array', () => {
  const text = 'The quick brown fox jumps over the lazy dog and ';
  const line = Buffer.from(text).toString('base64');
  const array = (last) => JSON.stringify({ data: [line, line, last] });

  test.each([
    ['QUJD\r\n', 'ABC'],
    ['QQ==QUJD', 'AABC'],
  ])('is read to its end: %j', async (last, ending) =>
    expect((await found(array(last))).texts).toEqual([text + text + ending]),
  );

  test('is refused for a stray character near its end', async () =>
    expect(await refusal(array('QUJD,,REVG'))).toMatch(/^invalid-character 1:149 /));
});

test.each([
  ['a: "data:,<a b=\\"c\\"/>\\u00e9"', '<a b="c"/>é'],
  ["a: 'data:,<a b=''c''/>\\'", "<a b='c'/>\\"],
  ['a: "data:,<a\n    b/>"', '<a b/>'],
  ["a: data:,<a\r\n    b='c'/>", "<a b='c'/>"],
  ['a: >-\n  data:, <a\n  b="c"/>\n', ' <a b="c"/>'],
  ['a:\n  b: |\n    data:,<a\n     b/>\n', '<a b/>'],
  ['<a href=data:,voilà>x</a>', 'voilà'],
  ['[a]: data:,voilà\n', 'voilà'],
])('a data URI that is not Base64 is read as its document spells it: %j', async (input, text) =>
  expect((await found(input)).texts).toEqual([text]),
);

test('--pick takes a value that a long text would pass over as a word', async () => {
  const text = `${'So far, so good.\n'.repeat(300)}then token=${'abcd'.repeat(16)} came\n`;
  const { items } = await unpack(text, { pick: 'token' });
  expect(items.map(({ bytes }) => Buffer.from(bytes).toString('base64'))).toEqual(['abcd'.repeat(16)]);
});

test('backslashes in a quoted variable that holds a plain data URI are kept, with a note', async () => {
  expect(await found('A="data:,<a b=\\"c\\"/>"\n')).toMatchObject({
    texts: ['<a b=\\"c\\"/>'],
    notes: ['caution'],
  });
  expect(await found('A="data:,<a/>"\n')).toMatchObject({ texts: ['<a/>'], notes: [] });
});

test.each([500, 513, 1100, 5000, 200_000])(
  'a quoted data URI may have a gap of %i characters',
  async (length) => {
    const gap = `\n${' '.repeat(length)}`;
    for (const digits of [`aGVs${gap}bG8h`, `aGVsbG8h${gap}`])
      expect(await found(`<img src="data:;base64,${digits}">`)).toMatchObject({
        texts: ['hello!'],
        notes: [],
      });
  },
);

test('a last line that reads as a word is left out, and a note names the other reading', async () => {
  const line = '# wqjkH+LokZVoYBofSG/32+UePbro+g6Vuo0fzRWXAQgwnX4TwI1rApjawOeLaZ/r\n';
  const { items, notes } = await unpack(`A log.\n${line.repeat(4)}# rmna\n`);
  expect([items[0].bytes.length, notes[0].message]).toEqual([
    192,
    expect.stringContaining('go on with "# rmna"'),
  ]);
});

test('a random base64url parameter that reads like a name with a short tail is taken whole', async () => {
  const digits = 'w08XnIGOsOczEmp2Nlo_1atY';
  const { items, notes } = await unpack(`q=${digits}`);
  expect([Buffer.from(items[0].bytes).toString('base64url'), notes]).toEqual([digits, []]);
});

test('a first line of random bytes between braces is not taken for JSON of its own', async () => {
  const digits =
    'ew7PzTGZGa/m2xCg/XI6gjy31EC4ktrDUORCM113KMw0dC/7WFktnumUgOTf867tlId7Z/bfnJ9d&#13;\n  HMmMIhqw26OlNOXdnqob5cp4rta82r8RU2oRYAelFbE0uuy8ZftVzvxRKKnRFGfW3Ztc8Wpsl6K2&#13;\n  SIwxOWbfovIQ';
  const { items } = await unpack(`<doc><item>${digits}</item></doc>`);
  expect(items.map(({ bytes }) => bytes.length)).toEqual([123]);
});

test('a data URI is followed across the lines that a notebook keeps a text in', async () => {
  const source = ['<img src="data:text/plain;base64,aGVsbG8g\n', 'd29ybGQ=">\n', 'end'];
  expect((await found(JSON.stringify({ source }, null, 1))).items).toMatchObject([
    { key: '/source', bytes: utf8('hello world') },
  ]);
});

test("a plain data URI in a JSON string loses the string's escapes, and a bad one is refused", async () => {
  expect((await found('{"a":"data:text/plain,caf\\u00e9"}')).texts).toEqual(['café']);
  expect(await refusal('{"a":"data:text/plain,caf\\q"}')).toMatch(
    /^invalid-json 1:23 .*an escape that JSON does not allow/,
  );
});

test('a value is read at the deepest level of JSON, and refused below it', async () => {
  const nested = (depth) => `${'['.repeat(depth)}"aGVsbG8gd29ybGQ="${']'.repeat(depth)}`;
  expect((await found(nested(1024))).texts).toEqual(['hello world']);
  expect(await refusal(nested(1025))).toMatch(/^too-deep 1:1025 .*1,024 levels/);
});

describe.each([
  ['YAML', 'v: aGVsbG8gd29ybGQ=\n'],
  ['a Secret', 'kind: Secret\ndata:\n  v: aGVsbG8gd29ybGQ=\n'],
])('%s may have 128 levels, and no more', (_, start) => {
  test.each([
    [
      'mappings',
      (depth) => `${Array.from({ length: depth }, (_, at) => `${' '.repeat(at)}k:`).join('\n')} x`,
    ],
    ['sequences', (depth) => `k:\n${'- '.repeat(depth - 1)}x`],
    ['brackets', (depth) => `k: ${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}`],
  ])('of %s', async (_, nested) => {
    expect((await found(`${start}${nested(128)}\n`, { from: 'yaml' })).texts).toEqual(['hello world']);
    expect(await refusal(`${start}${nested(129)}\n`, { from: 'yaml' })).toMatch(/^too-deep .*128 levels/);
  });
});

test('XML keeps its paths after elements that are too deep to have their own', async () => {
  const deep = `${'<n>'.repeat(130)}<k>aGVsbG8gd29ybGQ=</k>${'</n>'.repeat(129)}`;
  expect(
    (await found(`<?xml version="1.0"?>${deep}<z>Z29vZGJ5ZSB3b3JsZA==</z></n>`)).items.map(({ key }) => key),
  ).toEqual(['/n'.repeat(128), '/n/z']);
});

test.each([
  ['begin 644 a.txt\n%:&5L;&\\`\n', /^truncated 8:1 .*no "end" line/],
  ['%:&5L;&\\`\n`\nend\n', /^invalid-envelope 6:1 .*no "begin" line/],
  ['begin 644 a.txt\n%:&5l;&\\`\n`\nend\n', /^invalid-character 7:5 .*not uuencode/],
])('a damaged uuencoded part is refused: %j', async (body, pattern) => {
  const headers =
    'Content-Type: text/plain\nContent-Transfer-Encoding: x-uuencode\nSubject: a\nFrom: a@b.test\n';
  expect(await refusal(`${headers}\n${body}`)).toMatch(pattern);
});
