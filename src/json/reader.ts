import type { Coder } from '../core/coder.js';
import type { Kernel } from '../kernel/types.js';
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

/** JSON as a user saved it, to strict, minified UTF-8. Its errors are located. */
export function createJsonReader(options: JsonReaderOptions, kernel?: Kernel): Coder {
  const { relaxed, charset, fromString, maxSize } = options;
  const minifier: Coder = relaxed
    ? new RelaxedMinifier(() => input.origin, maxSize)
    : new JsonMinifier(kernel);
  const input: TextInput = new TextInput(minifier, { charset, fromString, advance: kernel?.advance });
  return input;
}
