import { discard } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { JsonMinifier } from '../../json/minifier.js';
import type { Kernel } from '../../kernel/types.js';

/** Throws unless these bytes, which start at an offset in the input, are one JSON document. */
export function validateJson(bytes: Uint8Array, start: number, kernel?: Kernel): void {
  const scanner = new JsonMinifier(kernel);
  scanner.offset = start;
  try {
    scanner.push(bytes, discard);
    scanner.finish();
  } catch (error) {
    // The scanner's hint may name `--relaxed`, which belongs to encoding.
    const isRelaxable = error instanceof SextetError && error.choices?.[0].options.relaxed;
    throw isRelaxable
      ? Object.assign(error, { hint: 'only strict JSON is read for its Base64', choices: undefined })
      : error;
  }
}
