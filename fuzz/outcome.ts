import assert from 'node:assert/strict';
import { ByteCollector } from '../src/core/bytes.js';
import type { Coder } from '../src/core/coder.js';
import { SextetError } from '../src/core/errors.js';
import { loadKernel } from '../src/kernel/load.js';

export const KERNEL = loadKernel();
assert.ok(KERNEL, 'the kernel did not load');

/** A result or a refusal: the only two that are allowed. */
export type Outcome =
  { bytes: Buffer; error?: undefined } | { bytes?: undefined; error: Partial<SextetError> };

export function refusalOf(error: unknown): Outcome {
  if (!(error instanceof SextetError)) throw error;
  const { code, message, hint, offset, line, column } = error;
  assert.equal(offset === undefined, line === undefined, 'an error has all of its place or none');
  return { error: { code, message, hint, offset, line, column } };
}

export function outcomeOf(work: () => Uint8Array): Outcome {
  try {
    return { bytes: Buffer.from(work()) };
  } catch (error) {
    return refusalOf(error);
  }
}

export function runChunks(coder: Coder, chunks: readonly Uint8Array[]): Outcome {
  return outcomeOf(() => {
    const output = new ByteCollector();
    for (const chunk of chunks) coder.push(chunk, output.add);
    coder.finish(output.add);
    return output.view();
  });
}

/** The line and column must be those of the offset, worked out another way. For UTF-8 input. */
export function checkPlace({ error }: Outcome, input: Buffer): void {
  if (error?.offset === undefined || input.subarray(0, 2).some((byte) => byte === 0 || byte >= 0xef)) return;
  assert.ok(error.offset <= input.length, 'the offset lies in the input');
  const lines = input.toString('latin1', 0, error.offset).split(/\r\n?|\n/);
  assert.deepEqual(
    [error.line, error.column],
    [lines.length, lines[lines.length - 1].replace(/[\x80-\xbf]/g, '').length + 1],
  );
}
