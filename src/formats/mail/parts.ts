import { fault, lineEnd, matchAt, nextIndex } from '../input-text.js';
import { checkItemCount } from '../item-count.js';

// Only the outline of a message is found here, so that bodies keep their offsets and go through the
// project's own strict decoder: a mail library's skips damaged Base64 without a word.

export interface Header {
  readonly name: string;
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
}

/** A part that holds no other parts. */
export interface Leaf {
  readonly headers: readonly Header[];
  readonly bodyStart: number;
  readonly bodyEnd: number;
}

const MOST_LEVELS = 16;

function afterLineBreak(text: string, at: number): number {
  return at + (text.startsWith('\r\n', at) ? 2 : 1);
}

/** The headers from `start`, and where the body begins. */
export function readHeaders(
  text: string,
  start: number,
  end: number,
): { headers: Header[]; bodyStart: number } {
  const headers: Header[] = [];
  let at = start;
  while (at < end) {
    const stop = Math.min(end, lineEnd(text, at));
    const line = text.slice(at, stop);
    if (line.trim() === '') return { headers, bodyStart: Math.min(end, afterLineBreak(text, stop)) };
    const name = /^([!-9;-~]{1,200}):[ \t]*/.exec(line);
    const previous = headers.at(-1);
    checkItemCount(headers.length);
    if (name)
      headers.push({ name: name[1].toLowerCase(), start: at, valueStart: at + name[0].length, end: stop });
    else if (previous && /^[ \t]/.test(line)) headers[headers.length - 1] = { ...previous, end: stop };
    // A paste may have lost the blank line.
    else if (previous || !line.startsWith('From ')) break;
    at = afterLineBreak(text, stop);
  }
  return { headers, bodyStart: Math.min(at, end) };
}

export function headerValue(text: string, headers: readonly Header[], name: string): string {
  const header = headers.find((candidate) => candidate.name === name);
  return header
    ? text
        .slice(header.valueStart, header.end)
        .replace(/[\r\n]/g, '')
        .trim()
    : '';
}

/** The stretches between a multipart body's boundary lines (RFC 2046 §5.1.1). */
function* splitAtBoundary(
  text: string,
  start: number,
  end: number,
  boundary: string,
  mustClose: boolean,
): Generator<[number, number]> {
  const body = text.slice(start, end);
  const delimiter = `--${boundary}`;
  let partStart = -1;
  for (let at = body.indexOf(delimiter); at >= 0; at = body.indexOf(delimiter, at + delimiter.length)) {
    const isAtLineStart = at === 0 || body[at - 1] === '\n' || body[at - 1] === '\r';
    const rest = isAtLineStart && matchAt(/(--)?[ \t]*(?:\r\n|\n|\r|$)/y, body, at + delimiter.length);
    if (!rest) continue;
    // The line break before a boundary belongs to the boundary.
    if (partStart >= 0)
      yield [start + partStart, start + Math.max(partStart, at - (body.startsWith('\r\n', at - 2) ? 2 : 1))];
    if (rest[1]) return;
    partStart = at + delimiter.length + rest[0].length;
  }
  if (mustClose)
    throw fault(end, 'the mail ends before its closing boundary', 'it may be cut short', 'truncated');
  if (partStart >= 0) yield [start + partStart, end];
}

function* leavesIn(text: string, start: number, end: number, level: number): Generator<Leaf> {
  if (level > MOST_LEVELS) {
    throw fault(
      start,
      `the mail's parts are nested past the limit of ${MOST_LEVELS} levels`,
      'give the inner part alone',
      'too-deep',
    );
  }
  const { headers, bodyStart } = readHeaders(text, start, end);
  const type = headerValue(text, headers, 'content-type');
  const boundary =
    /^multipart\//i.test(type) && /;\s{0,80}boundary\s?=\s?(?:"([^"]{1,200})"|([^\s;]{1,200}))/i.exec(type);
  if (boundary) {
    for (const [from, to] of splitAtBoundary(text, bodyStart, end, boundary[1] ?? boundary[2], true)) {
      yield* leavesIn(text, from, to, level + 1);
    }
  } else if (
    /^message\/rfc822/i.test(type) &&
    !/base64/i.test(headerValue(text, headers, 'content-transfer-encoding'))
  ) {
    yield* leavesIn(text, bodyStart, end, level + 1);
  } else {
    // A part copied out of a mail often brings the next boundary along.
    const stray = level === 0 && /base64/i.test(headerValue(text, headers, 'content-transfer-encoding'));
    yield {
      headers,
      bodyStart,
      bodyEnd: stray ? nextIndex(/[\r\n]--\S{1,72}\s{0,80}$/g, text.slice(0, end), bodyStart) : end,
    };
  }
}

/** What comes between two messages in an mbox file (RFC 4155): a blank line, then the sender and the date. */
const NEXT_MESSAGE = /(?<=\n)\r?\n(?=From \S{1,320} {1,8}[A-Z][a-z]{2} [A-Z][a-z]{2} )/g;

/** Every part of a message, of an mbox file, of one part, or of parts copied along with their boundaries. */
export function* leavesOf(text: string, start: number): Generator<Leaf> {
  const boundary = matchAt(/--(\S+)/y, text, start);
  if (boundary) {
    for (const [from, to] of splitAtBoundary(text, start, text.length, boundary[1], false))
      yield* leavesIn(text, from, to, 1);
    return;
  }
  const isMbox = text.startsWith('From ', start);
  for (let at = start, end = -1; end < text.length; at = afterLineBreak(text, end)) {
    end = isMbox ? nextIndex(NEXT_MESSAGE, text, at) : text.length;
    yield* leavesIn(text, at, end, 0);
  }
}
