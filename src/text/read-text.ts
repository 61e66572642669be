import { passThrough, runCoder } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { checkOption, checkOptionsObject } from '../core/options.js';
import { charsetNamed } from './charsets.js';
import { type Bytes, toBytes } from './data.js';
import { TextInput } from './text-input.js';
import { UTF_8, utf16ByZeroBytes } from './unicode-forms.js';
import { decodeUtf8 } from './utf8.js';

export interface ReadTextOptions {
  /** A WHATWG label, such as `windows-1252` or `shift_jis`. A BOM overrules it. */
  readonly charset?: string;
}

/**
 * Bytes as text, without their BOM. Finds UTF-8 and UTF-16 by itself; a legacy charset is never guessed.
 *
 * @throws {SextetError} `invalid-text` at the first byte that the charset does not allow.
 */
export function readText(bytes: Bytes, options: ReadTextOptions = {}): string {
  checkOptionsObject(options);
  checkOption(typeof bytes !== 'string', 'input', 'bytes');
  const view = toBytes(bytes);
  const charset =
    options.charset === undefined ? (utf16ByZeroBytes(view) ?? UTF_8) : charsetNamed(options.charset);
  const input = new TextInput(passThrough, { charset });
  const text = runCoder(input, view);
  try {
    return decodeUtf8(text);
  } catch (error) {
    if (!(error instanceof SextetError) || error.offset === undefined) throw error;
    throw Object.assign(error, { offset: error.offset + input.origin.skipped });
  }
}
