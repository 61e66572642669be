import assert from 'node:assert/strict';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { NODE_INFLATER } from '../src/cli/node-inflater.js';
import { base64With } from '../src/codecs/base64/own-digits.js';
import type { DecoderOptions, EncoderOptions } from '../src/codecs/codec.js';
import { CODECS, codecNamed } from '../src/codecs/list.js';
import { resembledCodec } from '../src/codecs/resemblance.js';
import { located } from '../src/text/locator.js';
import { checkPlace, KERNEL, runChunks } from './outcome.js';
import type { Random } from './random.js';

const TOKENS = [...'=:,-z~%0aAU \t\n\r\0é', '\r\n', '0x', '\\x', '<~', '~>', '======', '!!!!!'];
const OWN_DIGITS = './ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

const TEXT_CODECS = CODECS.filter(({ writes }) => writes !== 'bytes');

export async function fuzzCodecs(random: Random): Promise<void> {
  const codec = random.oneIn(12) ? base64With(OWN_DIGITS) : await random.pick(TEXT_CODECS).load();
  const { name } = codec;
  const length = name === 'base58' ? random.below(200) : random.length() & (name === 'z85' ? ~3 : ~0);
  const bytes = random.bytes(length).fill(random.pick([0, 255]), 0, Math.min(length, random.below(9)));
  const written: EncoderOptions = {
    padding: !random.oneIn(4),
    wrap: random.pick([0, 0, 76, random.below(100)]),
    lineEnding: random.pick(['\n', '\r\n']),
  };
  const encoded = runChunks(codec.createEncoder(written), [bytes]).bytes;
  assert.ok(encoded);
  assert.deepEqual(
    runChunks(codec.createEncoder({ ...written, kernel: KERNEL }), random.chunks(bytes)).bytes,
    encoded,
  );
  assert.deepEqual(runChunks(codec.createDecoder({ kernel: KERNEL }), random.chunks(encoded)).bytes, bytes);

  const input = random.mutate(encoded, TOKENS);
  const mode = random.pick(['forgiving', 'forgiving', 'strict', 'garbage']);
  const decode = (chunks: Uint8Array[], { kernel }: DecoderOptions) => {
    const events: unknown[] = [];
    const record = (event: unknown): void => void events.push(event);
    const onGarbage = mode === 'garbage' ? record : undefined;
    const decoder = codec.createDecoder({ strict: mode === 'strict', note: record, onGarbage, kernel });
    return { outcome: runChunks(located(decoder), chunks), events };
  };
  const expected = decode([input], {});
  checkPlace(expected.outcome, input);
  assert.deepEqual(decode(random.chunks(input), { kernel: KERNEL }), expected);
  resembledCodec(String(input));

  // What a strict decoder takes is what the encoder writes. base64url may be padded, and percent has no strict form.
  if (mode !== 'strict' || !expected.outcome.bytes || name === 'base64url' || name === 'percent') return;
  const again = runChunks(codec.createEncoder({}), [expected.outcome.bytes]).bytes;
  assert.equal(String(again), String(input).replace(/[\r\n]/g, ''));
}

const COMPRESSORS = { gzip: gzipSync, zlib: deflateSync, deflate: deflateRawSync };

/** Node's zlib refuses some odd streams that fflate reads, but nothing that it reads may come out otherwise. */
export async function fuzzCompression(random: Random): Promise<void> {
  const name = random.pick(['gzip', 'zlib', 'deflate'] as const);
  const codec = await codecNamed(name).load();
  const bytes = Buffer.from(random.bytes(random.length()).map((byte) => byte & 7));
  const packed = COMPRESSORS[name](bytes, { level: random.pick([0, 1, 6]) });
  const input = random.mutate(packed, ['\0', '\x03\0']);
  const [portable, node] = [undefined, NODE_INFLATER].map((inflater) =>
    runChunks(codec.createDecoder({ inflater }), [input]),
  );
  if (node.bytes) assert.deepEqual(portable, node);
  if (input.equals(packed)) assert.deepEqual(node.bytes, bytes);
  // A checksum lets no other bytes through, though the whole member may have been repeated.
  if (portable.bytes && name === 'gzip') assert.deepEqual(portable.bytes.subarray(0, bytes.length), bytes);
}
