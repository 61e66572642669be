import { KIB } from '../core/limits.js';
import { OptionError } from '../core/options.js';
import { hasDataAt, isAssignedName } from './assignments.js';
import { noteLength } from './cautions.js';
import { fault, lineEnd, matchAt, nextIndex, quoted, trimmedEnd } from './input-text.js';
import { decodesToText, likeness, SAMPLE_LENGTH } from './likeness.js';
import { NamedValues } from './named-values.js';
import { type Envelope, type Input, MARKED, NO, SHAPED } from './types.js';

/** Linux's MAX_ARG_STRLEN, less the zero byte that ends the string. */
const LONGEST_VARIABLE = 128 * KIB - 1;

/** A keyword of a shell, a Dockerfile or a Compose file; the name; and "=". */
const ASSIGNMENT =
  /((?:export|declare -x|set|readonly|local|env|arg|-e?|--env)[ \t]+|\$env:)?([A-Za-z_][\w.-]{0,255})([ \t]*)=[ \t]*/iy;

/** A line of Base64 alone. */
const NEXT_LINE = /(?:\r\n|\n|\r)[ \t]{0,80}([A-Za-z\d+/]{1,76}={0,2})[ \t]{0,80}(?![^\r\n])/y;

/** Tools wrap Base64 at this width or more. */
const NARROWEST_WRAP = 60;

/** Lines looked at to tell a file of variables from padded pieces of Base64. */
const LINES_TO_JUDGE = 50;

interface Variable {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

/** `KEY=$(base64 file)` written to a file leaves the value wrapped over lines of its own. */
function wrappedEnd(text: string, start: number, firstEnd: number): number {
  let end = firstEnd;
  for (let last = text.slice(start, end).trimEnd(); last && !last.endsWith('='); ) {
    const [whole, line] = matchAt(NEXT_LINE, text, end) ?? [];
    if (!whole) break;
    const isWrapped = end - start >= NARROWEST_WRAP || end > firstEnd;
    const mayBeEmptyVariable = /^[A-Z\d]+=$/.test(line) && (line.length % 4 > 0 || !isWrapped);
    if (mayBeEmptyVariable || !(isWrapped || decodesToText(last + line))) break;
    end += whole.length;
    last = line;
  }
  return end;
}

/** The value that starts at `start`, and where its line ends. */
function readValue({ text, bytes }: Input, start: number): { start: number; end: number; next: number } {
  const quote = text[start];
  if (quote === '"' || quote === "'") {
    let end = text.indexOf(quote, start + 1);
    while (quote === '"' && text[end - 1] === '\\' && text[end - 2] !== '\\')
      end = text.indexOf(quote, end + 1);
    if (end < 0) throw fault(start, 'this quote is never closed', 'the input may be cut short', 'truncated');
    const next = lineEnd(text, end);
    const rest = nextIndex(/[^\s;]/g, text, end + 1);
    if (rest < next && text[rest] !== '#')
      throw fault(rest, 'text follows the closing quote', 'put the whole value in one pair of quotes');
    return { start: start + 1, end, next };
  }
  const firstEnd = lineEnd(text, start);
  const comment = text.slice(start, firstEnd).search(/[ \t]#|;[ \t]*$/);
  if (comment >= 0) return { start, end: trimmedEnd(bytes, start + comment, start), next: firstEnd };
  const next = wrappedEnd(text, start, firstEnd);
  return { start, end: trimmedEnd(bytes, next, start), next };
}

function* variablesOf(input: Input): Generator<Variable> {
  const { text } = input;
  for (let at = input.start; at < text.length; at = nextIndex(/\S/g, text, at)) {
    if (text[at] === '#') {
      at = lineEnd(text, at);
      continue;
    }
    const assignment = matchAt(ASSIGNMENT, text, at);
    if (!assignment)
      throw fault(
        at,
        'expected NAME=value on this line',
        'quote a value that runs over several lines; if all this is plain Base64, say --from raw',
      );
    const { start, end, next } = readValue(input, at + assignment[0].length);
    yield { key: assignment[2], start, end };
    at = next;
  }
}

export const env: Envelope<'env'> = {
  name: 'env',
  title: 'Environment variable',
  summary: 'NAME=value for a shell, dotenv or --env-file; --name is the variable',
  writer: {
    fields: { name: { label: 'Variable', example: 'CONFIG_B64', isRequired: true } },
    fixed: { wrap: 0, lineEnding: '\n' },
    extension: 'env',
    check({ name = '' }) {
      if (/^[A-Za-z_]\w{0,255}$/.test(name)) return;
      throw new OptionError(
        'name',
        `${quoted(name)} is not a variable name`,
        'a name has letters, digits and _, and no digit first',
      );
    },
    frame(part, settings, note) {
      const { name = '' } = settings;
      noteLength(
        part,
        settings,
        `${name}=`,
        LONGEST_VARIABLE,
        'so Linux cannot start a program with this variable set',
        note,
      );
      // `KEY=` alone is also valid Base64. A comment, unlike quotes, means the same to all three readers.
      const comment = part.head.length > 0 && isAssignedName(name) ? '' : '# Base64\n';
      return { before: `${comment}${name}=`, after: '\n' };
    },
  },
  reader: {
    detect({ text, start }) {
      let hasComment = false;
      for (
        let at = start, line = 0;
        at < text.length && line < LINES_TO_JUDGE;
        at = nextIndex(/\S/g, text, lineEnd(text, at))
      ) {
        hasComment ||= text[at] === '#';
        if (text[at] === '#') continue;
        const assignment = matchAt(ASSIGNMENT, text, at);
        if (!assignment) return NO;
        const [whole, keyword, name] = assignment;
        const first = text[at + whole.length];
        if (keyword) return MARKED;
        if (
          hasComment ||
          first === '"' ||
          first === "'" ||
          (hasDataAt(text, at + whole.length) && isAssignedName(name))
        )
          return SHAPED;
        line++;
      }
      return NO;
    },
    read(input, settings, note) {
      const values = new NamedValues(input, settings, { noun: 'variable', envelope: 'env' });
      for (const { key, start, end } of variablesOf(input)) {
        const sample = input.text.slice(start, Math.min(end, start + SAMPLE_LENGTH));
        const guess = (): number =>
          likeness(key, sample.replace(/\s*[\r\n]\s*|\s+$/g, ''), end - start > SAMPLE_LENGTH);
        values.add({ key, start, end, likeness: guess });
      }
      return values.reading(note, true);
    },
  },
};
