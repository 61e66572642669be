import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { pack } from '../../../src/envelope.js';
import { targetCharsetNamed } from '../../../src/text/charset-encoder.js';
import { bytesOf, runInChunks } from '../../support/coders.js';

test.each([
  ['utf-16le', 'Get-Date é€🙂'],
  ['utf-16be', 'é€🙂'],
  ['utf-8', 'é€🙂'],
  ['windows-1252', 'é€œ'],
  ['iso-8859-1', 'éÿ'],
  ['us-ascii', 'plain'],
  ['koi8-r', 'привет'],
  ['shift_jis', 'a日本語'],
  ['euc-kr', '한국어'],
  ['cp949', '똠'],
  ['gb2312', 'a中文，Ω'],
  ['gbk', '镕'],
  ['big5', '中文'],
  ['gb18030', '中文🙂'],
  ['iso-2022-jp', 'a日本語b語'],
])('%s agrees with iconv at every chunking', async (name, text) => {
  const expected = new Uint8Array(execFileSync('iconv', ['-f', 'utf-8', '-t', name], { input: text }));
  const encoder = (await targetCharsetNamed(name)).createEncoder(100);
  for (let size = 1; size <= bytesOf(text).length; size++)
    expect(runInChunks(encoder, bytesOf(text), size)).toEqual(expected);
});

test.each([
  ['Get-Date', { toCharset: 'utf-16le' }, 'RwBlAHQALQBEAGEAdABlAA=='],
  ['\ufeffé', { toCharset: 'utf16le', codec: 'hex' }, 'e900'],
  [Uint8Array.of(0x80), { charset: 'windows-1252', toCharset: 'utf-8', codec: 'hex' }, 'e282ac'],
  [Buffer.from('\ufeff€', 'utf16le'), { toCharset: 'cp1252', codec: 'hex' }, '80'],
  ['[ "é" ]', { json: true, toCharset: 'latin1', codec: 'hex' }, '5b22e9225d'],
  ['é', { toCharset: 'latin1', as: 'data-uri' }, 'data:text/plain;charset=iso-8859-1;base64,6Q=='],
])('pack converts %j with %j', async (data, options, expected) =>
  expect(await pack(data, options)).toBe(expected),
);

test.each([
  [
    'a€ő',
    { toCharset: 'windows-1252' },
    { line: 1, column: 3, offset: 2, message: 'windows-1252 has no "ő" (U+0151)' },
  ],
  ['é\n€', { toCharset: 'latin1' }, { line: 2, column: 1 }],
  ['aé', { toCharset: 'ascii' }, { column: 2 }],
  ['日🙂', { toCharset: 'iso-2022-jp' }, { column: 2 }],
  [`${'é\n'.repeat(50_000)}ő`, { toCharset: 'latin1' }, { line: 50_001, column: 1 }],
  ['[\n  "ő" ]', { relaxed: true, toCharset: 'latin1' }, { line: 2, column: 4 }],
  [Uint8Array.of(0x61, 0xe9, 0x61), { toCharset: 'utf-16le' }, { offset: 1 }],
  [Uint8Array.of(0x61, 0xc3), { toCharset: 'utf-16le' }, { offset: 1 }],
])('what the charset cannot hold is an error with its place (%#)', (data, options, error) =>
  expect(pack(data, options)).rejects.toMatchObject({ code: 'invalid-text', ...error }),
);

test.each(['klingon', 'replacement', 7])('%j is no charset', (toCharset) =>
  expect(pack('a', { toCharset })).rejects.toMatchObject({ option: 'toCharset' }),
);

test.each([
  ['gb2312', '镕'],
  ['GB_2312-80', 'ⅰ'],
  ['gb2312', '€'],
  ['euc-kr', '똠'],
])('%s lacks %s, which its Windows code page has', (toCharset, character) =>
  expect(pack(`a${character}`, { toCharset })).rejects.toThrow(`has no "${character}"`),
);
