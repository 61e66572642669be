import type { SextetError } from '../../core/errors.js';
import { cutShort, fault } from '../../core/wording.js';
import { matchAt, nameIn } from '../../text/byte-string.js';
import type { Scanning, Tape } from '../../text/tape.js';
import { DECLARED, isWordy, NO_EVIDENCE } from '../../values/evidence.js';
import { patternFor } from '../../values/joints.js';
import {
  type Declaration,
  followDeclared,
  isPlainGap,
  jointAt,
  leadBefore,
  valueStartingAt,
} from '../../values/segmenter/segmenter.js';
import type { Site } from '../../values/site.js';
import type { Landmark, Scan, Scanner } from '../scan.js';
import { labelAfter, startsJoinedList } from '../text/context.js';
import { ENTITIES } from '../xml/references.js';
import { base64Body, plainBody } from './body.js';
import { readUriHeader, type UriHeader } from './header.js';
import { characterOf, MARK_BEHIND, START } from './marks.js';

// Reads a data URI inside other text. The mark before it, such as a quote or "(", says what will close it.

/** What closes a URI, by the mark before it. A quote, however it is spelled, is closed by the same. */
function closerOf(mark: string): { pattern: RegExp; isEnclosed: boolean } {
  // Whitespace is spelled out, because `\s` also matches 0xA0, which is a byte of many characters.
  if (/^srcset|^,/i.test(mark)) return { pattern: /,?[\t-\r ]|["']/g, isEnclosed: false };
  if (mark === '=') return { pattern: /[\t-\r >]/g, isEnclosed: false };
  if (mark === ']:' || !mark) return { pattern: /[\t-\r ]/g, isEnclosed: false };
  const source = mark === '(' ? String.raw`\)|[ \t]["']` : mark === '<' ? '>' : patternFor(mark);
  return { pattern: new RegExp(String.raw`(?<!\\)(?:${source})`, 'gi'), isEnclosed: true };
}

function unescapeName(text: string): string {
  return text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos));/gi, (_, decimal, hex, name) =>
    name ? ENTITIES[name.toLowerCase()] : characterOf(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

/** How far after a URI its tag's other attributes are looked for. */
const TAG_REACH = 4096;

/** The `download` attribute of the tag around a URI, or an `alt` that is a file's name. */
function nameInTag(before: string, ahead: string): string | undefined {
  const opening = before.lastIndexOf('<');
  if (opening < 0 && before.includes('>')) return undefined;
  const after = ahead.slice(0, TAG_REACH);
  const match = /\s(download|alt)=(?:"([^"]+)"|'([^']+)')/i.exec(
    before.slice(opening + 1) + after.slice(0, after.indexOf('>') + 1),
  );
  const name = match && unescapeName(nameIn(match[2] ?? match[3]));
  return name && (match[1] !== 'alt' || /\.\w{1,8}$/.test(name)) ? name : undefined;
}

type Body = Pick<Site, 'start' | 'end' | 'spelling' | 'evidence' | 'fault' | 'rival'> & {
  readonly next: number;
};

function neverClosed(at: number): SextetError {
  return cutShort(at, 'this data URI is never closed');
}

/** An operator after the literal, or a place for a variable in it. */
const GOES_ON_IN_CODE =
  /^(?:\\?["'`]\s{0,80}(?:\+|%|\.(?: |\$|format\b|concat\b)|\|\||&\s)|\$[{(\w]|#?\{|%s|<[%?])/;

/** Finds where the Base64 at `at` ends, and whether the URI is properly closed there. */
function* readBase64Body(tape: Tape, at: number, mark: string, markAt: number): Scanning<Body> {
  const before = tape.behind(at);
  const lead = leadBefore(before);
  const { pattern, isEnclosed } = closerOf(mark);
  const text = yield* tape.look(at);
  // The header may be a literal or a line of its own.
  const joint = jointAt(text, 0, lead);
  const next = (joint && matchAt(/[\w+/-]*/y, text, joint.text.length)?.[0]) ?? '';
  const isInList =
    isEnclosed &&
    (startsJoinedList(before.slice(0, before.length - (at - markAt) + 1), text) ||
      (joint?.kind === 'list' && next.length >= 16 && !isWordy(next)));
  const isSkipped = !!joint && (joint.kind !== 'list' || isInList) && next.length >= (isEnclosed ? 1 : 16);
  const start = at + (isSkipped ? joint.text.length : isEnclosed ? text.search(/[^ ]|$/) : 0);
  const inQuotes: Declaration = {
    crosses: (gap) => isPlainGap(gap) && (gap.kind !== 'list' || gap.breaks > 0 || isInList),
    isEnclosed: !isInList,
  };
  const run = yield* isEnclosed ? followDeclared(tape, start, inQuotes) : valueStartingAt(tape, start);
  const after = tape.ahead(run.end);
  const rest = after
    .trimStart()
    .slice(0, 512)
    .replace(/^(?:\s|\\[nr]|&#\w{2,3};|%0[AD])+/, '');
  const hasFragment = after.startsWith('#') && !after.startsWith('#{');
  const isClosed = isEnclosed
    ? matchAt(pattern, rest, 0)?.index === 0 || (mark === '(' && /^["']/.test(rest))
    : /^(?:[\s"'`)<>\],;&\\}|]|\.?$|\.\s)/.test(after);
  const isEmpty = run.count === 0;
  const isPrefixInCode = /^["'`]/.test(mark) && /[\s[]/.test(tape.slice(markAt - 1, markAt));
  const isComputed = run.padding === 0 && GOES_ON_IN_CODE.test(rest);
  const isWhole = isClosed || hasFragment || (run.padding > 0 && rest !== '' && !/^[\w+/=]/.test(after));
  return {
    start: isEnclosed && !isSkipped ? at : start,
    // A stray character is kept in the value, so that decoding reports it with its place.
    end: isWhole || rest === '' ? run.end : run.end + after.length - after.trimStart().length + 1,
    next: run.end,
    rival: run.rival,
    spelling: { ...base64Body(false, 'html'), joints: run.joints },
    evidence: isEmpty && (isComputed || !isClosed || isPrefixInCode) ? NO_EVIDENCE : DECLARED,
    fault: isComputed
      ? fault(
          run.end,
          'a program adds the rest of this data URI',
          'give the URI as the program writes it',
          'truncated',
        )
      : isEnclosed && rest === ''
        ? neverClosed(markAt)
        : undefined,
  };
}

function* readPlainBody(
  scan: Scan,
  at: number,
  header: UriHeader,
  mark: string,
  markAt: number,
  scanInside: Scanner,
): Scanning<Body> {
  const { tape } = scan;
  const { pattern, isEnclosed } = closerOf(mark);
  const inside = tape.until(at, (outer, from) => outer.search(pattern, from));
  yield* scanInside({
    ...scan,
    tape: inside,
    site: (site) => scan.site({ ...site, standing: 'run', itemKey: undefined, isNumbered: false }),
    numbered: { count: 0 },
  });
  const end = yield* inside.drain();
  const isOpen = isEnclosed && tape.isEnded && end === tape.end;
  const spelling = plainBody(header, scan.loadUnescape);
  return {
    start: at,
    end,
    next: end,
    spelling,
    evidence: NO_EVIDENCE,
    fault: isOpen ? neverClosed(markAt) : undefined,
  };
}

/** Data URIs in other text. One that is not Base64 is read only given `scanInside`, which searches its data. */
export function createUriLandmark(scanInside?: Scanner): Landmark {
  return {
    pattern: new RegExp(START, 'y'),
    *visit(scan, at) {
      const { tape } = scan;
      const before = tape.behind(at);
      const header = readUriHeader(tape.ahead(at));
      const mark = matchAt(MARK_BEHIND, before, before.length)?.[1] ?? '';
      if (!header || (!header.isBase64 && !(mark && mark !== '`' && scanInside && !header.isEscaped)))
        return undefined;
      const [start, markAt] = [at + header.length, at - before.length + before.lastIndexOf(mark)];
      const number = mark && !header.isEscaped ? ++scan.numbered.count : 0;
      const { next, ...body } =
        !header.isBase64 && scanInside
          ? yield* readPlainBody(scan, start, header, mark, markAt, scanInside)
          : yield* readBase64Body(tape, start, header.isEscaped ? '' : mark, markAt);
      const label = labelAfter(before);
      const naming = number
        ? ({
            key: String(number),
            itemKey: String(number),
            isNumbered: true,
            alias: label,
            standing: 'item',
            format: 'html',
          } as const)
        : ({ key: label, standing: 'run' } as const);
      const name = nameInTag(before, yield* tape.look(next)) ?? header.name;
      scan.site({
        ...body,
        ...naming,
        noun: 'data URI',
        name,
        declaredType: header.declaredType,
        declaredCharset: header.declaredCharset,
        notes: header.notes,
      });
      return next;
    },
  };
}
