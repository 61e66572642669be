import type { Note } from '../../core/notes.js';
import { cutShort, fault, quoted } from '../../core/wording.js';
import { detached, lineEnd, matchAt, nextIndex, skip, trimmedEnd } from '../../text/byte-string.js';
import { AHEAD, type Scanning, Tape } from '../../text/tape.js';
import { jointAt, valueStartingAt } from '../../values/segmenter/segmenter.js';
import type { Site } from '../../values/site.js';
import { readUriHeader } from '../data-uri/header.js';
import { type Field, scanField } from '../field.js';
import type { Landmark, Scan } from '../scan.js';
import { LANDMARKS } from '../text/free-text.js';
import { QuietLines } from '../text/quiet-lines.js';
import { scanRuns } from '../text/scanner.js';
import { ASSIGNMENT, isPadding, KEYWORD, NAME } from './detection.js';

/** A comment, the end of a command, the next assignment or the end of the line. */
const VALUE_END = new RegExp(
  String.raw`[\r\n]|(?<![ \t])[ \t]{1,1024}(?:#|${NAME}=[^\s=]|$)|;(?=[ \t]{0,80}(?:[\r\n#]|$))`,
  'g',
);

const KEPT_BACKSLASHES: Note = {
  code: 'caution',
  message: 'kept the backslashes as data; shells and dotenv libraries differ on what they escape',
};

/** Reads a quoted value and returns its end; `undefined` for triple quotes or joined literals, which are code. */
function* readQuoted(scan: Scan, at: number, text: string, field: Field): Scanning<number | undefined> {
  const { tape } = scan;
  const [quote] = text;
  const pattern = quote === '"' ? /(?<![^\\]\\)"/g : quote === "'" ? /'/g : /`/g;
  const closing = tape.search(pattern, at + 1) - at;
  const isInSight = closing > 0 && closing < AHEAD / 2;
  if (text.startsWith(quote.repeat(3)) || (isInSight && jointAt(text, closing)?.kind === 'sum'))
    return undefined;
  const hasBackslash = (): boolean =>
    quote === '"' && text.slice(0, closing > 0 ? closing : undefined).includes('\\');
  let whole: Site | undefined;
  const site = (given: Site): void => {
    const isPlainUri = !!given.spelling.createDecoder && !given.isToken;
    const found =
      isPlainUri && hasBackslash() ? { ...given, notes: [...(given.notes ?? []), KEPT_BACKSLASHES] } : given;
    if (found.standing === 'field' && !found.isToken) whole = found;
    else scan.site(found);
  };
  const inside = tape.until(at + 1, (outer, from) => outer.search(pattern, from));
  const end = yield* scanField({ ...scan, tape: inside, site }, field);
  const after = yield* tape.look(end);
  const flaw =
    after === ''
      ? cutShort(at, 'this quote is never closed')
      : /^.(?:[\w+/="'`]|\\[^\r\n]|\s*\+)/.test(after)
        ? fault(end + 1, 'text follows the closing quote', 'put the whole value in one pair of quotes')
        : undefined;
  if (whole) scan.site({ ...whole, fault: flaw });
  return Math.min(end + 1, tape.end);
}

const JOINED: Note = { code: 'repair', message: 'joined the digits on the next line, which is no variable' };

/** Digits to the end of the line, and then a line that is only digits too. No blank may match two ways: that is slow. */
const MAY_GO_ON =
  /[\w+/%-][\w+/% -]*=?\t*(?:\r\n?|\n)[ \t]*(?=\S)[\w+/% -]*(?:(?:==?|\t)[ \t]*)?(?:[\r\n]|$)/y;

/** `KEY=$(base64 file)` leaves a value wrapped over lines of its own, and a terminal may break one anywhere. */
function* readWrapped(scan: Scan, at: number, text: string, field: Field): Scanning<number | undefined> {
  const { tape } = scan;
  const header = /^data:/i.test(text) ? readUriHeader(text) : undefined;
  const skipped = header?.isBase64 ? header.length : skip(/base64:/y, text, 0);
  if (!matchAt(MAY_GO_ON, text, skipped)) return undefined;
  const value = yield* valueStartingAt(tape, at + skipped);
  const { end, joints, rival, sample, count, padding, lineCount } = value;
  if (end < at + lineEnd(text, 0) - 3) return undefined;
  // The value may have left the window by now, so a short stand-in with the same start and padding is judged.
  const digits = count > sample.length ? sample + 'A'.repeat(count % 4 || 4) : sample;
  const standIn = new Tape(at, text.slice(0, skipped) + digits + '='.repeat(padding), true);
  const notes = lineCount === 2 && !value.hasUsualWidth ? [JOINED] : undefined;
  const site = (found: Site): void =>
    scan.site({ notes, ...found, end, rival, spelling: { ...found.spelling, joints } });
  yield* scanField({ ...scan, site, tape: standIn }, field);
  return end;
}

function* readValue(scan: Scan, at: number, field: Field): Scanning<number | undefined> {
  const { tape } = scan;
  const text = tape.sees(at) ? tape.ahead(at) : yield* tape.look(at);
  if (/^["'`]/.test(text)) return yield* readQuoted(scan, at, text, field);
  const length = nextIndex(VALUE_END, text, 0);
  // Code may go on over several lines, so it is left to the text scanner.
  if (/["'`(]|\\$|^-----(?!.*-----END)|^<</.test(text.slice(0, length))) return undefined;
  const wrappedEnd = yield* readWrapped(scan, at, text, field);
  if (wrappedEnd) return wrappedEnd;
  const value =
    length < AHEAD / 2
      ? tape.part(at, at + trimmedEnd(text, length))
      : tape.until(at, (outer, from) => outer.search(VALUE_END, from));
  return yield* scanField({ ...scan, tape: value }, field);
}

const VARIABLE = new RegExp(String.raw`(?<![^\r\n])[ \t]{0,256}(?:${KEYWORD})?${NAME}[ \t]{0,80}=`, 'y');

/** `A= B=c` gives A nothing. */
const NO_VALUE = new RegExp(String.raw`(?<=[ \t])(?:#|${NAME}=[^\s=])`, 'y');

/** Reads the assignments of one line. Returns where the last ends. */
function* readAssignments(scan: Scan, start: number): Scanning<number | undefined> {
  const { tape } = scan;
  let end: number | undefined;
  for (let at = start; ; at = end) {
    const text = tape.sees(at) ? tape.ahead(at) : yield* tape.look(at);
    const assignment = matchAt(ASSIGNMENT, text, 0);
    if (!assignment || (isPadding(text, assignment, 0) && tape.slice(0, at) !== '# Base64\n')) return end;
    const field = { key: detached(assignment[2]), noun: 'variable', spelling: { settledBy: 'env' } };
    const valueStart = at + assignment[0].length;
    const next = matchAt(NO_VALUE, text, assignment[0].length)
      ? yield* scanField({ ...scan, tape: tape.part(valueStart, valueStart) }, field)
      : yield* readValue(scan, valueStart, field);
    if (next === undefined) return end;
    end = next;
  }
}

/** Notes a `NAME+=` and does not join its pieces, since the result depends on which lines a shell has run. */
const addition: Landmark = {
  pattern: new RegExp(String.raw`(?<![^\r\n])[ \t]{0,256}(${NAME})\+=(?=[^\s=])`, 'y'),
  isUnknownToKernel: true,
  *visit({ tape, note }, at) {
    const [whole = '', name = ''] = matchAt(addition.pattern, yield* tape.look(at), 0) ?? [];
    note({
      code: 'caution',
      message: `"+=" adds to the variable ${quoted(name)}; its pieces were not joined`,
    });
    return at + whole.length;
  },
};

export function scanVariables(scan: Scan): Scanning {
  const quietLines = new QuietLines(scan, '\n');
  const variable: Landmark = {
    pattern: VARIABLE,
    isUnknownToKernel: true,
    *visit(_, start) {
      const next = quietLines.mayStart() ? yield* quietLines.skip(start) : start;
      return next > start ? next : yield* readAssignments(scan, start);
    },
  };
  return scanRuns(scan, [variable, addition, ...LANDMARKS]);
}
