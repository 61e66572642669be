import { describe, expect, test } from 'vitest';
import { safeFileName } from '../../src/identify/file-name.js';
import { identify, typesDisagree } from '../../src/identify/identify.js';
import { bytesOf, seededBytes } from '../support/coders.js';
import { docx, epub, ipynb, png, pptx, streamedDocx, xlsx, zip } from '../support/sample-files.js';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const signed = (hex) => Buffer.concat([Buffer.from(hex, 'hex'), Buffer.alloc(64)]);

function identifyStart(content, name) {
  const bytes = typeof content === 'string' ? bytesOf(content) : content;
  return identify(bytes.subarray(0, 2 ** 20), { name, isWhole: bytes.length <= 2 ** 20 });
}

test.each([
  [`${OFFICE}.wordprocessingml.document`, docx()],
  [`${OFFICE}.wordprocessingml.document`, streamedDocx()],
  [`${OFFICE}.spreadsheetml.sheet`, xlsx()],
  [`${OFFICE}.presentationml.presentation`, pptx()],
  ['application/epub+zip', epub()],
  ['application/zip', zip()],
  ['application/pdf', '%PDF-1.4\n1 0 obj\n<<>>\nendobj\n'],
  ['application/pdf', Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1')],
  ['image/png', png()],
  ['image/jpeg', signed('ffd8ffe000104a464946')],
  ['image/webp', signed('52494646000000005745425056503820')],
  ['font/woff2', signed('774f463200010000')],
  ['font/ttf', signed('0001000000')],
  ['application/pkix-cert', signed('3082030030820200a003020102')],
  ['image/svg+xml', '<?xml version="1.0"?>\n<!-- a <b> -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n<svg/>'],
  ['application/docbook+xml', '<article xmlns="http://docbook.org/ns/docbook"/>'],
  ['application/docbook+xml', '<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "a.dtd"><book/>'],
  ['text/html', '<!doctype html><title>a</title>'],
  ['application/xml', '<?xml version="1.0"?><a/>'],
  ['application/json', ' {"a": [1]}'],
  ['application/json', `[${'1,'.repeat(600_000)}1]`],
  ['application/x-ipynb+json', ipynb()],
  ...['', 'hello', 'BMW and MZ', 'ID3 tags', '[not json]', '# A', '<3', '42'].map((text) => [
    'text/plain',
    text,
  ]),
  ['text/plain', Buffer.from('\ufeffhello', 'utf16le')],
  ['text/plain', Buffer.from('un café noir', 'latin1')],
  ['application/octet-stream', seededBytes(999)],
  ...['BMW;Größe;Preis\r\n', 'MZ Motorräder', 'ID3 étiquettes', 'GIF animé'].map((text) => [
    'text/plain',
    Buffer.from(text.repeat(9), 'latin1'),
  ]),
  ['image/svg+xml', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><svg>é</svg>', 'latin1')],
  ['text/vcard', Buffer.from('BEGIN:VCARD\nFN:René\n', 'latin1')],
  ['text/html', Buffer.from(`<html>${'\xcf\xf0\xe8'.repeat(9)}`, 'latin1')],
  ['text/plain', Buffer.from('\xcf\xf0\xe8\xe2\xe5\xf2 '.repeat(30), 'latin1')],
  ...[
    '0001',
    '000001',
    '00000100',
    '0001000000000000',
    '424d01',
    '4d5a01',
    'fffb01',
    '780101',
    'ff'.repeat(200),
  ].map((hex) => ['application/octet-stream', Buffer.from(hex, 'hex')]),
  ['application/wasm', Buffer.from('0061736d01000000', 'hex')],
  ['image/bmp', signed('424d3a0000000000000036000000280000')],
])('with no name, %s (%#)', async (mediaType, content) =>
  expect((await identifyStart(content)).mediaType).toBe(mediaType),
);

test.each([
  ['a.css', 'a {}', 'text/css'],
  ['a.json', '1', 'application/json'],
  ['a.ipynb', '{}', 'application/x-ipynb+json'],
  ['A.MD', '# A', 'text/markdown'],
  ['a.adoc', '= A', 'text/asciidoc'],
  ['a.textile', 'h1. A', 'text/x-textile'],
  ['a.rst', 'A\n=', 'text/x-rst'],
  ['a.dbk', '<book/>', 'application/docbook+xml'],
  ['a.xml', '<book xmlns="http://docbook.org/ns/docbook"/>', 'application/docbook+xml'],
  ['a.csv', Buffer.from('93fa967b2c8cea', 'hex'), 'text/csv'],
  ['a.text', 'a', 'text/plain'],
  ['a.txt', '{"a": 1}', 'text/plain'],
  ['a.ts', 'let a;', 'text/x-typescript'],
  ['a.ics', 'BEGIN:VCALENDAR', 'text/calendar'],
  ['a.png', 'not found', 'text/plain'],
  ['a.jpg', png(), 'image/png'],
  ['a.pdf', zip(), 'application/zip'],
  ['a.doc', signed('d0cf11e0a1b11ae1'), 'application/msword'],
])('%s (%#)', async (name, content, mediaType) =>
  expect((await identifyStart(content, name)).mediaType).toBe(mediaType),
);

test.each([
  ['image/jpeg', png(), true],
  ['text/plain', png(), true],
  ['image/png', 'hello', true],
  ['image/png', zip(), true],
  ['IMAGE/PNG; a=b', png(), false],
  ['image/jpg', signed('ffd8ffe0'), false],
  ['application/font-woff2', signed('774f463200010000'), false],
  ['application/octet-stream', png(), false],
  ['video/x-msvideo', signed('524946460000000041564920'), false],
  ['audio/x-wav', signed('524946460000000041564920'), true],
  ['application/vnd.rar', signed('526172211a0700'), false],
  ['application/x-compressed-tar', signed('1f8b08'), false],
  ['application/vnd.microsoft.portable-executable', signed('4d5a'), false],
  ['video/mp4', signed('000000146674797071742020'), false],
  ['image/x-ms-bmp', signed('424d3a0000000000000036000000280000'), false],
  ['application/x-zip-compressed', docx(), false],
  ['application/java-archive', zip(), false],
  ['text/plain', '{"a": 1}', false],
  ['application/x-custom', seededBytes(99), false],
])('declared as %s (%#)', async (declared, content, disagrees) => {
  expect(typesDisagree(declared, await identifyStart(content))).toBe(disagrees);
});

describe('safeFileName', () => {
  test.each([
    ['é 🙂.txt', 'é 🙂.txt'],
    ['.env', '.env'],
    ['../../etc/passwd', 'passwd'],
    ['C:\\Windows\\a.dll', 'a.dll'],
    ['C:a:stream', 'C_a_stream'],
    ['a\r\n\u202eb', 'a___b'],
    ['nul.txt', '_nul.txt'],
    [`${'é'.repeat(999)}.pdf`, `${'é'.repeat(125)}.pdf`],
    ...['', '.', '..', '.. ', 'a/'].map((name) => [name, undefined]),
  ])('%j', (name, expected) => expect(safeFileName(name)).toBe(expected));
});

test('no random key of up to 64 bytes has a file type', async () => {
  // Every start of two bytes that the tables know, and so all that chance would hit.
  const starts = [
    '424d',
    '0b77',
    '7801',
    '4d5a',
    '2521',
    '1fa0',
    '1f9d',
    'c771',
    '60ea',
    'ff0a',
    'fff1',
    'fffb',
    'ffe4',
  ];
  for (const start of starts)
    for (const length of [14, 30, 62]) {
      const key = Buffer.concat([Buffer.from(start, 'hex'), seededBytes(length)]);
      expect([start, (await identifyStart(key)).isCertain]).toEqual([start, false]);
    }
});
