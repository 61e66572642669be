import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../../fuzz/transport.js';
import { ByteCollector } from '../../src/core/bytes.js';
import { unpack } from '../../src/envelope.js';
import { sourceOf } from '../../src/jobs/feed.js';
import { findValues } from '../../src/jobs/find/find-job.js';
import { seededBytes } from '../support/coders.js';

// What the scanners take for one value, for several, and for none.

async function listed(input, notes = []) {
  const values = [];
  for await (const { key, write } of findValues(sourceOf(input), {}, ({ message }) => notes.push(message))) {
    const bytes = new ByteCollector();
    await write(bytes.add);
    values.push([key, Buffer.from(bytes.view()).toString('base64')]);
  }
  return values;
}

const random = (length, seed) => Buffer.from(seededBytes(length, seed)).toString('base64');
const BLOB = random(200, 3);
const UNPADDED = random(114, 4);
const joined = (width, joint, digits = BLOB) => linesOf(digits, width).join(joint);

/** Text of this size is not taken for a paste, in which more is looked at. */
const PROSE = 'Nothing to see on this line.\n'.repeat(200);

describe.each([
  ['in a paste', ''],
  ['in a longer text', PROSE],
])('%s', (_, after) => {
  test.each([
    ['an indent', `Key\n\n    ${joined(64, '\n    ')}\n`],
    ['a comment', `// ${joined(76, '\n// ')}\n`],
    ['a block comment', `/*\n * ${joined(64, '\n * ')}\n */\n`],
    ['a diff', `@@ -1 +1 @@\n+${joined(76, '\n+')}\n`],
    ['an unusual width', `Key\n\n${joined(44, '\n')}\n`],
    ['a fold', `X-Signature: v=1; b=${BLOB.slice(0, 50)}\n ${joined(71, '\n ', BLOB.slice(50))}\n`],
    ['escaped breaks', `Got "${joined(64, '\\n').replaceAll('/', '\\/').replaceAll('+', '\\u002B')}"\n`],
    ['those escaped twice', `Got "${joined(64, '\\\\n').replaceAll('/', '\\\\/')}"\n`],
    ['percent-escapes', `Got ?a=${encodeURIComponent(joined(64, '\r\n'))}&b=1\n`],
    ['those escaped twice', `Got ?a=${encodeURIComponent(encodeURIComponent(BLOB))}\n`],
    ['references', `Got <a>${joined(76, '&#xA;')}</a>\n`],
    ['those escaped twice', `Got &lt;a&gt;${joined(76, '&amp;#xA;')}&lt;/a&gt;\n`],
    ['an array in code', `Lines = [\n  '${joined(64, "',\n  '")}',\n]\n`],
    ['literals with an operator', `String s = "${joined(33, '"\n    + "')}";\n`],
    ['literals side by side', `Data = (b"${joined(45, '"\n        b"')}")\n`],
    ['literals that are appended', `Let s = "${joined(50, '";\ns += "')}";\n`],
    ["psql's marks under a rule", `  encode\n${'-'.repeat(78)}\n ${joined(76, '+\n ')}\n(1 row)\n`],
    ["psql's Unicode marks", ` ${joined(76, '↵\n ')}\n`],
    ['a cell between others', ` 7 | ${joined(76, '+| x\n   | ')} | \n`],
    ["MySQL's box", `+${'-'.repeat(78)}+\n| b |\n+${'-'.repeat(78)}+\n| ${joined(76, '\n')} |\n`],
    ['a comment that touches', `//${joined(64, '\n//')}\n`],
    ['a doc comment', `/// ${joined(64, '\n/// ')}\n`],
    ["Visual Basic's comment", `' ${joined(64, "\n' ")}\n`],
    ["a service's name", `api-1  | ${joined(76, '\napi-1  | ')}\n`],
    [
      'times',
      linesOf(BLOB, 76)
        .map((line, at) => `2026-01-05T08:00:0${at}Z ${line}\n`)
        .join(''),
    ],
    ['a level', `08:00:01 INFO ${joined(64, '\n08:00:02 INFO ')}\n`],
    ['syslog', `Jan  5 08:00:01 gate app[7]: ${joined(76, '\nJan  5 08:00:01 gate app[7]: ')}\n`],
    [
      'a backslash after lines of any length',
      `Key=${BLOB.slice(0, 30)}\\\n  ${joined(90, '\\\n  ', BLOB.slice(30))}\n`,
    ],
    ['a joined array of any lengths', `Let s = ['${BLOB.slice(0, 30)}',\n '${BLOB.slice(30)}'].join('');\n`],
    ['blank lines', `Key\n\n${joined(76, '\n\n')}\n`],
    ['literals in mixed quotes', `Let s = "${BLOB.slice(0, 90)}" +\n '${BLOB.slice(90)}';\n`],
    ["PowerShell's backtick", `$s = '${joined(64, "' + `\n '")}'\n`],
    ['empty comments', `Let s = "${joined(64, '" + //\n "')}";\n`],
    [
      'literals cut across the lines in them',
      `Data = (b'${linesOf(joined(76, '\n'), 70).join("'\0 b'").replaceAll('\n', '\\n').replaceAll('\0', '\n')}')\n`,
    ],
    ["a block in psql's marks", ` -----BEGIN X-----   +\n ${joined(64, '+\n ')}   +\n -----END X-----\n`],
    ['a block in a log', `db | -----BEGIN X-----\ndb | ${joined(64, '\ndb | ')}\ndb | -----END X-----\n`],
    ['spaces, as in a zone file', `Zone 3600 IN DNSKEY 257 3 8 ${joined(56, ' ')}\n`],
  ])('joins across %s', async (_, input) =>
    expect((await listed(input + after)).map(([, value]) => value)).toEqual([BLOB]),
  );

  test.each([
    ['an array that is joined', (lines) => `Let s = ['${lines.join("',\n '")}'].join('');\n`],
    ['a call that joins', (lines) => `Let s = concat!(\n "${lines.join('",\n "')}");\n`],
  ])('joins full lines in %s', async (_, write) =>
    expect(await listed(write(linesOf(random(144, 2), 64)) + after)).toMatchObject([
      [expect.any(String), random(144, 2)],
    ]),
  );

  test.each([
    ['keys in a log', [random(48, 1), random(48, 2), random(48, 3)], '\n08:00:01 '],
    ['padded values on neighbouring lines', [random(32, 1), random(32, 2), random(20, 3)], '\n'],
    ['unpadded keys of one length', [random(24, 5), random(24, 6), random(24, 7)], '\n'],
    ['unpadded values of other lengths', [random(81, 8), random(45, 9)], '\n'],
    ['whole JSON of a usual width', [btoa(`{"a":"${'x'.repeat(40)}"}`), btoa('{"b":"a second one"}')], '\n'],
    ['padded values back to back', [random(40, 1), random(50, 2)], ''],
    ['values in a list', [random(24, 5), random(48, 6)], ','],
  ])('keeps apart %s', async (_, values, between) =>
    expect((await listed(`Values\n\n${values.join(between)}\n\n${after}`)).map(([, value]) => value)).toEqual(
      values,
    ),
  );

  test.each([
    ['a key', '\nname: depot'],
    ['a word', '\ndone'],
    ['a variable', '\nDEBUG_LEVEL="high"'],
    ['a checksum', '\n=x7Qm'],
    ['a digest', ` ${'9f86d081'.repeat(5)}`],
  ])('leaves out %s after an unpadded block', async (_, rest) =>
    expect(await listed(`Key\n\n${joined(76, '\n', UNPADDED)}${rest}\n${after}`)).toEqual([['1', UNPADDED]]),
  );

  test.each([
    'InternalFrameTitlePaneMaximizeButtonWindowNotFocusedState getHTTP2ServerPushURLsForXMLHttpRequest',
    '_ZNSt3__112basic_stringIcNS_11char_traitsIcEENS_9allocatorIcEEE6appendEPKcm',
    '/usr/lib/x86_64-linux-gnu/qt5/plugins/platformthemes C:/Users/Ada/AppData/Local/Microsoft/WindowsApps',
    'https://docs.example.test/document/d/1x7QmZk3F9fWp2u8RzLq0TkVb4NcYh6JdSg5EaRt-Kwo/edit',
    'E3B0C44298FC1C149AFBF4C8996FB92427AE41E4649B934CA495991B7852B855 6F9619FF-8B86-D011-B42D-00C04FC964FF',
    'Donaudampfschifffahrtsgesellschaft, or INCOMPREHENSIBILITIES and CONTENT_SECURITY_POLICY_REPORT_ONLY',
    'function(){if(typeof globalThis.Window=="function")t.color.ansi16m=uu(),e.innerHTML=n}',
    `>chr1\n${joined(60, '\n', 'ACGTTGCAAAAATCGGATCCNNNNGATTACA'.repeat(8))}`,
    `>sp|P1\n${joined(60, '\n', 'MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVV'.repeat(3))}`,
    `${'/'.repeat(76)}\n${'/'.repeat(76)}`,
    'table = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="',
    'use strict;\nNet::DBus::Reactor->main;',
    '## Basic HTTP authentication',
  ])('finds nothing in %j', async (input) => expect(await listed(`${input}\n${after}`)).toEqual([]));
});

test.each([
  ['JSON', `{"a/b":[{"c":"${BLOB}"}]}`, '/a~1b/0/c'],
  ['a string in JSON', `{"log":"sent body=${BLOB} today"}`, '/log'],
  [
    'an array of lines',
    JSON.stringify({ o: { 'image/png': linesOf(BLOB, 76).map((line) => `${line}\n`) } }),
    '/o/image~1png',
  ],
  ['YAML', `a:\n- b: |\n    ${joined(64, '\n    ')}\n  c: 1\n`, '/a/0/b'],
  ['a Secret', `kind: Secret\ndata:\n  k: ${BLOB}\n`, 'k'],
  ['XML', `<r><!-- <x> --><e/><w:b>${BLOB}</w:b></r>`, '/r/w:b'],
  ['an attribute', `<r><e a="1" b='${BLOB}'/></r>`, '/r/e/@b'],
  ['a log', `10:00:01 POST sig=${BLOB} ok`, 'sig'],
  ['broken JSON', `{"a": 1,, "sig": "${BLOB}"}`, 'sig'],
  [
    'quoted-printable HTML',
    `Content-Transfer-Encoding: quoted-printable\n\n${joined(70, '=\n', `<img src="data:;base64,${BLOB}">`).replace(/=(?!\n)/g, '=3D')}`,
    'src',
  ],
])('the key in %s', async (_, input, key) => expect(await listed(input)).toEqual([[key, BLOB]]));

test('takes trailing bits, and declared values that look plain', async () => {
  const values = await listed(`a: !!binary AAAAAAAAAPA/\nb: ${random(31, 1).replace(/.==$/, 'R==')}\n`);
  expect(values.map(([key]) => key)).toEqual(['/a', '/b']);
});

test('a declared value that does not decode gets a note, and the search goes on', async () => {
  const notes = [];
  expect(await listed(`a: !!binary QU*D\nb: <YOUR-KEY>\nc: SGVs...\nd: ${BLOB}\n`, notes)).toEqual([
    ['/d', BLOB],
  ]);
  expect(notes).toEqual([expect.stringMatching(/^1:15: in field "\/a", "\*" is not Base64/)]);
});

test('a declared element is found however short it is', async () => {
  const input = `<r>${'<p>Nothing to see.</p>\n'.repeat(300)}<a encoding="base64">YWRh</a><b dt:dt="bin.base64">\n AAAA\n</b></r>`;
  expect(await listed(input)).toEqual([
    ['/r/a', 'YWRh'],
    ['/r/b', 'AAAA'],
  ]);
});

test('a file that needs no padding does not swallow the next variable', async () => {
  const gzip = gzipSync('x'.repeat(40)).toString('base64');
  expect(await listed(`a=${gzip}\nb=${random(20, 1)}\n`)).toEqual([
    ['a', gzip],
    ['b', random(20, 1)],
  ]);
});

test('an empty property of a vCard does not take the name on the next line', async () => {
  const notes = [];
  expect([await listed('BEGIN:VCARD\nPHOTO;ENCODING=b:\nNOTE:a\nEND:VCARD\n', notes), notes]).toEqual([
    [],
    [],
  ]);
});

test('plain Base64 whose first line is cut anywhere is one value', async () =>
  expect(await listed(`${BLOB.slice(0, 21)}\n${joined(40, '\n', BLOB.slice(21))}\n`)).toEqual([['1', BLOB]]));

test.each([
  ['a data URI that is not Base64', `data:image/svg+xml,<svg><image href="data:;base64,${BLOB}"/></svg>`],
  ['a paste with the same label before a word', `See ?lang=en now\nSee ?lang=${BLOB}\n`],
  ['text that starts as a data URI does', `data:x\nbody=${BLOB}\n`],
  ['text after a quote that is never closed', `"data:x, and\nbody=${BLOB}\n`],
  ['a text with the same label before words', `See ?lang=e//n for more\n${PROSE}See ?lang=${BLOB}\n`],
])('--pick takes the key of a value in %s', async (_, input) => {
  const [[key, value]] = await listed(input);
  const { items } = await unpack(input, { pick: key });
  expect([value, ...items.map(({ bytes }) => Buffer.from(bytes).toString('base64'))]).toEqual([BLOB, BLOB]);
});

test('a label is taken before the JSON Pointer that it could be short for', async () => {
  const { items } = await unpack(`{"w": "${UNPADDED}"}\nthen w=${BLOB}\n`, { pick: 'w' });
  expect(Buffer.from(items[0].bytes).toString('base64')).toBe(BLOB);
});
