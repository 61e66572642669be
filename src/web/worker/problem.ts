import { SextetError } from '../../core/errors.js';
import { OptionError } from '../../core/options.js';
import { excerptOf } from '../../text/locator.js';
import type { Problem } from '../protocol.js';

export function problemOf(error: unknown): Problem {
  if (error instanceof SextetError) {
    const { message, code, hint, choices, offset, line, column, step } = error;
    return { message, code, hint, choices, offset, line, column, step, excerpt: excerptOf(error) };
  }
  if (error instanceof OptionError) return { message: error.message, hint: error.hint, option: error.option };
  return { message: `unexpected failure: ${error instanceof Error ? error.message : String(error)}` };
}
