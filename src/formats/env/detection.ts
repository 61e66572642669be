import { lineEnd, matchAt, nextIndex } from '../../text/byte-string.js';
import { standsAlone } from '../../values/evidence.js';
import type { Head } from '../scan.js';
import { type Confidence, MARKED, NO, SHAPED } from '../types.js';
import { hasDataAt, isAssignedName } from './assignments.js';

/** A keyword of a shell, a Dockerfile or a Compose file. */
export const KEYWORD = String.raw`(?:export|declare -x|set|SET|readonly|local|env|ENV|arg|ARG|-e?|--env)[ \t]{1,80}|\$[eE][nN][vV]:`;
export const NAME = String.raw`[A-Za-z_][\w.-]{0,255}`;
export const ASSIGNMENT = new RegExp(
  String.raw`[ \t]{0,256}(${KEYWORD})?(${NAME})[ \t]{0,80}=[ \t]{0,80}`,
  'iy',
);

/** Lines looked at to tell a file of variables from padded pieces of Base64. */
const LINES_TO_JUDGE = 50;

/** Whether what matched as `NAME=` with no value is really Base64 that ends in padding. */
export function isPadding(text: string, [whole, , name]: RegExpExecArray, at: number): boolean {
  const rest = matchAt(/=?(?=\s|$)/y, text, at + whole.length)?.[0];
  return (
    rest !== undefined &&
    (rest === '=' || (!/^[A-Z\d_]+$/.test(name) && (standsAlone(`${name}=`) || !isAssignedName(name))))
  );
}

export function detectVariables({ text, start }: Head): Confidence {
  let hasComment = false;
  for (
    let at = start, line = 0;
    at < text.length && line < LINES_TO_JUDGE;
    at = nextIndex(/\S/g, text, lineEnd(text, at))
  ) {
    hasComment ||= text[at] === '#';
    if (text[at] === '#') continue;
    const assignment = matchAt(ASSIGNMENT, text, at);
    // Docker passes on a variable that is only named.
    if (!assignment && matchAt(/[A-Z]+_[A-Z\d_]+[ \t]*[\r\n]/y, text, at)) continue;
    if (!assignment) return NO;
    const [whole, keyword, name] = assignment;
    const valueStart = at + whole.length;
    if (isPadding(text, assignment, at) && (keyword || (hasComment && !text.startsWith('# Base64\n', start))))
      return NO;
    if (keyword) return MARKED;
    const value = text.slice(valueStart, Math.min(lineEnd(text, valueStart), valueStart + 4096));
    if (hasComment || /^["'`]/.test(value) || (hasDataAt(text, valueStart) && isAssignedName(name, value)))
      return SHAPED;
    line++;
  }
  return NO;
}
