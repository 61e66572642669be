import { expect, test } from 'vitest';
import { found, refusal } from '../support/unpacking.js';

const multipart = (boundary, ...parts) =>
  `Content-Type: multipart/mixed;\r\n boundary="${boundary}"\r\n\r\nA preamble.\r\n${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--\r\n`;
const part = (headers, body, encoding = 'base64') =>
  `${headers}\r\nContent-Transfer-Encoding: ${encoding}\r\n\r\n${body}`;
const mail = (body) => `From: a@example.com\r\nSubject: =?utf-8?B?w6k=?=\r\nMIME-Version: 1.0\r\n${body}`;

const BODY = part('Content-Type: text/plain; charset=utf-8', 'SGVsbG8=');
const FILE = part('Content-Type: application/octet-stream; name="a.bin"', 'aGk=');

test.each([
  ['quoted', 'Content-Disposition: attachment; filename="a \\"b\\".txt"', 'a "b".txt'],
  ['in the type', 'Content-Type: text/plain; name=a.txt', 'a.txt'],
  ['RFC 2047', 'Content-Disposition: inline; filename="=?UTF-8?B?w6kudHh0?="', 'é.txt'],
  [
    'RFC 2231',
    "Content-Disposition: attachment;\r\n filename*0*=iso-8859-1'fr'caf%E9;\r\n filename*1=.txt",
    'café.txt',
  ],
  ['raw UTF-8', 'Content-Disposition: attachment; filename="é.txt"', 'é.txt'],
])('reads a file name that is %s', async (_, headers, name) => {
  expect(await found(part(headers, 'aGk=\r\n'))).toMatchObject({
    envelope: 'mime',
    texts: ['hi'],
    items: [{ name }],
  });
});

test('finds the attachments at any depth, however they are encoded', async () => {
  const forwarded = `Content-Type: message/rfc822\r\n\r\n${mail(multipart('b', BODY, FILE))}`;
  const printable = part(
    'Content-Disposition: attachment; filename=q.txt',
    'caf=C3=\r\n=A9  \r\nb',
    'quoted-printable',
  );
  const plain = part(
    'Content-Disposition: attachment; filename=p.txt',
    'one\r\n--b-is-no-boundary\r\n',
    '7bit',
  );
  const { texts, items } = await found(mail(multipart('b-outer', BODY, forwarded, printable, plain)));
  expect(texts).toEqual(['hi', 'café\r\nb', 'one\r\n--b-is-no-boundary\r\n']);
  expect(items.map(({ key }) => key)).toEqual(['a.bin', 'q.txt', 'p.txt']);
});

test('the text of a mail with an attachment can be picked, and a note says so', async () => {
  const message = mail(multipart('b', BODY, FILE));
  expect(await found(message)).toMatchObject({ texts: ['hi'], notes: ['selection'] });
  expect((await found(message, { pick: '1' })).texts).toEqual(['Hello']);
});

test.each([
  ['a mail that is only a body', mail(BODY), 'Hello'],
  ['a mail with only an encoded subject', mail('\r\nPlain text.'), 'é'],
  ['a part copied with its boundaries', `--b\r\n${FILE}\r\n--b--\r\n`, 'hi'],
  ['a part that brought the next boundary along', `${FILE}\r\n--b_1--\r\n`, 'hi'],
  ['an mbox file', `From a@example.com Mon Jan  1 00:00:00 2024\n${mail(FILE).replaceAll('\r', '')}`, 'hi'],
])('reads %s', async (_, input, text) =>
  expect(await found(input)).toMatchObject({ envelope: 'mime', texts: [text] }),
);

test('damaged Base64 is placed and named, not skipped', async () => {
  expect(await refusal(mail(multipart('b', FILE.replace('aGk=', 'QUJD\r\naG*='))))).toMatch(
    /^invalid-character 13:3 in part "a.bin"/,
  );
});

test('a mail that is cut short says so', async () => {
  expect(await refusal(mail(multipart('b', FILE)).slice(0, -8))).toMatch(/^truncated /);
});

test('parts nest to 16 levels and no further', async () => {
  const nested = (depth) => (depth === 0 ? FILE : multipart(`level${depth}x`, nested(depth - 1)));
  expect((await found(nested(16))).texts).toEqual(['hi']);
  expect(await refusal(nested(17))).toMatch(/^too-deep /);
});

test("a list's footer is left out, with a note", async () => {
  expect(await found(part('Content-Type: text/plain', 'YWJj\r\n\r\n-- \r\nlist footer\r\n'))).toMatchObject({
    texts: ['abc'],
    notes: ['repair'],
  });
});

test('reads every message of an mbox file', async () => {
  const messages = [multipart('a', BODY, FILE), `${FILE}\r\n`, multipart('c', FILE)];
  const mbox = messages
    .map((body) => `From a@example.com Mon Jan  1 00:00:00 2024\r\n${mail(body)}`)
    .join('\r\n');
  expect((await found(mbox)).texts).toEqual(['hi', 'hi', 'hi']);
});

const attached = (name, body = 'aGk=', encoding = 'base64') =>
  part(`Content-Disposition: attachment; filename=${name}`, body, encoding);

test.each([
  ['base64;', 'aGk='],
  ['"Base64"', 'aGk='],
  ['(as sent) base-64', 'aGk='],
  ['8-bit', 'hi'],
  ['x-uuencode', 'begin 644 a\r\n":&D \r\n`\r\nend'],
])('reads the transfer encoding %s', async (encoding, body) =>
  expect((await found(mail(multipart('b', attached('a', body, encoding))))).texts).toEqual(['hi']),
);

test('an unknown transfer encoding is refused, and the other parts can be picked', async () => {
  const message = mail(multipart('b', attached('a', 'xx', 'x-yenc'), FILE));
  expect(await refusal(message)).toMatch(/^invalid-envelope .*unknown transfer encoding "x-yenc"/);
  expect((await found(message, { pick: 'a.bin' })).texts).toEqual(['hi']);
});

test('an attached mail is a file, and can be picked even if its own files are taken', async () => {
  const forwarded = (body) => `Content-Type: message/rfc822; name=fwd.eml\r\n\r\n${body}`;
  expect((await found(multipart('a', FILE, forwarded('To: b\r\n\r\nHi')))).texts).toEqual([
    'hi',
    'To: b\r\n\r\nHi',
  ]);
  const withFile = multipart('a', forwarded(FILE));
  expect(await found(withFile)).toMatchObject({ texts: ['hi'], notes: ['selection'] });
  expect((await found(withFile, { pick: 'fwd.eml' })).texts).toEqual([FILE]);
});

test("a digest's parts are messages", async () => {
  const digest = multipart('d', `\r\nFrom: b@example.com\r\n${FILE}`).replace('mixed', 'digest');
  expect((await found(mail(digest))).items).toMatchObject([{ key: 'a.bin' }]);
});

test('an outer boundary ends an inner mail that is cut short', async () => {
  const cut = `Content-Type: message/rfc822\r\n\r\n${multipart('in', '\r\ntext').replace('--in--\r\n', '')}`;
  expect(await found(multipart('out', cut, FILE))).toMatchObject({ texts: ['hi'], notes: ['caution'] });
});

test.each(["boundary*=us-ascii'en'b%2Dc", 'boundary*0=b; boundary*1="-c"'])('reads %s', async (parameter) =>
  expect((await found(multipart('b-c', FILE).replace('boundary="b-c"', parameter))).texts).toEqual(['hi']),
);

test.each([
  ['in windows-1252 words', attached('"=?windows-1252?Q?Ada=92s=80.txt?="'), 'Ada’s€.txt'],
  ['in raw windows-1252', Buffer.from(attached('"Ada\x92s.txt"'), 'latin1'), 'Ada’s.txt'],
  ['after a blank continuation', attached('a.txt').replace('; ', ';\r\n \r\n '), 'a.txt'],
])('reads a name %s', async (_, input, name) => expect((await found(input)).items).toMatchObject([{ name }]));

test('ISO-2022-JP words each end in ASCII', async () => {
  const word = (hex) => `=?iso-2022-jp?B?${Buffer.from(`1b2442${hex}1b2842`, 'hex').toString('base64')}?=`;
  expect((await found(`Subject: ${word('456c')}\r\n ${word('357e')}\r\n`)).texts).toEqual(['東京']);
});

test('a file name without quotes keeps a last character that ends in the byte 0xA0', async () => {
  const { items } = await found(part('Content-Disposition: attachment; filename=voilà', 'aGk='));
  expect(items).toMatchObject([{ name: 'voilà' }]);
});

const uuencoded = (lines) =>
  part('Content-Type: a/b; name=f', `begin 644 f\r\n${lines.join('\r\n')}\r\n\`\r\nend\r\n`, 'x-uuencode');

test.each([
  ['trimmed spaces', ['#80'], 'a\0\0'],
  ['a checksum after each line', ['#86)CX', '!80``X'], 'abca'],
])('reads uuencode with %s', async (_, lines, text) =>
  expect((await found(uuencoded(lines))).texts).toEqual([text]),
);

test.each([
  ['a line that is cut short', ['&86)C', '!80``'], /not as long/],
  ['two lines run together', ['#86)C#86)C'], /not as long/],
  ['a second file', ['#86)C', '`', 'end', 'begin 644 g', '#86)C'], /second uuencoded file/],
])('refuses uuencode with %s', async (_, lines, message) =>
  expect(await refusal(uuencoded(lines))).toMatch(message),
);
