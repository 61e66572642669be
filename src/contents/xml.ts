// XML, laid out. Only the whitespace between elements changes: entities, text and tags stay as they are written.

import { textCharsetOf } from '../identify/text.js';
import { byteString, matchAt } from '../text/byte-string.js';
import { utf8, validUtf8Length } from '../text/utf8.js';
import { Lines, MOST_DEPTH } from './trees.js';
import type { Circumstances, Details, Fault, View } from './types.js';
import { shortName } from './wording.js';

/** A tag, a comment or the like. */
interface Markup {
  readonly start: number;
  readonly depth: number;
  end: number;
  /** Of a start tag. */
  readonly name?: string;
  isVerbatim?: boolean;
}

interface Scanned {
  /** What goes on a line of its own. An element with text in it is one piece. */
  readonly pieces: Markup[];
  readonly root?: Markup;

  readonly stop?: { readonly at: number; readonly message: string };
}

const TAG_NAME = /<(\/?)([\p{L}_:][^\s<>/="']*)/uy;
const DELIMITERS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
];

/** Just after `closer`, or 0 if it never comes. */
function after(text: string, closer: string, from: number): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? 0 : at + closer.length;
}

/** The end of a tag or a document type, whose quotes, brackets and comments may hold a ">". 0 if it has none. */
function endOfTag(text: string, start: number): number {
  const marks = text[start + 1] === '!' ? /["'[\]>]|<!--/g : /["'<>]/g;
  let isInSubset = false;
  for (let at = start + 1; at > 0; ) {
    const found = matchAt(marks, text, at);
    if (!found || found[0] === '<') break;
    const [mark] = found;
    at = marks.lastIndex;
    if (mark === '[' || mark === ']') isInSubset = mark === '[';
    else if (mark !== '>') at = after(text, mark === '<!--' ? '-->' : mark, at);
    else if (!isInSubset) return at;
  }
  return 0;
}

function scan(text: string): Scanned {
  const pieces: Markup[] = [];
  const open: { element: Markup; index: number }[] = [];
  let root: Markup | undefined;

  const collapse = ({ element, index }: (typeof open)[number], end: number): void => {
    pieces[index] = { ...element, end };
    pieces.length = index + 1;
  };
  const stopped = (at: number, message: string): Scanned => {
    const outermost = open.find(({ element }) => element.isVerbatim);
    if (outermost) collapse(outermost, text.length);
    else if (text.slice(at).trim()) pieces.push({ start: at, end: text.length, depth: open.length });
    return { pieces, root, stop: { at, message } };
  };
  for (let at = 0; ; ) {
    const next = text.indexOf('<', at);
    const start = next < 0 ? text.length : next;
    const parent = open.at(-1);
    const [opener, closer] = DELIMITERS.find(([opener]) => text.startsWith(opener, start)) ?? [];
    if (/[^ \t\r\n]/.test(text.slice(at, start)) || closer === ']]>') {
      if (!parent) return stopped(at, 'there is text outside the elements');
      parent.element.isVerbatim = true;
    }
    if (next < 0)
      return parent
        ? stopped(start, `<${shortName(parent.element.name ?? '')}> is not closed`)
        : { pieces, root };
    const [, slash, name] = matchAt(TAG_NAME, text, start) ?? [];
    if (!name && !opener && text[start + 1] !== '!') return stopped(start, 'this "<" starts no tag');
    at = opener && closer ? after(text, closer, start + opener.length) : endOfTag(text, start);
    if (at === 0) return stopped(start, 'this tag has no end');

    if (slash) {
      if (!parent || parent.element.name !== name)
        return stopped(start, `</${shortName(name ?? '')}> closes nothing that is open`);
      open.pop();
      if (parent.element.isVerbatim || pieces.length === parent.index + 1) collapse(parent, at);
      else pieces.push({ start, end: at, depth: open.length });
      continue;
    }
    // Past the deepest indent the rest is still shown, as it is written.
    const isVerbatim =
      open.length >= MOST_DEPTH || /\sxml:space\s*=\s*["']preserve/.test(text.slice(start, at));
    const element = { start, end: at, depth: open.length, name, isVerbatim };
    if (name) root ??= element;
    if (name && text[at - 2] !== '/') open.push({ element, index: pieces.length });
    pieces.push(element);
  }
}

function decoderFor(bytes: Uint8Array): TextDecoder {
  const unicode = textCharsetOf(bytes, false)?.name;
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(byteString(bytes.subarray(0, 100)))?.[1];
  try {
    return new TextDecoder(declared ?? unicode);
  } catch {
    // An unknown charset is read as UTF-8, and the first byte that does not fit is the fault.
    return new TextDecoder();
  }
}

function read(bytes: Uint8Array): Scanned & { text: string; fault?: Fault } {
  const decoder = decoderFor(bytes);
  const text = decoder.decode(bytes);
  const scanned = scan(text);
  const { encoding } = decoder;
  const valid = encoding === 'utf-8' ? validUtf8Length(bytes) : bytes.length;
  if (valid < bytes.length)
    return { ...scanned, text, fault: { offset: valid, message: 'the text is not UTF-8' } };
  if (!scanned.stop) return { ...scanned, text };
  // Counted from the end, because the text has lost any BOM.
  const rest = text.slice(scanned.stop.at);
  const restSize =
    encoding === 'utf-8' ? utf8(rest).length : rest.length * (encoding.startsWith('utf-16') ? 2 : 1);
  return {
    ...scanned,
    text,
    fault: { offset: Math.max(0, bytes.length - restSize), message: scanned.stop.message },
  };
}

export function view(bytes: Uint8Array): View {
  const { text, pieces, fault } = read(bytes);
  const lines = new Lines();
  for (const { start, end, depth } of pieces)
    lines.add(Math.min(depth, MOST_DEPTH), text.slice(start, end), start);
  return lines.view(fault);
}

/** In pixels, from the attributes or else from the view box. */
function describeSvg(tag: string): Details | undefined {
  const pixels = (name: string): number =>
    Number(new RegExp(`\\s${name}=["']([\\d.]+)(?:px)?["']`).exec(tag)?.[1]);
  const box =
    /\sviewBox=["']([^"']*)/
      .exec(tag)?.[1]
      .trim()
      .split(/[\s,]+/)
      .slice(2)
      .map(Number) ?? [];
  const [width, height] = pixels('width') && pixels('height') ? [pixels('width'), pixels('height')] : box;
  if (!(width > 0 && height > 0 && width * height < Infinity)) return undefined;
  return { kind: 'image', summary: `SVG image, ${width} × ${height}`, format: 'SVG', width, height };
}

/** HTML need not close its elements, so it is not damaged XML. */
const HTML_ELEMENT = /^(?:html|head|body|div|span|p|h\d|[uo]l|table|form|script|style|meta|img|br)$/i;

export function describe(bytes: Uint8Array, { isWhole }: Circumstances): Details | undefined {
  const { text, root, fault: found } = read(bytes);
  if (!root?.name) return undefined;
  const tag = text.slice(root.start, root.end);
  const isDeclared = text.startsWith('<?xml') || tag.includes('xmlns');
  // Prose and chat logs start with a word in angle brackets too, but go on with text.
  const hasElements = !!matchAt(/\s*</y, text, root.end) && !!textCharsetOf(bytes, false);
  if (found && (HTML_ELEMENT.test(root.name) || !(isDeclared || hasElements))) return undefined;
  const fault = isWhole ? found : undefined;
  const image = root.name === 'svg' && describeSvg(tag);
  if (image) return { ...image, fault };
  const what = tag.includes('urn:oasis:names:tc:SAML:') ? 'SAML' : 'XML';
  return {
    kind: 'xml',
    summary: `${fault ? 'damaged ' : ''}${what} <${shortName(root.name)}>`,
    root: root.name,
    fault,
  };
}
