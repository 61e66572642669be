import { isValid } from '../codecs/base64/decode.js';
import { matchAt } from './input-text.js';
import { decodesToText } from './likeness.js';

/** Lower case, upper case or camel case, with at most a short number at the end. */
const WORD = /^(?:[A-Z]*|[a-z]+|(?:[a-z]{2,}|[A-Z]{2,})?(?:[A-Z][a-z]+)+(?:[A-Z]{2,})?)\d{0,3}$/;

const LONGEST_WORDY_NAME = 64;

/**
 * Whether `name=` followed by data is an assignment, rather than Base64 with more after its padding. An
 * upper-case name always is. Another must read as words, and must not itself be the Base64 of some text.
 */
export function isAssignedName(name: string): boolean {
  if (/^[A-Z_][A-Z\d_]*$/.test(name)) return true;
  if (
    name.length > LONGEST_WORDY_NAME ||
    !name.split(/[_.~[\]-]|%[\dA-F]{2}/i).every((word) => WORD.test(word))
  )
    return false;
  return !(isValid(`${name}=`, { strict: true }) && decodesToText(name));
}

/** Whether data follows an "=": not the line's end, and not more padding, however that is spelled. */
export function hasDataAt(text: string, offset: number): boolean {
  return !!matchAt(/(?!=|%(?:25)?3D|\\+u003D|&#)[!-~]/iy, text, offset);
}
