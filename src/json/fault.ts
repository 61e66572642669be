import { ByteCollector } from '../core/bytes.js';
import { type Choice, type ErrorCode, SextetError } from '../core/errors.js';
import { formatCount } from '../core/limits.js';
import {
  AFTER_KEY,
  AFTER_VALUE,
  FIRST_KEY,
  IN_STRING,
  NEXT_ELEMENT,
  NEXT_KEY,
  VALUE,
} from '../kernel/json-state.js';
import { utf8, validUtf8Length } from '../text/utf8.js';
import { CR, LF, MAX_DEPTH } from './grammar.js';
import { AFTER_LEADING_ZERO, AFTER_MINUS, AFTER_POINT } from './number.js';

export type FaultKind =
  'token' | 'number' | 'control' | 'escape' | 'unicode-escape' | 'utf8' | 'depth' | 'end';

/** What the scanner knew at the fault. */
export interface Scene {
  readonly state: number;
  /** The bracket that would close the innermost container; empty at the top. */
  readonly closer: string;
  readonly numberState: number;
  readonly isRelaxed: boolean;
}

interface Explanation {
  readonly code?: ErrorCode;
  readonly message: string;
  readonly hint: string;
  readonly choices?: readonly Choice[];
}

/** Enough of the input to tell one slip from another. */
const LOOKAHEAD = 32;

/** A fault, held until enough text has followed to word it the same way however the input was cut. */
export class Fault {
  readonly #ahead = new ByteCollector();

  constructor(
    private readonly kind: FaultKind,
    private readonly offset: number,
    private readonly scene: Scene,
    alreadyRead: string,
  ) {
    this.#ahead.add(utf8(alreadyRead));
  }

  /** Throws the error once it has seen enough. */
  readOn(text: Uint8Array): void {
    this.#ahead.add(text.subarray(0, Math.max(0, LOOKAHEAD - this.#ahead.length)));
    const ahead = this.#ahead.view();
    if (ahead.length >= LOOKAHEAD || ahead.includes(LF) || ahead.includes(CR)) throw this.toError();
  }

  toError(): SextetError {
    const bytes = this.#ahead.view();
    const valid = bytes.subarray(0, validUtf8Length(bytes));
    const ahead = new TextDecoder('utf-8', { ignoreBOM: true }).decode(valid).replace(/(?<=[\r\n]).*/s, '');
    const kind = this.kind === 'token' && ahead === '' ? 'utf8' : this.kind;
    const { code = 'invalid-json', message, ...advice } = explain(kind, this.scene, ahead);
    return new SextetError(code, message, { offset: this.offset, ...advice });
  }
}

function explain(kind: FaultKind, scene: Scene, ahead: string): Explanation {
  switch (kind) {
    case 'token':
      return explainSlip(scene, ahead) ?? explainUnexpected(scene, ahead);
    case 'number':
      return explainNumber(scene.numberState, ahead);
    case 'end':
      return explainEnd(scene);
    case 'control':
      if (/^[\r\n]/.test(ahead)) {
        return {
          message: 'a raw newline inside a string',
          hint: 'write it as \\n, or add the missing closing quote',
        };
      }
      return {
        message: `${describe(ahead)} inside a string`,
        hint: `write it as ${JSON.stringify(ahead[0]).slice(1, -1)}`,
      };
    case 'escape':
      if (ahead[1] === "'" && !scene.isRelaxed) return relaxable("JSON has no \\' escape", 'takes it');
      return {
        message: `a backslash cannot come before ${describe(ahead.slice(1))}`,
        hint: 'write a backslash itself, as in a Windows path, as \\\\',
      };
    case 'unicode-escape':
      return { message: '\\u must be followed by four hex digits', hint: 'write a backslash itself as \\\\' };
    case 'utf8':
      return {
        code: 'invalid-text',
        message: 'the JSON is not valid UTF-8 here',
        hint: 'if it was saved in a legacy code page, name that with --charset, such as --charset windows-1252',
      };
    case 'depth':
      return {
        code: 'too-deep',
        message: `the JSON is nested past the limit of ${formatCount(MAX_DEPTH)} levels`,
        hint: 'without --json it is encoded as it is',
      };
  }
}

function describe(text: string): string {
  const [character] = text;
  if (character === undefined) return 'this byte';
  if (character === '\t') return 'a raw tab';
  if (/[\p{L}\p{N}\p{P}\p{S}]/u.test(character)) return character === '"' ? `'"'` : `"${character}"`;
  return `the character U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

function relaxable(message: string, effect: string): Explanation {
  const choices = [{ label: 'Read as relaxed JSON', options: { relaxed: true } }];
  return { message, hint: `--relaxed ${effect}`, choices };
}

const FOREIGN_WORDS: Readonly<Record<string, string>> = { True: 'true', False: 'false', None: 'null' };

/** The usual slips, each by what it looks like. */
function explainSlip({ state, closer, isRelaxed }: Scene, ahead: string): Explanation | undefined {
  const wantsKey = state === FIRST_KEY || state === NEXT_KEY;
  const wantsValue = state <= NEXT_ELEMENT;
  if (/^\/[/*]/.test(ahead)) return relaxable('JSON has no comments', 'removes them');
  if (state === AFTER_VALUE && /^x[\da-f]/i.test(ahead))
    return { message: 'JSON has no hex numbers', hint: 'write it in decimal, or as a string' };
  if (ahead[0] === '#')
    return { message: 'JSON has no comments', hint: 'remove it; --relaxed takes only // and /* */' };
  if (ahead.startsWith('```'))
    return { message: 'a Markdown fence is not JSON', hint: 'remove the lines of backticks' };
  if (/^[“”„‘’]/.test(ahead)) {
    return {
      message: 'curly quotes are not JSON',
      hint: 'a word processor may have put them in; retype them as "',
    };
  }
  if (/^[\p{Zs}\p{Cf}]/u.test(ahead)) {
    return { message: `${describe(ahead)} is invisible, and not whitespace in JSON`, hint: 'delete it' };
  }
  if (ahead[0] === "'" && (wantsKey || wantsValue))
    return relaxable('JSON has no single quotes', 'converts them');
  if (ahead[0] === closer && (state === NEXT_KEY || state === NEXT_ELEMENT)) {
    return relaxable(`a trailing comma comes before this "${closer}"`, 'removes it');
  }
  const word = /^[\p{L}\p{N}_$]+/u.exec(ahead)?.[0];
  if (word && wantsKey && !isRelaxed)
    return relaxable(`the key ${word} is unquoted`, 'adds the double quotes');
  if (!word || !wantsValue) return undefined;
  if (Object.hasOwn(FOREIGN_WORDS, word)) {
    return {
      message: `${word} is Python, not JSON`,
      hint: `write ${FOREIGN_WORDS[word]}, or use json.dumps()`,
    };
  }
  if (/^(NaN|Infinity|undefined)$/.test(word))
    return { message: `JSON has no ${word}`, hint: 'write null or a string' };
  return {
    message: `expected a value, but found the word ${word}`,
    hint: 'text needs double quotes; the only bare words are true, false and null',
  };
}

function explainUnexpected({ state, closer }: Scene, ahead: string): Explanation {
  const found = describe(ahead);
  const startsValue = /^["'{[\p{L}\d_$-]/u.test(ahead);
  if (state === AFTER_VALUE && !closer) {
    if (!/^(["{[\d-]|true|false|null)/.test(ahead)) {
      return {
        message: `${found} comes after the end of the JSON`,
        hint: 'a bracket may be missing or extra',
      };
    }
    return {
      message: 'a second value comes after the end of the JSON',
      hint: 'if this is JSON Lines, --lines takes one value per line',
      choices: [{ label: 'Read as JSON Lines', options: { lines: true } }],
    };
  }
  if (state === AFTER_VALUE) {
    const hint = startsValue
      ? 'a comma is probably missing'
      : 'the brackets or quotes before this may not pair up';
    return { message: `expected "," or "${closer}" after this value`, hint };
  }
  if (state === AFTER_KEY)
    return { message: `expected ":" after the key, but found ${found}`, hint: 'write "key": value' };
  if (state === FIRST_KEY || state === NEXT_KEY) {
    return { message: `expected a key, but found ${found}`, hint: 'a key is a string in double quotes' };
  }
  const hint = /^[.+]\d/.test(ahead)
    ? 'a number starts with a digit or "-"'
    : 'a value is a string, number, object, array, true, false or null';
  return { message: `expected a value, but found ${found}`, hint };
}

function explainNumber(numberState: number, ahead: string): Explanation {
  if (numberState === AFTER_LEADING_ZERO) {
    return { message: 'a number cannot have a leading zero', hint: 'drop the zero, or make it a string' };
  }
  if (numberState === AFTER_MINUS && ahead.startsWith('Infinity')) {
    return { message: 'JSON has no Infinity', hint: 'write null or a string' };
  }
  const after =
    numberState === AFTER_MINUS ? '"-"' : numberState === AFTER_POINT ? 'the decimal point' : 'the "e"';
  return { message: `expected a digit after ${after}`, hint: 'numbers look like -1, 0.5 or 2e10' };
}

function explainEnd({ state, closer }: Scene): Explanation {
  if (state === VALUE && !closer)
    return { message: 'there is no JSON: the input is empty', hint: 'check the file or the pipe' };
  const missing = state === IN_STRING ? 'a closing quote' : closer ? `a closing "${closer}"` : 'a digit';
  return {
    code: 'truncated',
    message: `the JSON is cut short: it lacks ${missing}`,
    hint: 'check that it was copied whole',
  };
}
