import { CST, Lexer, type Scalar } from 'yaml';
import { bytesOf, nameIn, nameOf, skip, trimmedEnd, withoutBadUtf8 } from '../../text/byte-string.js';
import { pointerTo } from '../json/siblings.js';
import { MOST_LEVELS } from './parsing.js';

// Follows the outline of YAML through the tokens of the library's lexer, and builds no tree. It reads all valid YAML,
// but cannot tell each rare form from a mistake. At either it says that it has a doubt, and goes on as best it can.

/** A mapping or a sequence that is open. The document is one too, of a single member. */
export interface Collection {
  readonly kind: 'document' | 'map' | 'seq';
  readonly parent?: Collection;
  readonly depth: number;
  readonly pointer: string;
  /** The nearest key above it. */
  readonly label: string;
  /** The column of its keys or dashes; `FLOW` between brackets. */
  readonly indent: number;
  /** It is `a: b` in `[a: b]`, and has no brackets of its own. */
  readonly isPair?: boolean;
  /** Of the member being read. */
  key: string;
  index: number;
  awaits: 'key' | 'colon' | 'value' | 'nothing';
}

const FLOW = -2;

export interface YamlScalar extends Pick<Scalar, 'type'> {
  /** As written, with any quotes; a byte string. */
  readonly source: string;
  /** Inside its quotes, or below its header. */
  readonly start: number;
  readonly end: number;
  readonly isBinary: boolean;
}

export interface OutlineListener {
  /** The member of `owner` that is being read is a scalar. A member with no value is an empty one. */
  scalar(scalar: YamlScalar, owner: Collection): void;
  comment(start: number, end: number): void;
  close(collection: Collection): void;
  /** What is at this offset may not be valid. */
  doubt(offset: number): void;
}

/** A scalar or an alias, which only the next token shows to be a key or a value. */
interface Pending extends YamlScalar {
  readonly column: number;
  readonly opensLine: boolean;
}

/** YAML 1.2 §7.4.2. */
const LONGEST_IMPLICIT_KEY = 1024;

const BINARY_TAGS = ['!!binary', '!binary', '!<tag:yaml.org,2002:binary>'];
const EMPTY: YamlScalar = { type: 'PLAIN', source: '', start: 0, end: 0, isBinary: false };

const TOKEN_TYPES = { QUOTE_DOUBLE: 'double-quoted-scalar', QUOTE_SINGLE: 'single-quoted-scalar' } as const;

/** What a scalar stands for; a block is only trimmed. Bytes that are not UTF-8 become "_". */
export function scalarValueOf({ type, source }: YamlScalar, onError = (): void => {}): string {
  const text = /[\x80-\xff]/.test(source) ? nameOf(withoutBadUtf8(bytesOf(source)).mended) : nameIn(source);
  if (type !== 'QUOTE_DOUBLE' && type !== 'QUOTE_SINGLE') return type === 'PLAIN' ? text : text.trim();
  return CST.resolveAsScalar({ type: TOKEN_TYPES[type], source: text, offset: 0, indent: 0 }, true, onError)
    .value;
}

function newDocument(): Collection {
  return {
    kind: 'document',
    depth: 0,
    pointer: '',
    label: '',
    indent: -1,
    key: '',
    index: 0,
    awaits: 'value',
  };
}

/** The JSON Pointer of the member that is being read. */
export function pointerIn({ kind, pointer, key, index }: Collection): string {
  return kind === 'map' ? pointerTo(pointer, key) : kind === 'seq' ? `${pointer}/${index}` : '';
}

export function labelIn({ kind, key, label }: Collection): string {
  return kind === 'map' ? key : label;
}

export class Outline {
  readonly #lexer = new Lexer();
  #top = newDocument();
  #pending?: Pending;
  #lineStart: number;
  /** Only indentation and the marks "-", "?" and ":" have come on this line. */
  #opensLine = true;
  /** Where the node that an anchor or a tag on this line has begun starts. */
  #head?: { column: number; opensLine: boolean };
  #isBinary = false;
  /** The type of the next scalar, if that has no quotes. */
  #type: Scalar['type'] = 'PLAIN';
  #isAtScalar = false;
  #hasTab = false;
  #isAfterSpace = true;

  /** `offset` is where the next token starts. */
  constructor(
    public offset: number,
    private readonly listener: OutlineListener,
  ) {
    this.#lineStart = offset;
  }

  /** No scalar that starts before this offset is still to come. */
  get settled(): number {
    return this.#pending?.start ?? this.offset;
  }

  /** `text` is a byte string with no lone CR. */
  push(text: string, isLast: boolean): void {
    for (const token of this.#lexer.lex(text, !isLast)) {
      if (this.#isAtScalar) this.#readScalar(token);
      else if (!this.#read(token)) continue;
      this.offset += token.length;
    }
    if (isLast) this.#endDocument();
  }

  /** Says whether the token is text, and not only a signal of the lexer's. */
  #read(token: string): boolean {
    const type = CST.tokenType(token);
    const isAfterSpace = this.#isAfterSpace;
    this.#isAfterSpace = type === 'space' || type === 'newline' || (type === 'doc-mode' && isAfterSpace);
    switch (type) {
      case 'space':
        this.#hasTab ||= this.#opensLine && token.includes('\t');
        break;
      case 'newline':
        this.#startLine(token);
        break;
      case 'comment':
        if (!isAfterSpace) this.#doubt();
        // In brackets, the scalar before a comment may still be a key, whose colon is on the next line.
        if (this.#top.indent !== FLOW || this.#top.awaits === 'value') this.#flush();
        this.listener.comment(this.offset, this.offset + token.length);
        break;
      case 'scalar':
        this.#isAtScalar = true;
        return false;
      case 'single-quoted-scalar':
      case 'double-quoted-scalar':
        this.#readQuoted(token);
        break;
      case 'alias':
        this.#hold(undefined, '', this.offset, this.offset);
        break;
      case 'block-scalar-header':
        if (!/^[|>](?:[-+]?[1-9]?|[1-9][-+])$/.test(token)) this.#doubt();
        this.#flush();
        this.#type = token[0] === '|' ? 'BLOCK_LITERAL' : 'BLOCK_FOLDED';
        break;
      case 'anchor':
      case 'tag':
        this.#head ??= { column: this.#column, opensLine: this.#opensLine };
        this.#isBinary ||= BINARY_TAGS.includes(token);
        break;
      case 'map-value-ind':
        this.#readColon();
        break;
      case 'explicit-key-ind':
        if (this.#top.indent !== FLOW) this.#startEntry('map', 'key');
        break;
      case 'seq-item-ind':
        this.#startEntry('seq', 'value');
        break;
      case 'flow-map-start':
      case 'flow-seq-start':
        this.#flush();
        this.#place(this.#takeHead());
        this.#open(token === '{' ? 'map' : 'seq', FLOW);
        break;
      case 'comma':
      case 'flow-map-end':
      case 'flow-seq-end':
        this.#endFlowMember(token);
        break;
      case 'doc-start':
      case 'doc-end':
        this.#endDocument();
        this.#opensLine = false;
        break;
      case 'doc-mode':
        return false;
      case 'flow-error-end':
        this.#doubt();
        while (this.#top.indent === FLOW) this.#close();
        return false;
      case 'directive-line':
        break;
      default:
        this.#doubt();
    }
    return true;
  }

  get #column(): number {
    return this.offset - this.#lineStart;
  }

  #doubt(): void {
    this.listener.doubt(this.offset);
  }

  /** `ending` is the token that ends the line before. */
  #startLine(ending: string): void {
    if (this.#top.indent !== FLOW) this.#flush();
    this.#lineStart = this.offset + ending.length;
    this.#opensLine = this.#isAfterSpace = true;
    this.#hasTab = false;
    this.#head = undefined;
  }

  #readScalar(token: string): void {
    const { offset } = this;
    const type = this.#type;
    this.#isAtScalar = false;
    this.#type = 'PLAIN';
    if (type === 'PLAIN') {
      if (/^[\t,%|>@`]/.test(token)) this.#doubt();
      this.#hold(type, token, offset, offset + token.length);
      return;
    }
    const start = skip(/[ \t\r\n]*/y, token, 0);
    this.#opensLine = false;
    this.#hold(type, token, offset + start, offset + trimmedEnd(token, token.length, start));
    this.#startLine(token);
  }

  #readQuoted(token: string): void {
    const scalar = this.#hold(
      token[0] === '"' ? 'QUOTE_DOUBLE' : 'QUOTE_SINGLE',
      token,
      this.offset + 1,
      this.offset + token.length - 1,
    );
    if (token.length < 2 || token.at(-1) !== token[0] || token.includes('\\'))
      scalarValueOf(scalar, () => this.#doubt());
  }

  /** Where the node that is being read starts. */
  #takeHead(): { column: number; opensLine: boolean } {
    const head = this.#head ?? { column: this.#column, opensLine: this.#opensLine };
    if (this.#hasTab && this.#top.indent !== FLOW) this.#doubt();
    this.#head = undefined;
    this.#opensLine = this.#isBinary = this.#hasTab = false;
    return head;
  }

  /** An alias has no type. */
  #hold(type: Scalar['type'], source: string, start: number, end: number): Pending {
    this.#flush();
    const isBinary = this.#isBinary;
    const { column, opensLine } = this.#takeHead();
    this.#pending = { type, source, start, end, isBinary, column, opensLine };
    return this.#pending;
  }

  /** No colon has followed the pending scalar. */
  #flush(): void {
    const [scalar, top] = [this.#pending, this.#top];
    if (!scalar) return;
    this.#pending = undefined;
    if (top.awaits === 'key') {
      top.key = scalarValueOf(scalar);
      top.awaits = 'colon';
      return;
    }
    this.#place(scalar);
    if (scalar.type) this.listener.scalar(scalar, top);
  }

  /** A node is the value of the member that is being read. */
  #place({ column, opensLine }: { column: number; opensLine: boolean }): void {
    const top = this.#top;
    if (top.awaits !== 'value' || (opensLine && column <= top.indent)) this.#doubt();
    top.awaits = top.awaits === 'key' ? 'colon' : 'nothing';
  }

  #readColon(): void {
    const key = this.#pending;
    this.#pending = undefined;
    if (key && (key.source.length > LONGEST_IMPLICIT_KEY || key.source.includes('\n'))) this.#doubt();
    if (this.#top.indent === FLOW) {
      if (this.#top.kind === 'seq') {
        this.#place({ column: 0, opensLine: false });
        this.#open('map', FLOW, true);
      }
      if (this.#top.awaits !== 'key' && (key || this.#top.awaits !== 'colon')) this.#doubt();
    } else {
      // With no key before it, the colon belongs to a "?" above.
      const { column, opensLine } = key ?? { column: this.#column, opensLine: this.#opensLine };
      if (opensLine) this.#enter('map', column, !key);
      else this.#doubt();
      this.#opensLine = !key && opensLine;
    }
    if (key) this.#top.key = scalarValueOf(key);
    this.#top.awaits = 'value';
  }

  /** At a "-" or a "?". */
  #startEntry(kind: 'map' | 'seq', awaits: 'key' | 'value'): void {
    this.#flush();
    if (!this.#opensLine || this.#head || this.#hasTab || this.#top.indent === FLOW) this.#doubt();
    if (this.#top.indent === FLOW) return;
    this.#enter(kind, this.#column, false);
    this.#isBinary = false;
    this.#top.awaits = awaits;
  }

  /** Goes to the collection whose member starts in this column, and unless `keepsMember`, to a new member. */
  #enter(kind: 'map' | 'seq', column: number, keepsMember: boolean): void {
    // A sequence may have the indentation of the key above it.
    while (
      this.#top.indent > column ||
      (this.#top.indent === column && this.#top.kind === 'seq' && kind === 'map')
    )
      this.#close();
    const top = this.#top;
    if (top.indent !== column || top.kind !== kind) {
      this.#place({ column, opensLine: false });
      this.#open(kind, column);
    } else if (!keepsMember) this.#nextMember();
    else if (top.awaits !== 'colon') this.#doubt();
  }

  #endFlowMember(token: string): void {
    this.#flush();
    if (this.#top.isPair) this.#close();
    const { indent, kind, awaits } = this.#top;
    const isEmpty = awaits === (kind === 'map' ? 'key' : 'value');
    if (indent !== FLOW || (token === ',' ? isEmpty : (token === '}') !== (kind === 'map'))) this.#doubt();
    this.#takeHead();
    if (indent !== FLOW) return;
    if (token === ',') this.#nextMember();
    else this.#close();
  }

  #endMember(): void {
    const top = this.#top;
    if (top.kind === 'map' && top.awaits === 'value') this.listener.scalar(EMPTY, top);
  }

  #nextMember(): void {
    const top = this.#top;
    this.#endMember();
    top.index++;
    top.key = '';
    top.awaits = top.kind === 'map' ? 'key' : 'value';
  }

  #open(kind: 'map' | 'seq', indent: number, isPair = false): void {
    const parent = this.#top;
    const [depth, pointer, label] = [parent.depth + 1, pointerIn(parent), labelIn(parent)];
    if (depth > MOST_LEVELS) this.#doubt();
    const awaits = kind === 'map' ? 'key' : 'value';
    this.#top = { kind, parent, depth, pointer, label, indent, isPair, key: '', index: 0, awaits };
  }

  #close(): void {
    this.#endMember();
    this.listener.close(this.#top);
    this.#top = this.#top.parent ?? newDocument();
  }

  #endDocument(): void {
    this.#flush();
    if (this.#top.indent === FLOW) this.#doubt();
    while (this.#top.parent) this.#close();
    this.#close();
    this.#isBinary = false;
  }
}
