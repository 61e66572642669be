import { SextetError } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import { cutShort, fault } from '../../core/wording.js';
import { MAX_DEPTH } from '../../json/grammar.js';
import { bytesOf, matchAt, skip } from '../../text/byte-string.js';
import { AHEAD, OVERLAP, type Scanning, type Tape } from '../../text/tape.js';
import { unescaped } from '../../values/escapes.js';
import { NO_EVIDENCE } from '../../values/evidence.js';
import { mayBeValue } from '../../values/segmenter/candidates.js';
import { Segmenter } from '../../values/segmenter/segmenter.js';
import type { Site } from '../../values/site.js';
import { evidenceOf, type Field, judgeWhole, scanField } from '../field.js';
import type { Scan } from '../scan.js';
import { scanText } from '../text/free-text.js';
import { nextCandidate, QuietLines } from '../text/quiet-lines.js';
import { CONTENT_KEY, KEY_PARTS, mayDescribe, pointerTo, Siblings } from './siblings.js';
import { type Member, type Owner, SiteQueue } from './site-queue.js';
import { closingQuote, lastClosingQuote, stringValueOf, textOfUri } from './strings.js';
import { validateJson } from './validation.js';

/** An object or array that is open. */
interface Container extends Owner {
  readonly isArray: boolean;
  readonly pointer: string;
  /** Its own key, and the object that it is a member of. */
  readonly label: string;
  readonly parent?: Container;
  /** The key of the member being read, or the element's index. */
  key: string;
  index: number;
}

type Expecting = 'value' | 'key' | 'colon' | 'comma';

const BLANK = /[ \t\r\n]*/y;
const BARE_VALUE = /-?\d[\d.eE+-]{0,4096}|true|false|null/y;
const SPELLING: Field['spelling'] = { escapes: 'json', settledBy: 'json' };
/** A closing quote with another literal after it, as in code. A key after a missing comma does not count. */
const JOINED = /"\s{0,256}(?:\+\s{0,256}"|"(?![^"]{0,256}"\s{0,8}:))/y;

/** A string that does not match this cannot hold a value: it has no long run of digits, label or escape. */
const MAY_HOLD_VALUE = /[\w+/-]{12}|[=%:\\]|^[\w+/-]*$/;

/** Nearly every record of a log has one. */
const TIME = /"\d{4}-\d\d-\d\d[T ]\d\d:[\d:.+Z-]{2,24}"/y;

/** A longer string is read in full, which then costs little more. */
const LONGEST_SHORT = 4096;

/** What may start a field's value, or be needed to tell what it is. */
const HAS_PREFIX = /^(?:base64:|data(?::|%3A))/i;

/** A notebook keeps these texts as arrays of lines. */
const LINES_OF_TEXT = /^(?:source|input|text|text\/.+|image\/svg\+xml|application\/javascript|svg|html)$/;

/** An element that is all digits, with no padding, before another. */
const LINE_OF_A_LIST = /(?:[\w+/-]|\\\/|\\u002[Bb]){8,4096}(?:\\r)?(?:\\n)?"\s{0,256},\s{0,256}"/y;

/** Arrays of names are common, and need no search. A narrow line that looks like one has a line break. */
function isLineOfAList({ text, base }: Tape, start: number): boolean {
  const line = matchAt(LINE_OF_A_LIST, text, start - base)?.[0];
  return !!line && (line.includes('\\') || mayBeValue(text, start - base, start - base + line.indexOf('"')));
}

function endsInString(offset: number): SextetError {
  return cutShort(offset, 'the JSON ends inside this string');
}

/** Walks JSON documents, one after another, and looks into their strings. It checks only their outline. */
class JsonScanner {
  readonly #queue: SiteQueue;
  readonly #quietLines: QuietLines;
  readonly #segmenter: Segmenter;
  /** The element being read could also be a line of a longer value. */
  #rival: Site['rival'];
  #container?: Container;
  #depth = 0;
  /** No candidate starts between the string that is being read and this offset. */
  #quietUntil = 0;
  #expecting: Expecting = 'value';

  constructor(private readonly scan: Scan) {
    this.#queue = new SiteQueue(scan);
    this.#segmenter = new Segmenter(scan.tape);
    this.#quietLines = new QuietLines(scan, '\n{');
  }

  /** Returns where the text stops being JSON; -1 if it never does. */
  *run(): Scanning<number> {
    const { tape } = this.scan;
    let at = tape.start;
    for (;;) {
      at = tape.base + skip(BLANK, tape.text, at - tape.base);
      if (at === tape.end && tape.isEnded) break;
      if (at === tape.end || !tape.sees(at)) {
        this.scan.settle(Math.min(at, this.#queue.firstStart));
        tape.release(at);
        yield* tape.more();
        continue;
      }
      const character = tape.text[at - tape.base];
      const next =
        character === '"' && this.#expecting === 'value'
          ? this.#skipString(at) || this.#readShortString(at) || (yield* this.#readString(at))
          : this.#readToken(character, at);
      if (next === 0) break;
      at = !this.#container && this.#quietLines.mayStart() ? yield* this.#quietLines.skip(next) : next;
    }
    this.#queue.flush(true);
    return at === tape.end && !this.#container ? -1 : at;
  }

  /** Any token but a string value. Returns where it ends; 0 if it does not belong here. */
  #readToken(character: string, at: number): number {
    const { tape } = this.scan;
    const container = this.#container;
    const expecting = this.#expecting;
    if (container && character === (container.isArray ? ']' : '}') && expecting !== 'colon')
      return this.#close(container, at);
    if (expecting === 'comma' || expecting === 'colon') {
      if (character !== (expecting === 'comma' ? ',' : ':') || !container) return 0;
      if (container.isArray) container.index++;
      this.#expecting = expecting === 'comma' && !container.isArray ? 'key' : 'value';
      return at + 1;
    }
    if (expecting === 'key') {
      const end = character === '"' ? closingQuote(tape, at + 1) : -1;
      if (end < 0 || end - at > AHEAD / 2 || !container) return 0;
      container.key = tape.slice(at + 1, end);
      this.#expecting = 'colon';
      return end + 1;
    }
    if (character === '{' || character === '[') return this.#open(character === '[', at);
    const end = tape.base + skip(BARE_VALUE, tape.text, at - tape.base);
    // Between documents, a word or a number is more likely the start of a line of text.
    if (end === at || !container) return 0;
    if (character === 't' && container.key === 'isBase64Encoded') container.siblings.flag();
    this.#endValue();
    return end;
  }

  #open(isArray: boolean, at: number): number {
    if (this.#depth++ === MAX_DEPTH) {
      const message = `the JSON is nested past the limit of ${formatCount(MAX_DEPTH)} levels`;
      this.scan.fault(fault(at, message, 'give the inner part alone', 'too-deep'), true);
      return 0;
    }
    const parent = this.#container;
    const label = this.#key();
    const pointer = parent ? pointerTo(parent.pointer, label) : '';
    this.#container = {
      isArray,
      pointer,
      label,
      parent,
      key: '',
      index: 0,
      siblings: new Siblings(),
      isClosed: false,
    };
    this.#expecting = isArray ? 'value' : 'key';
    return at + 1;
  }

  #close(container: Container, at: number): number {
    container.isClosed = true;
    this.#container = container.parent;
    this.#depth--;
    this.#queue.flush();
    this.#endValue();
    return at + 1;
  }

  #endValue(): void {
    this.#expecting = this.#container ? 'comma' : 'value';
  }

  #key(): string {
    const container = this.#container;
    return !container ? '' : container.isArray ? String(container.index) : stringValueOf(container.key);
  }

  /** Passes over a short string that can be no value, as most are. Returns where it ends, or 0. */
  #skipString(at: number): number {
    const { tape, settings } = this.scan;
    const container = this.#container;
    if (!container || settings.reportsAllFields || settings.isPaste || settings.pick !== undefined) return 0;
    const end = closingQuote(tape, at + 1);
    if (end < 0 || end - at > 256) return 0;
    const isTime = skip(TIME, tape.text, at - tape.base) > end - tape.base;
    if (!isTime && MAY_HOLD_VALUE.test(tape.slice(at + 1, end))) return 0;
    if (!container.isArray) {
      const key = stringValueOf(container.key);
      if (CONTENT_KEY.test(key)) return 0;
      container.siblings.add(key, mayDescribe(key) ? stringValueOf(tape.slice(at + 1, end)) : '');
    }
    this.#endValue();
    return end + 1;
  }

  /**
   * Reads a short string that is one value, or has no candidate in it. Most are so, and this gives the same site as
   * `#readString` in a fraction of the time. Returns where it ends, or 0.
   */
  #readShortString(at: number): number {
    const { tape, settings } = this.scan;
    const container = this.#container;
    const [start, end] = [at + 1, closingQuote(tape, at + 1)];
    if (!container || end < 0 || end - at > LONGEST_SHORT || matchAt(JOINED, tape.text, end - tape.base))
      return 0;
    const text = tape.slice(start, end);
    const mayBeLine = container.isArray && (text.endsWith('\\n') || isLineOfAList(tape, start));
    if (mayBeLine || HAS_PREFIX.test(text)) return 0;
    const label = this.#key();
    const field = this.#fieldAt(at, container, pointerTo(container.pointer, label), label);
    const evidence = judgeWhole(text, false, field);
    if (!evidence && (settings.isPaste || settings.pick !== undefined || !this.#isQuiet(start, end)))
      return 0;
    if (!container.isArray) container.siblings.add(label, mayDescribe(label) ? stringValueOf(text) : '');
    this.#queue.add(
      {
        key: field.key,
        noun: 'field',
        standing: 'field',
        start,
        end,
        spelling: SPELLING,
        evidence: evidence ?? NO_EVIDENCE,
      },
      { key: label, owner: container.isArray ? undefined : container },
    );
    this.#endValue();
    return end + 1;
  }

  /** Whether no candidate starts in a stretch that is in sight. */
  #isQuiet(start: number, end: number): boolean {
    const { tape } = this.scan;
    if (this.#quietUntil < end) {
      const found = nextCandidate(tape, start);
      this.#quietUntil = found >= 0 ? found : tape.isEnded ? tape.end : tape.end - OVERLAP;
    }
    return this.#quietUntil >= end;
  }

  #fieldAt(at: number, container: Container, key: string, label: string): Field {
    const { tape } = this.scan;
    const isExpected = container.isArray
      ? container.label === 'x5c'
      : KEY_PARTS.test(label) && /"kty"/.test(tape.behind(at, 2048) + tape.ahead(at).slice(0, 2048));
    return {
      key,
      label: container.isArray && container.label.includes('/') ? container.label : label,
      noun: 'field',
      spelling: SPELLING,
      isExpected,
    };
  }

  *#readString(at: number): Scanning<number> {
    const { tape } = this.scan;
    const container = this.#container;
    if (!container) return 0;
    // A program joins strings with an operator, and the text scanner follows that.
    const closing = closingQuote(tape, at + 1);
    if (closing >= 0 && closing - at < AHEAD / 2 && matchAt(JOINED, tape.text, closing - tape.base)) return 0;
    this.#rival = undefined;
    const isFirstLine = container.isArray && container.index === 0;
    const linesEnd = container.isArray ? yield* this.#readLines(container, at + 1) : 0;
    if (linesEnd) return linesEnd;

    const label = this.#key();
    const isText =
      isFirstLine &&
      LINES_OF_TEXT.test(container.label) &&
      /^[^"]*(?:\\"[^"]*)*\\n",/.test(tape.ahead(at + 1).slice(0, 4096));
    const key = isText ? container.pointer : pointerTo(container.pointer, label);
    const string = tape.until(at + 1, isText ? lastClosingQuote : closingQuote);
    // A string that is still coming lags behind this tape, which forgets the stops that it has passed.
    if (string.isEnded) string.stops = tape.stops;
    const isShort = string.isEnded && string.text.length < AHEAD / 2;
    if (!container.isArray)
      container.siblings.add(label, isShort && mayDescribe(label) ? stringValueOf(string.text) : '');
    const member: Member = { key: label, owner: container.isArray ? undefined : container };
    const field = this.#fieldAt(at, container, key, label);
    const found: Site[] = [];
    let count = 0;
    const site = (inner: Site): void => {
      count++;
      // A string may lack its closing quote, which shows only after all of it.
      if (inner.standing === 'field') found.push(this.#rival ? { ...inner, rival: this.#rival } : inner);
      else {
        for (const earlier of found.splice(0)) this.#queue.add(earlier, member);
        this.#queue.add(inner, member);
      }
    };
    const settle = (offset: number): void => this.scan.settle(Math.min(offset, this.#queue.firstStart));
    const end = yield* scanField(
      { ...this.scan, tape: string, site, settle, loadUnescape: () => textOfUri },
      field,
    );
    const isOpen = end === tape.end && tape.isEnded;
    const flaw = isOpen ? endsInString(end) : undefined;
    for (const whole of found) this.#queue.add(flaw ? { ...whole, fault: flaw } : whole, member);
    if (count > 0 && found.length === 0 && member.owner) {
      member.hasOthers = true;
      member.whole = {
        key,
        noun: 'field',
        standing: 'field',
        start: at + 1,
        end,
        spelling: SPELLING,
        evidence: NO_EVIDENCE,
        fault: flaw,
      };
      this.#queue.add(member.whole, member);
    }
    if (isOpen) this.scan.fault(endsInString(end), true);
    this.#endValue();
    return Math.min(end + 1, tape.end);
  }

  /** Reads elements that are the lines of one value. Returns where the last ends, or 0 if these are none. */
  *#readLines(array: Container, start: number): Scanning<number> {
    const { tape } = this.scan;
    const first = isLineOfAList(tape, start) && (yield* this.#segmenter.valueAt(start, start, true));
    if (!first || first.start !== start) return 0;
    const run = yield* this.#segmenter.finish();
    this.#rival = run.joints ? undefined : run.rival;
    if (!run.joints) return 0;
    const end = yield* tape.until(run.end, closingQuote).drain();
    const after = yield* tape.look(end);
    const isAll = array.index === 0 && /^"\s*\]/.test(after);
    const key = isAll ? array.pointer || undefined : pointerTo(array.pointer, String(array.index));
    const field = {
      key,
      label: array.label,
      noun: 'field',
      spelling: { ...SPELLING, joints: run.joints, hasNativeJoints: true },
    };
    const owner = isAll && !array.parent?.isArray ? array.parent : undefined;
    owner?.siblings.add(array.label);
    const flaw =
      after === ''
        ? endsInString(end)
        : /^"\s*,?\s*$/.test(after)
          ? cutShort(end, 'the JSON ends inside this array')
          : undefined;
    // Only a line ending may follow the last digit. Anything else stays in the value, so that reading meets it.
    const hasOnlyLineEnding = end - run.end <= 8 && unescaped(tape.slice(run.end, end)).trim() === '';
    this.#queue.add(
      {
        key,
        noun: 'field',
        standing: 'field',
        start,
        end: hasOnlyLineEnding ? run.end : end,
        spelling: field.spelling,
        evidence: evidenceOf(run, field),
        rival: run.rival,
        fault: flaw,
      },
      { key: array.label, owner },
    );
    array.index += run.lineCount - 1;
    this.#endValue();
    return Math.min(end + 1, tape.end);
  }
}

/**
 * The error for JSON that breaks at `at`. The validator's is more exact, but needs the document's start in the
 * window.
 */
function faultAt(tape: Tape, at: number): SextetError {
  try {
    if (at < AHEAD && tape.base === tape.start)
      validateJson(bytesOf(tape.slice(tape.start, at + AHEAD)), tape.start);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    if ((error.offset ?? 0) >= at - 64 && (error.offset ?? 0) <= at + 64) return error;
  }
  if (at === tape.end) return cutShort(at, 'the JSON ends too soon');
  return fault(
    at,
    'this is not valid JSON',
    'check the commas, quotes and brackets before it',
    'invalid-json',
  );
}

export function* scanJson(scan: Scan): Scanning {
  const stop = yield* new JsonScanner(scan).run();
  if (stop < 0) return;
  scan.fault(faultAt(scan.tape, stop));
  yield* scanText(scan, stop);
}
