import { Composer, CST, type Document, isNode, Lexer, Parser, parse, type Scalar, YAMLError } from 'yaml';
import { SextetError } from '../../core/errors.js';
import { formatCount, MIB } from '../../core/limits.js';
import { fault } from '../../core/wording.js';
import { bytesOf, nameOf, skip, trimmedEnd, withoutBadUtf8 } from '../../text/byte-string.js';
import type { Spelling } from '../../values/site.js';

/** The most that is held whole, as it must be for the library to build a tree. */
export const MOST_BYTES = 16 * MIB;

/** The library holds about 350 bytes for each token, so a limit on size alone would not bound the memory. */
const MOST_TOKENS = 3_000_000;

/** The library recurses, and some hundreds of levels exhaust the stack. */
export const MOST_LEVELS = 128;

export function overLimit(limit: string): SextetError {
  return new SextetError('too-large', `the YAML is over the limit of ${limit}`, {
    hint: 'ask kubectl for -o json, or for fewer Secrets',
  });
}

/** The library does not know a lone CR as a line break. */
export function withoutLoneCr(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n');
}

/** Parsed YAML, with the way back to the input. */
export class YamlSource {
  readonly documents: Document[];
  /** The offset of the first byte that is not UTF-8, or -1. */
  readonly firstBad: number;
  readonly #text: string;
  /** By index in the text, how many bytes come before. Absent when each character is one. */
  readonly #offsets?: Uint32Array;

  /** `written` is a byte string, which starts at the offset `base`. */
  constructor(
    written: string,
    private readonly base: number,
  ) {
    const { mended, firstBad } = withoutBadUtf8(bytesOf(written));
    this.firstBad = firstBad < 0 ? firstBad : base + firstBad;
    this.#text = withoutLoneCr(nameOf(mended));
    if (this.#text.length < written.length) this.#offsets = offsetsIn(this.#text);
    // With the failsafe schema every scalar stays as written. The library's check for repeated keys is quadratic.
    const composer = new Composer({
      schema: 'failsafe',
      uniqueKeys: false,
      logLevel: 'silent',
      resolveKnownTags: false,
    });
    this.documents = [...composer.compose(this.#boundedTokens())];
    const error = this.documents.find(({ errors }) => errors.length > 0)?.errors[0];
    if (!error) return;
    const hint = this.hintOr('check the indentation and the quotes');
    throw fault(this.offsetOf(error.pos[0]), `the manifest is not valid YAML: ${error.message}`, hint);
  }

  offsetOf(index = 0): number {
    return this.base + (this.#offsets?.[Math.min(index, this.#text.length)] ?? index);
  }

  /** Where all of a node lies. */
  spanOf(node: unknown): { start: number; end: number } {
    const [start, end] = (isNode(node) && node.range) || [];
    return { start: this.offsetOf(start), end: this.offsetOf(end) };
  }

  /** Where a scalar's text lies, inside its quotes or below its header. */
  rangeOf({ range, type }: Scalar): { start: number; end: number } {
    let [start = 0, end = 0] = range ?? [];
    if (type?.startsWith('QUOTE')) [start, end] = [start + 1, end - 1];
    else if (type?.startsWith('BLOCK')) {
      start = Math.min(end, skip(/[^\n]*\s*/y, this.#text, start));
      end = trimmedEnd(this.#text, end, start);
    }
    return { start: this.offsetOf(start), end: this.offsetOf(end) };
  }

  hintOr(otherwise: string): string {
    return this.#text.includes('{{') ? 'a Helm template must be rendered first' : otherwise;
  }

  *#boundedTokens(): Generator<CST.Token> {
    const parser = new Parser();
    let count = 0;
    for (const lexeme of new Lexer().lex(this.#text)) {
      if (++count > MOST_TOKENS) throw overLimit(`${formatCount(MOST_TOKENS)} tokens`);
      yield* parser.next(lexeme);
      // The stack starts with the document, and may end with a scalar. Neither is a level.
      if (CST.isCollection(parser.stack[MOST_LEVELS + 1])) {
        const message = `the YAML is nested past the limit of ${MOST_LEVELS} levels`;
        throw fault(this.offsetOf(parser.offset - 1), message, 'give the Secret alone', 'too-deep');
      }
    }
    yield* parser.end();
  }
}

function offsetsIn(text: string): Uint32Array {
  const offsets = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    // Each half of a surrogate pair stands for two of its four bytes.
    offsets[at + 1] = offsets[at] + (unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3);
  }
  return offsets;
}

export function isBinary({ tag }: Scalar): boolean {
  return tag === 'tag:yaml.org,2002:binary' || tag === '!binary';
}

/** What a scalar's style says of how a value is written in it. */
export function scalarSpelling({ type }: Pick<Scalar, 'type'>): Spelling {
  return { escapes: type === 'QUOTE_DOUBLE' ? 'json' : undefined, settledBy: 'yaml' };
}

/** A piece of a scalar as a YAML document of its own. `indent` is that of a block's lines. */
function asDocument(piece: string, type: Scalar['type'], indent: string): string {
  if (type === 'QUOTE_DOUBLE') return `"${piece}"`;
  if (type === 'QUOTE_SINGLE') return `'${piece}'`;
  // Lines fold in a plain scalar as they do between single quotes.
  if (type === 'PLAIN') return `'${piece.replaceAll("'", "''")}'`;
  return `${type === 'BLOCK_FOLDED' ? '>' : '|'}-\n${indent}${piece}`;
}

/** What a piece of a scalar stands for, once its escapes, indent and folded lines are undone. */
export function textInScalar(piece: string, { type }: Pick<Scalar, 'type'>, indent: string): string {
  // A first letter keeps the piece's own leading spaces from being read as indent.
  const document = asDocument(withoutLoneCr(`x${piece}`), type, indent);
  try {
    return parse(document, { schema: 'failsafe', logLevel: 'error' }).slice(1);
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    throw fault(0, 'this data URI is not valid YAML by itself', 'check its escapes and its indentation');
  }
}
