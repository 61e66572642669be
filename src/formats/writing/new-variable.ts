import { fault, quoted, refused } from '../../core/wording.js';
import { lineEnd, nextIndex, trimmedEnd } from '../../text/byte-string.js';
import { NAME_RULE, NEW_NAME } from '../env/assignments.js';
import type { Addition, Host } from './host.js';
import { lineEndingOf } from './surroundings.js';

const ENV_FILE = /(?:^|\.)env(?:rc)?$|^\.env\./i;

const KEYWORD = String.raw`(?:export|declare -x|set|readonly|ENV|ARG)[ \t]+|\$env:`;
const QUOTED = String.raw`"[^"\\]*(?:\\[\s\S][^"\\]*)*"?|'[^']*'?`;

/** A variable's indent and keyword, name and equals sign, its value if that is in quotes, and the rest of its line. */
const VARIABLE = new RegExp(
  String.raw`^([ \t]*(?:${KEYWORD})?)([A-Za-z_][\w.-]*)([ \t]*=(?:[ \t]+(?=[^\s#]))?)(${QUOTED})?(.*)`,
  'gm',
);

/** The last line of a wrapped value, which ends in "=" too. */
const PADDED_LINE = /^[A-Z\d]*[a-z][A-Za-z\d]*==?$/;

/** Neither a comment, nor a name alone, nor a line of a wrapped value. */
const OTHER_LINE = /^(?![ \t]*(?:#.*|[\w+/=-]*[ \t]*)$)./gm;

export function holdsVariables({ format, head }: Host): boolean {
  return format === 'env' || ENV_FILE.test(head.name ?? '');
}

function assigns([, , first, , , rest]: RegExpExecArray, name: string): boolean {
  return first === name || rest.replace(/\s#.*/, '').includes(` ${name}=`);
}

/** Throws unless a line that is put last would be a variable, and count. */
function checkEnding(text: string, last: RegExpExecArray | undefined, isNamed: boolean): void {
  const refuse = (offset: number, reason: string, hint: string): never => {
    throw fault(offset, `no variable can be added, because ${reason}`, hint, 'refused');
  };
  const end = trimmedEnd(text);
  if (text[end - 1] === '\\') refuse(end - 1, 'the last line ends in a backslash', 'finish that line first');
  const value = last?.[4];
  if (value && !value.slice(1).endsWith(value[0]))
    refuse(last.index, 'this quote is never closed', 'close it first');
  // In a script, the end may be too late, or never be reached.
  const other = nextIndex(OTHER_LINE, text, last ? last.index + last[0].length : 0);
  if (!isNamed && other < text.length)
    refuse(other, 'the file does not end with its variables', 'write NAME= where it belongs, and set that');
}

/** The line that adds a variable after the others, written as the last one is. */
export function variableAddition(text: string, fileName: string, name: string, digits: string): Addition {
  const variables = [...text.matchAll(VARIABLE)].filter(
    ([line, , first]) => first === name || !PADDED_LINE.test(line),
  );
  const same = variables.filter((variable) => assigns(variable, name));
  // Its place tells it from an old value in a comment.
  if (same.length === 1)
    return { existing: { start: same[0].index, end: same[0].index + same[0][0].length } };
  if (same.length > 1) return {};
  if (!NEW_NAME.test(name)) throw refused(`${quoted(name)} is not a variable name`, NAME_RULE);
  const last = variables.at(-1);
  checkEnding(text, last, ENV_FILE.test(fileName));
  const [, keyword = '', , equals = '=', value = ''] = last ?? [];
  const quote = value.slice(0, 1);
  const line = keyword + name + equals + quote + digits + quote;
  const at = trimmedEnd(text) === 0 ? 0 : lineEnd(text, trimmedEnd(text));
  const ending = lineEndingOf({ before: ` ${text.slice(0, at)}`, after: text.slice(at) });
  return { change: { start: at, end: at, text: at === 0 ? line + ending : ending + line } };
}
