import { Composer, type CST, type Document, Lexer, Parser } from 'yaml';
import { SextetError } from '../../core/errors.js';
import { formatCount, formatSize, MIB } from '../../core/limits.js';
import { utf8 } from '../../text/utf8.js';
import { fault, nameOf } from '../input-text.js';

const MOST_BYTES = 16 * MIB;

/** The library holds about 350 bytes for each token, so a limit on size alone would not bound the memory. */
const MOST_TOKENS = 3_000_000;

/** The library recurses, and some hundreds of levels exhaust the stack. */
const MOST_LEVELS = 128;

function overLimit(limit: string): SextetError {
  return new SextetError('too-large', `the YAML is over the limit of ${limit}`, {
    hint: 'ask kubectl for -o json, or for fewer Secrets',
  });
}

/** Valid UTF-8 as text for the library, which does not know a lone CR as a line break. */
export function yamlSource(bytes: Uint8Array): string {
  if (bytes.length > MOST_BYTES) throw overLimit(formatSize(MOST_BYTES));
  return nameOf(bytes).replace(/\r(?!\n)/g, '\n');
}

/** The offset in the input of an index in its source. Slow, and needed only for errors. */
export function offsetIn(source: string, index: number): number {
  return utf8(source.slice(0, index)).length;
}

function* boundedTokens(source: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(source)) {
    if (++count > MOST_TOKENS) throw overLimit(`${formatCount(MOST_TOKENS)} tokens`);
    yield* parser.next(lexeme);
    if (parser.stack.length > MOST_LEVELS) {
      const message = `the YAML is nested past the limit of ${MOST_LEVELS} levels`;
      throw fault(offsetIn(source, parser.offset - 1), message, 'give the Secret alone', 'too-deep');
    }
  }
  yield* parser.end();
}

export function hintFor(source: string, otherwise: string): string {
  return source.includes('{{') ? 'a Helm template must be rendered first' : otherwise;
}

export function parseDocuments(source: string): Document[] {
  // With the failsafe schema every scalar stays as written. The library's check for repeated keys is quadratic.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, logLevel: 'silent' });
  const documents = [...composer.compose(boundedTokens(source))];
  const error = documents.find(({ errors }) => errors.length > 0)?.errors[0];
  if (!error) return documents;
  const hint = hintFor(source, 'check the indentation and the quotes');
  throw fault(offsetIn(source, error.pos[0]), `the manifest is not valid YAML: ${error.message}`, hint);
}
