import { SextetError } from '../../core/errors.js';
import { fault, quoted } from '../../core/wording.js';
import { lineEnd, trimmedEnd } from '../../text/byte-string.js';
import type { Change, Host } from './host.js';
import { lineEndingOf } from './surroundings.js';

const ENV_FILE = /(?:^|\.)env(?:rc)?$|^\.env\./i;

/** A variable's indent and keyword, its name, its equals sign, and its value if that is in quotes, closed or not. */
const VARIABLE =
  /^([ \t]*(?:(?:export|declare -x|set|readonly|ENV|ARG)[ \t]+)?)([A-Za-z_][\w.-]*)([ \t]*=(?:[ \t]+(?=[^\s#]))?)("[^"\\]*(?:\\[\s\S][^"\\]*)*"?|'[^']*'?)?.*/gm;

export function holdsVariables({ format, head }: Host): boolean {
  return format === 'env' || ENV_FILE.test(head.name ?? '');
}

/** The line that adds a variable after the others, written as the last one is; `undefined` if it is there already. */
export function variableAddition(text: string, name: string, digits: string): Change | undefined {
  // The last line of a wrapped value ends in "=" too.
  const variables = [...text.matchAll(VARIABLE)].filter(
    ([line, , other]) => other === name || !/^[A-Za-z\d]*[a-z][A-Za-z\d]*==?$/.test(line),
  );
  if (variables.some(([, , other]) => other === name)) return undefined;
  if (!/^[A-Za-z_]\w{0,255}$/.test(name))
    throw new SextetError('refused', `${quoted(name)} is not a variable name`, {
      hint: 'a name has letters, digits and _, and no digit first',
    });
  const contentEnd = trimmedEnd(text);
  if (text[contentEnd - 1] === '\\')
    throw new SextetError('refused', 'the last line ends in a backslash, so a new one would be part of it', {
      offset: contentEnd - 1,
      hint: 'finish that line first',
    });
  const last = variables.at(-1);
  const [, keyword = '', , equals = '=', value = ''] = last ?? [];
  const quote = value.slice(0, 1);
  if (last && quote && !value.slice(1).endsWith(quote))
    throw fault(
      last.index,
      "this variable's quote is never closed, so a new one would be part of it",
      'close it first',
      'refused',
    );
  const line = keyword + name + equals + quote + digits + quote;
  const at = contentEnd === 0 ? 0 : lineEnd(text, contentEnd);
  const ending = lineEndingOf({ before: ` ${text.slice(0, at)}`, after: text.slice(at) });
  return { start: at, end: at, text: at === 0 ? line + ending : ending + line };
}
