import { byteString, matchAt } from '../../text/byte-string.js';
import { givesText, isComplete, peekBytes } from '../../values/digits.js';

/** The names that are written, which every shell takes. More are read. */
export const NEW_NAME = /^[A-Za-z_]\w{0,255}$/;
export const NAME_RULE = 'a name has letters, digits and _, and no digit first';

/** Lower case, upper case or camel case, with at most a short number at the end. */
const WORD = /^(?:[A-Z]*|[a-z]+|(?:[a-z]{2,}|[A-Z]{2,})?(?:[A-Z][a-z]+)+(?:[A-Z]{2,})?)\d{0,3}$/;

const LONGEST_WORDY_NAME = 64;

/**
 * Whether `name=` before `value` is an assignment, and not a padded piece of Base64 with more after it. `KEY=aGk=`
 * is an assignment. `YWI=Y2Q=` is not, because `YWI=` decodes to letters.
 */
export function isAssignedName(name: string, value?: string): boolean {
  const isPiece = name.length % 4 === 3 && isComplete(`${name}=`) && givesText(name);
  if (/^[A-Z_][A-Z\d_]*$/.test(name)) {
    const isLetters = isPiece && /^[A-Za-z]+$/.test(byteString(peekBytes(name)));
    return !isLetters || (value !== undefined && !/^[\w+/=-]+\s*$/.test(value));
  }
  const words = name.length > LONGEST_WORDY_NAME ? [] : name.split(/[_.~[\]-]|%[\dA-F]{2}/i);
  return words.length > 0 && words.every((word) => WORD.test(word)) && !isPiece;
}

/** Whether data follows an "=": not the line's end, and not more padding, however that is spelled. */
export function hasDataAt(text: string, offset: number): boolean {
  return !!matchAt(/(?!=|%(?:25)?3D|\\+u003D|&#)[!-~]/iy, text, offset);
}
