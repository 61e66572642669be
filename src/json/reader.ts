import type { Coder } from '../core/coder.js';
import type { Kernel } from '../kernel/types.js';
import type { Origin } from '../text/locator.js';
import { TextInput } from '../text/text-input.js';
import type { Charset } from '../text/unicode-forms.js';
import { JsonMinifier } from './minifier.js';
import { RelaxedMinifier } from './relaxed.js';

export interface JsonReaderOptions {
  readonly relaxed?: boolean;
  readonly charset?: Charset;
  readonly fromString?: boolean;
  readonly maxSize?: number;
}

/** UTF-8 to strict, minified JSON. `originOf` is asked once the input's charset is known. */
export function minifierFor(
  { relaxed, maxSize }: JsonReaderOptions,
  originOf: () => Origin,
  kernel?: Kernel,
): Coder {
  return relaxed ? new RelaxedMinifier(originOf, maxSize, kernel) : new JsonMinifier(kernel);
}

/** JSON as a user saved it, to strict, minified UTF-8. Its errors are located. */
export function createJsonReader(options: JsonReaderOptions, kernel?: Kernel): Coder {
  const { charset, fromString } = options;
  const minifier = minifierFor(options, () => input.origin, kernel);
  const input: TextInput = new TextInput(minifier, { charset, fromString, advance: kernel?.advance });
  return input;
}
