import { type ErrorCode, SextetError } from './errors.js';

/** A user's text for a message: in quotes, escaped, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}…` : text);
}

/** An error at an offset, which still lacks its line and column. */
export function fault(
  offset: number,
  message: string,
  hint: string,
  code: ErrorCode = 'invalid-envelope',
): SextetError {
  return new SextetError(code, message, { offset, hint });
}

export function cutShort(offset: number, message: string): SextetError {
  return fault(offset, message, 'the input may be cut short', 'truncated');
}

export function refused(message: string, hint?: string): SextetError {
  return new SextetError('refused', message, { hint });
}
