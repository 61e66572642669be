import { checkItemCount } from '../../core/item-count.js';
import type { Note } from '../../core/notes.js';
import { cutShort, fault, quoted } from '../../core/wording.js';
import { matchAt, nameIn, skip } from '../../text/byte-string.js';
import { OVERLAP, type Scanning, type Tape } from '../../text/tape.js';
import { DECLARED, NO_EVIDENCE } from '../../values/evidence.js';
import { patternFor } from '../../values/joints.js';
import { charsetParameterOf, type Site } from '../../values/site.js';
import { AS_WRITTEN } from '../../values/spelling.js';
import type { Scan } from '../scan.js';
import { scanText } from '../text/free-text.js';
import { loadReferences } from '../xml/references.js';
import { type Headers, insideMail, readHeaders, wordsSite } from './headers.js';
import { fileNameOf, parameterOf } from './parameters.js';
import { underQuotedPrintable } from './quoted-printable.js';
import { spellingOf, transferEncodingOf } from './transfer.js';

// Mail libraries skip damaged Base64 silently and keep no positions, so this file finds a mail's parts itself.

const MOST_LEVELS = 16;

/** What comes between two messages in an mbox file (RFC 4155): a blank line, then the sender and the date. */
const NEXT_MESSAGE = String.raw`(?<=\n)\r?\n(?=From \S{1,320} {1,8}[A-Z][a-z]{2} [A-Z][a-z]{2} )`;

/** A mailing list may add its footer to a body that is Base64, and a copied part may bring a boundary along. */
const FOOTER = /\n\r?\n(?:--|__)|[\r\n]--\S{1,72}\s{0,80}$/g;
const FOOTER_NOTE: Note = { code: 'repair', message: 'left out a footer that follows the Base64' };

/** A multipart body, or an attached message, that has not ended yet. */
type Open =
  | { readonly boundary: string; readonly isDigest?: boolean; readonly mayStayOpen?: boolean }
  | {
      readonly boundary?: undefined;
      readonly start: number;
      readonly name?: string;
      readonly isAttached: boolean;
      readonly filesBefore: number;
    };

class MailScanner {
  readonly #open: Open[] = [];
  #isMbox = false;
  #partCount = 0;
  #fileCount = 0;
  /** What ends a body: a line of any open boundary (RFC 2046 §5.1.2), or the next message. */
  #bodyEnd?: RegExp;

  constructor(private readonly scan: Scan) {}

  *run(): Scanning {
    const { tape } = this.scan;
    let at = yield* tape.find(/\S/g, tape.start);
    const text = yield* tape.look(at);
    this.#isMbox = text.startsWith('From ');
    const copied = /^--(\S+)/.exec(text);
    if (copied) this.#open.push({ boundary: copied[1], mayStayOpen: true });
    else if (!this.#isMbox && !/^[!-9;-~]{1,200}:/.test(text)) return yield* this.#readLooseWords(at);
    for (let isPart = !copied; ; ) {
      this.#bodyEnd = this.#bodyEndPattern();
      const end = isPart ? yield* this.#readPart(at) : yield* this.#skipText(at);
      const after = yield* tape.look(end);
      if (after === '') return this.#closeDownTo(0, end, true);
      ({ at, isPart } = this.#passBoundary(after, end));
    }
  }

  /** The input is only a header's value, or other text with encoded words. */
  *#readLooseWords(start: number): Scanning {
    yield* scanText(insideMail(this.scan, this.scan.tape), start);
    this.scan.site(wordsSite(this.scan, 'text', start, yield* this.scan.tape.drain()));
  }

  #bodyEndPattern(): RegExp | undefined {
    const boundaries = this.#open.flatMap(({ boundary }) => (boundary ? [patternFor(boundary)] : []));
    // The line break before a boundary belongs to the boundary.
    const line = String.raw`(?:\r\n|\n|\r|(?<![^\r\n]))--(${boundaries.join('|')})(--)?[ \t]{0,256}(?:\r\n|\n|\r|$)`;
    const source = [...(boundaries.length > 0 ? [line] : []), ...(this.#isMbox ? [NEXT_MESSAGE] : [])].join(
      '|',
    );
    if (source === this.#bodyEnd?.source) return this.#bodyEnd;
    return source ? new RegExp(source, 'g') : undefined;
  }

  #bodyAt(start: number): Tape {
    const pattern = this.#bodyEnd;
    return this.scan.tape.until(start, (tape, from) => (pattern ? tape.search(pattern, from) : -1));
  }

  /** `text` starts with a boundary line or the blank line before a message. */
  #passBoundary(text: string, end: number): { at: number; isPart: boolean } {
    const [line, boundary, closes] =
      (/^\s*--/.test(text) && this.#bodyEnd && matchAt(this.#bodyEnd, text, 0)) || [];
    if (!line || !boundary) {
      this.#closeDownTo(0, end, true);
      return { at: end + skip(/\r?\n/y, text, 0), isPart: true };
    }
    this.#closeDownTo(this.#open.findLastIndex((open) => open.boundary === boundary) + 1, end, false);
    if (!closes) return { at: end + line.length, isPart: true };
    this.#open.pop();
    return { at: end + line.replace(/[\r\n]+$/, '').length, isPart: false };
  }

  #closeDownTo(level: number, end: number, isMessageEnd: boolean): void {
    const { scan } = this;
    for (const open of this.#open.splice(level).reverse()) {
      if (open.boundary === undefined) this.#reportMessage(open, end);
      else if (open.mayStayOpen) continue;
      else if (isMessageEnd) scan.fault(cutShort(end, 'the mail ends before its closing boundary'), true);
      else
        scan.note({
          code: 'caution',
          message: 'an inner mail ends before its closing boundary, and may be cut short',
        });
    }
  }

  /** An attached message is a file, unless it has files of its own, which are then what is wanted. */
  #reportMessage(
    { start, name, isAttached, filesBefore }: Open & { boundary?: undefined },
    end: number,
  ): void {
    if (!isAttached) return;
    const key = name ?? 'message.eml';
    const hasFiles = this.#fileCount > filesBefore;
    if (hasFiles && this.scan.settings.pick === undefined)
      this.scan.note({
        code: 'selection',
        message: `took the files inside an attached mail; --pick ${quoted(key)} gives that mail`,
      });
    this.#fileCount++;
    this.scan.site({
      ...{
        key,
        itemKey: key,
        name,
        noun: 'part',
        format: 'mime',
        declaredType: 'message/rfc822',
        start,
        end,
      },
      ...{ standing: hasFiles ? 'aside' : 'item', spelling: AS_WRITTEN, evidence: NO_EVIDENCE },
    });
  }

  /** A preamble or an epilogue. */
  *#skipText(start: number): Scanning<number> {
    const text = this.#bodyAt(start);
    yield* scanText(insideMail(this.scan, text));
    return yield* text.drain();
  }

  /** Reads a message or a part as far as the next boundary. */
  *#readPart(start: number): Scanning<number> {
    const { scan } = this;
    if (this.#open.length > MOST_LEVELS) {
      const message = `the mail's parts are nested past the limit of ${MOST_LEVELS} levels`;
      scan.fault(fault(start, message, 'give the inner part alone', 'too-deep'), true);
      return yield* this.#skipText(start);
    }
    const isBoundary = (text: string): boolean =>
      text.startsWith('--') && !!this.#bodyEnd && matchAt(this.#bodyEnd, text.slice(0, 512), 0)?.index === 0;
    const headers = yield* readHeaders(scan, start, isBoundary);
    const { type, disposition, bodyStart } = headers;
    const boundary = /^multipart\//i.test(type) && parameterOf(type, 'boundary')?.text.slice(0, 200);
    if (boundary) {
      this.#open.push({ boundary: boundary.trimEnd(), isDigest: /^multipart\/digest/i.test(type) });
      this.#bodyEnd = this.#bodyEndPattern();
      return yield* this.#skipText(bodyStart);
    }
    const parent = this.#open.at(-1);
    const isMessage = type
      ? /^message\/(?:rfc822|global)(?![\w-])/i.test(type)
      : !!parent?.boundary && !!parent.isDigest;
    if (!isMessage || transferEncodingOf(headers.encoding) !== 'none')
      return yield* this.#readLeaf(headers, isMessage);
    const name = fileNameOf(disposition, type);
    this.#open.push({
      start: bodyStart,
      name,
      isAttached: !!name || /^attachment/i.test(disposition),
      filesBefore: this.#fileCount,
    });
    return yield* this.#readPart(bodyStart);
  }

  *#readLeaf(headers: Headers, isMessage: boolean): Scanning<number> {
    const { scan } = this;
    const { bodyStart } = headers;
    const encoding = transferEncodingOf(headers.encoding);
    const body = this.#bodyAt(bodyStart);
    checkItemCount(++this.#partCount);
    const site = leafSite(headers, isMessage, String(this.#partCount));
    let { notes, fault: flaw } = site;
    let valueEnd: number | undefined;
    scan.announce?.({
      site,
      isEnclosed: this.#open.some((open) => open.boundary === undefined && open.isAttached),
      reached: () => valueEnd ?? Math.max(bodyStart, body.end - OVERLAP),
    });
    if (encoding === 'base64' && !scan.settings.strict) {
      scan.settle(bodyStart);
      valueEnd = yield* body.find(FOOTER, bodyStart);
      if (/^\n\r?\n/.test(body.ahead(valueEnd))) notes = [FOOTER_NOTE];
    } else if (encoding === 'none' || encoding === 'quoted-printable') {
      const inside = { ...insideMail(scan, body), loadUnescape: loadReferences };
      yield* scanText(encoding === 'none' ? inside : underQuotedPrintable(inside));
    }
    const end = yield* body.drain();
    if (site.standing === 'item') this.#fileCount++;
    const isCut =
      scan.tape.isEnded &&
      end === scan.tape.end &&
      this.#open.some((open) => open.boundary && !open.mayStayOpen);
    if (isCut) flaw ??= cutShort(end, 'the mail ends before its closing boundary');
    scan.site({ ...site, end: valueEnd ?? end, notes, fault: flaw });
    return end;
  }
}

/** All that a part's headers say of it. */
function leafSite(headers: Headers, isMessage: boolean, number: string): Site {
  const { type, disposition, bodyStart, lineEnding } = headers;
  const encoding = transferEncodingOf(headers.encoding);
  const name = fileNameOf(disposition, type);
  const declaredType = nameIn(type.split(';', 1)[0].trim().toLowerCase()) || undefined;
  const isFile =
    /^attachment/i.test(disposition) ||
    !!name ||
    (encoding !== 'none' && (isMessage || !/^text\//.test(declaredType ?? 'text/')));
  const unknown = `this part is in the unknown transfer encoding ${quoted(nameIn(headers.encoding))}`;
  const key = name ?? number;
  return {
    ...{ key, itemKey: key, alias: number, name, declaredType, noun: 'part', format: 'mime' },
    declaredCharset: charsetParameterOf(type),
    standing: isFile ? 'item' : encoding === 'none' ? 'aside' : 'body',
    ...{ start: bodyStart, end: Infinity, spelling: spellingOf(encoding, lineEnding || '\r\n') },
    evidence: encoding === 'base64' ? DECLARED : NO_EVIDENCE,
    fault: encoding
      ? undefined
      : fault(bodyStart, unknown, 'Base64, quoted-printable, uuencode and plain parts are read'),
  };
}

export function scanMail(scan: Scan): Scanning {
  return new MailScanner(scan).run();
}
