import { createHash } from 'node:crypto';
import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { NODE_INFLATER } from '../../../src/cli/node-inflater.js';
import { PORTABLE_INFLATER } from '../../../src/codecs/compression/portable-inflater.js';
import { codecNamed } from '../../../src/codecs/list.js';
import { runWhole } from '../../../src/codecs/whole-coder.js';
import { outcomeOf, seededBytes } from '../../support/coders.js';

const COMPRESS = { gzip: zlib.gzipSync, zlib: zlib.deflateSync, deflate: zlib.deflateRawSync };
const compressible = (length) => Buffer.from(seededBytes(length, length).map((byte) => byte & 15));

describe.each([
  ['portable', PORTABLE_INFLATER],
  ["Node's", NODE_INFLATER],
])('the %s inflater', (_, inflater) => {
  async function undo(name, bytes, maxSize) {
    const decoder = (await codecNamed(name).load()).createDecoder({ inflater, maxSize });
    const { value, error } = outcomeOf(() => runWhole(decoder, bytes));
    return error?.code ?? Buffer.from(value).toString('hex');
  }

  test('says where a stream ends, whatever follows it', () => {
    for (const length of [0, 1, 100, 16_000, 16_300, 40_000]) {
      for (const level of [0, 6]) {
        const stream = zlib.deflateRawSync(compressible(length), { level });
        for (const rest of [0, 1, 4, 8, 9, 30, 9000].map((count) => seededBytes(count))) {
          const inflated = inflater.inflate(Buffer.concat([stream, rest]), {
            room: length,
            trailerLength: 4,
          });
          expect([inflated.length, compressible(length).equals(inflated.data)]).toEqual([
            stream.length,
            true,
          ]);
        }
      }
    }
  });

  test.each(Object.keys(COMPRESS))('refuses %s that is cut short, runs on or is too large', async (name) => {
    const data = compressible(300);
    const packed = COMPRESS[name](data);
    expect([await undo(name, packed, 300), await undo(name, packed, 299)]).toEqual([
      data.toString('hex'),
      'too-large',
    ]);
    const rests = [
      [1],
      [0, 0, 1],
      packed.subarray(-8),
      packed.subarray(-4),
      name === 'gzip' ? packed.subarray(0, 10) : packed,
    ];
    const damaged = [...packed.keys()]
      .map((length) => packed.subarray(0, length))
      .concat(rests.map((rest) => Buffer.from([...packed, ...rest])));
    for (const bytes of damaged) expect(await undo(name, bytes)).toBe('invalid-compression');
  });

  test.each([
    ['gzip', 8],
    ['zlib', 4],
  ])("checks each byte of %s's trailer", async (name, length) => {
    const packed = COMPRESS[name](compressible(300));
    for (let at = -length; at < 0; at++)
      expect(await undo(name, Uint8Array.from(packed).with(at, packed.at(at) ^ 1))).toBe(
        'invalid-compression',
      );
  });

  test('refuses a gzip whose data has turned to zeros', async () => {
    const start = Buffer.from('1f8b080000000000040305c18701000008022073fe', 'hex');
    expect(await undo('gzip', Buffer.concat([start, Buffer.alloc(300)]), 1000)).toBe('invalid-compression');
  });

  test('reads every member of gzip and its padding, within one limit', async () => {
    const file = Buffer.concat([
      zlib.gzipSync('ab'),
      zlib.gzipSync(''),
      zlib.gzipSync('cd'),
      Buffer.alloc(10_000),
    ]);
    expect([await undo('gzip', file, 4), await undo('gzip', file, 3)]).toEqual(['61626364', 'too-large']);
  });
});

test('gzip in parts makes the same checks', async () => {
  const sizeOf = async (...pieces) => {
    let size = 0;
    for await (const part of NODE_INFLATER.gunzipInParts(Buffer.concat(pieces))) size += part.length;
    return size;
  };
  const packed = zlib.gzipSync(compressible(1_500_000));
  expect(await sizeOf(packed, packed, Buffer.alloc(512))).toBe(3_000_000);
  await expect(sizeOf(packed.subarray(0, -1))).rejects.toThrow(/ends too soon/);
  await expect(sizeOf(packed.subarray(0, -8), Buffer.alloc(8))).rejects.toThrow(/checksum/);
  for (const rest of ['more', '\0\0more'])
    await expect(sizeOf(packed, Buffer.from(rest))).rejects.toThrow(/other bytes/);
});

// Users have stored these bytes, and compare them. The digests are of what the first release wrote.
test.each([
  ['gzip', 'd530dc429ca6dcb6'],
  ['zlib', '4a37466683c61400'],
  ['deflate', '10417eb0ba9a0e32'],
])('%s compresses as it always has', async (name, digest) => {
  const packed = runWhole((await codecNamed(name).load()).createEncoder({}), compressible(300_000));
  expect(createHash('sha256').update(packed).digest('hex').slice(0, 16)).toBe(digest);
});
