import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { isDeflateStream } from '../../src/identify/cut-short/deflate-blocks.js';
import { CutShortWatch } from '../../src/identify/cut-short/watch.js';
import { seededBytes } from '../support/coders.js';
import { sextet } from '../support/command.js';
import { png, streamedDocx, zip } from '../support/sample-files.js';

function isNoted(bytes, chunkLength = 98304) {
  const watch = new CutShortWatch();
  for (let at = 0; at < bytes.length; at += chunkLength) watch.push(bytes.subarray(at, at + chunkLength));
  const notes = [];
  watch.finish((note) => notes.push(note));
  return notes.length > 0;
}

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const prose = (length) => seededBytes(length).map((byte) => 97 + (byte % 23) * (byte & 1));
// A thumbnail with its own end marker, then a scan with an escaped byte, a restart and fill bytes.
const jpeg = Buffer.from('ffd8ffe10008ffd80000ffd9ffda0004000012ff0034ffd056ffffd9', 'hex');
const pdf = Buffer.from('%PDF-1.4\n1 0 obj\n<<>>\nendobj\nstartxref\n9\n%%EOF');

test.each([
  ['PNG', png()],
  ['JPEG', jpeg],
  ['PDF', pdf],
  ['ZIP', zipSync({ a: prose(300), b: prose(9) })],
  ['gzip', gzipSync(prose(900))],
  ['gzip with fixed codes', gzipSync(prose(900), { strategy: constants.Z_FIXED })],
  ['stored gzip', gzipSync(prose(90), { level: 0 })],
  ['empty gzip', gzipSync('')],
])('%s is noted wherever it is cut, and never when whole or padded', (_, file) => {
  for (const chunkLength of [1, 7, 4096]) {
    expect(isNoted(file, chunkLength)).toBe(false);
    expect(isNoted(joined(file, new Uint8Array(700)), chunkLength)).toBe(false);
    expect(isNoted(joined(file, '\r\n<!-- served in 3 ms -->'), chunkLength)).toBe(false);
  }
  const lengths = Array.from({ length: file.length - 8 }, (_, index) => index + 8);
  expect(lengths.filter((length) => !isNoted(file.subarray(0, length), 5))).toEqual([]);
});

test('an end that belongs to a part is not the end of the file', () => {
  expect(isNoted(joined(pdf, '\n2 0 obj\n<<'))).toBe(true);
  expect([isNoted(zip()), isNoted(zip().subarray(0, -30))]).toEqual([false, true]);
  const members = joined(gzipSync('one'), gzipSync('two'));
  expect([isNoted(members), isNoted(members.subarray(0, -9))]).toEqual([false, true]);
});

test.each([
  ['ZIP', () => streamedDocx()],
  ['gzip of text', () => gzipSync(prose(3_500_000), { level: 1 })],
  ['gzip of noise', () => gzipSync(seededBytes(1_500_000))],
  ['gzip of gzip', () => gzipSync(gzipSync(prose(3_500_000), { level: 1 }), { level: 0 })],
  ['gzip in many members', () => joined(...Array(200).fill(gzipSync(prose(20_000))))],
])('a large %s is judged by its end', (_, make) => {
  const file = make();
  expect(file.length).toBeGreaterThan(2 ** 20);
  expect([0, 3, 5000, 70_001].map((lost) => isNoted(file.subarray(0, file.length - lost)))).toEqual([
    false,
    true,
    true,
    true,
  ]);
});

test('decode gives the bytes, with the note', () => {
  const start = Buffer.from(png()).subarray(0, 60);
  expect(sextet(['decode'], start.toString('base64'))).toMatchObject({
    status: 0,
    bytes: start,
    stderr: 'sextet: note: the PNG image is cut short: its end is missing\n',
  });
});

test('a deflate stream is valid only whole, and only with codes that the format has', () => {
  const stream = deflateRawSync(prose(900));
  expect([stream, stream.subarray(0, -1), joined(stream, [0])].map(isDeflateStream)).toEqual([
    true,
    false,
    false,
  ]);
  // With fixed codes: the length symbol 286, and a length followed by the distance symbol 30.
  for (const hex of ['1b0300', '033e00']) expect(isDeflateStream(Buffer.from(hex, 'hex'))).toBe(false);
});
