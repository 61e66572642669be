import type { SextetError } from '../../core/errors.js';
import type { Note } from '../../core/notes.js';
import { cutShort, fault, quoted } from '../../core/wording.js';
import { matchAt, nameIn } from '../../text/byte-string.js';
import type { Scanning } from '../../text/tape.js';
import { DECLARED, isWordy, NO_EVIDENCE } from '../../values/evidence.js';
import { followDeclared, isPlainGap, leadBefore } from '../../values/segmenter/segmenter.js';
import type { Site } from '../../values/site.js';
import type { Landmark, Scan } from '../scan.js';
import { gapAt, gapBeforeBody } from './headers.js';

/** RFC 7468's line, or RFC 4716's. OpenPGP's signed text has no END line, and is not Base64. */
const BOUNDARY = '----[- ](BEGIN|END)(?:[ +]|%20)(?!PGP SIGNED MESSAGE)([!-,.-~ -]{0,127}?)[- ]----';
const BOUNDARY_AT = new RegExp(BOUNDARY, 'y');
const NEXT_BOUNDARY = new RegExp(BOUNDARY, 'g');

/** OpenPGP's checksum is a last line of "=" and four digits (RFC 9580 §6.1). */
const CHECKSUM = /=[A-Za-z\d+/]{4}/y;

/** How far the headers may reach. */
const MOST_HEADERS = 16384;

/** Words between a BEGIN and an END line show prose or code, which is searched for other values. */
const WORDS = /[ "'`][a-z]{2,}[ (]/;

/** What follows a block's Base64. Its indices are in the text ahead of that. */
interface Closing {
  /** How many more characters count as the value. They are damage, which decoding will report with its place. */
  readonly rest: number;
  readonly next: number;
  readonly checksum?: number;
  readonly fault?: SextetError;
}

function closingOf(after: string, at: number, begin: number, label: string, lead: string): Closing {
  let { end } = gapAt(after, 0, lead);
  const checksum = label.startsWith('PGP') && matchAt(CHECKSUM, after, end) ? end + 1 : undefined;
  if (checksum) end = gapAt(after, checksum + 4, lead).end;
  const closing = matchAt(NEXT_BOUNDARY, after, end);
  const block = `the PEM block ${quoted(label)}`;
  if (closing?.[1] !== 'END') {
    const isStray = !closing && /^[^\s"'`\\]/.test(after);
    return isStray
      ? { rest: 1, next: 0 }
      : { rest: 0, next: 0, fault: cutShort(begin, `${block} has no END line`) };
  }
  const next = closing.index + closing[0].length;
  if (closing[2] !== label)
    return {
      rest: 0,
      next,
      fault: fault(
        at + closing.index,
        `${block} ends as ${quoted(closing[2])}`,
        'two blocks may have been spliced',
      ),
    };
  return closing.index === end
    ? { rest: 0, next, checksum }
    : { rest: closing.index, next: WORDS.test(after.slice(0, closing.index)) ? 0 : next };
}

function* readBlock(scan: Scan, at: number, [line, , written]: RegExpExecArray): Scanning<number> {
  const { tape } = scan;
  const label = nameIn(written);
  const lead = leadBefore(tape.behind(at));
  const endsLine = /^\s*$/.test(tape.ahead(at + line.length).slice(0, 2));
  const text = endsLine ? yield* tape.lookFor(at, /END|\n[^\n:]{60}/) : tape.ahead(at);
  const gap = gapBeforeBody(text.slice(0, MOST_HEADERS), line.length, lead);
  const start = at + gap.end;
  yield* tape.look(start);
  const hasPlusMarks = !!matchAt(/ *\+[\r\n|]/y, text, line.length);
  const isEmpty = !!matchAt(BOUNDARY_AT, text, gap.end) || !matchAt(/[\w+/%-]|\\[/u]|&#/y, text, gap.end);
  const run = isEmpty ? undefined : yield* followDeclared(tape, start, { crosses: isPlainGap, hasPlusMarks });
  const end = run?.end ?? start;
  const after = run ? yield* tape.lookFor(end, /\S/) : tape.ahead(end);
  const closing = closingOf(after, end, at, label, lead);
  // Code and manuals name these lines without a block between them.
  const isMention = (!!closing.fault || closing.rest > 0) && (!run || run.count < 16 || isWordy(run.sample));
  const notes: Note[] = /ENCRYPTED/.test(text.slice(line.length, gap.end))
    ? [{ code: 'caution', message: 'the data is encrypted, and its bytes stay so' }]
    : [];
  const joint = run?.firstJoint ?? gap.joint?.replace(/^(?:\r?\n)+(?=\r?\n)/, '');
  const site: Site = {
    ...{ key: label, itemKey: label, noun: 'block', standing: 'item', format: 'pem', start, notes },
    end: end + closing.rest,
    spelling: {
      ...{ joints: run?.joints, spaces: 'whitespace' },
      wrap: joint === undefined ? undefined : { width: line[4] === ' ' ? 70 : 64, joint },
    },
    evidence: isMention ? NO_EVIDENCE : DECLARED,
    fault: closing.fault,
    checksumAt: closing.checksum && end + closing.checksum,
  };
  scan.site(site);
  return end + closing.next;
}

export const pemBlock: Landmark = {
  pattern: /----[- ](?:BEGIN|END)[ %+]/y,
  *visit(scan, at) {
    const boundary = matchAt(BOUNDARY_AT, scan.tape.ahead(at), 0);
    if (!boundary) return undefined;
    if (boundary[1] === 'BEGIN') return yield* readBlock(scan, at, boundary);
    const message = `the PEM block ${quoted(nameIn(boundary[2]))} has no BEGIN line`;
    const lost = fault(at, message, 'that line may be damaged, or the start of the input lost');
    scan.site({
      standing: 'item',
      format: 'pem',
      itemKey: 'END',
      start: at,
      end: at,
      spelling: {},
      evidence: NO_EVIDENCE,
      fault: lost,
    });
    return at + boundary[0].length;
  },
};
