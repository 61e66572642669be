import assert from 'node:assert/strict';
import { AcceleratedDecoder, AcceleratedEncoder } from '../src/codecs/base64/accelerated.js';
import type { DecodeOptions } from '../src/codecs/base64/decoder.js';
import type { EncodeOptions } from '../src/codecs/base64/encoder.js';
import { decode, encode } from '../src/index.js';
import { FROM_UTF8, located } from '../src/text/locator.js';
import { checkPlace, KERNEL, outcomeOf, runChunks } from './outcome.js';
import type { Random } from './random.js';

const TOKENS = [...'=+/-_AQ \t\n\r\f\0Łé', '\r\n', '=='];

function byAtob(text: string): Buffer | undefined {
  if (/[+/]/.test(text) && /[-_]/.test(text)) return undefined;
  try {
    return Buffer.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), 'latin1');
  } catch {
    return undefined;
  }
}

export function fuzzBase64(random: Random): void {
  const bytes = random.oneIn(5) ? Buffer.alloc(random.length(), 'text ') : random.bytes(random.length());
  const written: EncodeOptions = {
    alphabet: random.pick(['base64', 'base64url']),
    padding: !random.oneIn(3),
    wrap: random.pick([0, 0, 64, 76, random.below(200)]),
    lineEnding: random.pick(['\n', '\r\n']),
  };
  const encoded = Buffer.from(encode(bytes, written));
  assert.deepEqual(Buffer.from(String(encoded), 'base64'), bytes);
  assert.deepEqual(runChunks(new AcceleratedEncoder(written, KERNEL), random.chunks(bytes)), {
    bytes: encoded,
  });

  const input = random.mutate(encoded, TOKENS);
  const options = random.pick<DecodeOptions>([
    {},
    {},
    { strict: true },
    { alphabet: 'base64' },
    { alphabet: 'base64url', strict: true },
  ]);
  const expected = runChunks(located(new AcceleratedDecoder(options, undefined)), [input]);
  checkPlace(expected, input);
  if (!options.strict && !options.alphabet)
    assert.deepEqual(expected.bytes, byAtob(input.toString('latin1')));
  assert.deepEqual(
    runChunks(
      located(new AcceleratedDecoder(options, KERNEL), FROM_UTF8, KERNEL?.advance),
      random.chunks(input),
    ),
    expected,
  );
  assert.deepEqual(
    outcomeOf(() => decode(String(input), options)),
    expected,
  );
}
