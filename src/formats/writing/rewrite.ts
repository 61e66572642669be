import { AcceleratedEncoder } from '../../codecs/base64/accelerated.js';
import { Base64Encoder } from '../../codecs/base64/encoder.js';
import { type Coder, chain, passThrough, runCoder } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import { refused } from '../../core/wording.js';
import { KERNEL } from '../../kernel/load.js';
import { byteString, bytesOf, nameOf } from '../../text/byte-string.js';
import { escapeHex } from '../../text/hex.js';
import { utf8, validUtf8Length } from '../../text/utf8.js';
import { type Layout, LayoutWriter, type Survey, survey } from '../../values/layout.js';
import { judgeSpaces } from '../../values/segmenter/blanks.js';
import type { Base64Facts, Spelling } from '../../values/site.js';
import { AS_WRITTEN, wholeDecoder } from '../../values/spelling.js';
import { QuotedPrintableWriter } from './quoted-printable.js';
import { styleOf } from './style.js';
import { lineBefore, lineEndingOf, type Surroundings } from './surroundings.js';
import { blockHeaderOf, doubleQuoted, isPlainScalar, needsQuotes, textScalar } from './yaml-scalars.js';

// Plans how `set` and `edit` write new bytes in an old value's place, in that value's own spelling.

/** So much of each end of an old value is looked at. */
export const GLANCE = 64 * KIB;

/** The value that is to be replaced. */
export interface OldValue extends Surroundings {
  /** The start and the end of its text, as byte strings. Each is all of a short value. */
  readonly head: string;
  readonly tail: string;
  readonly facts?: Base64Facts;
  /** It cannot be decoded, as a placeholder cannot, and so shows no spelling. */
  readonly isUnreadable?: boolean;
}

/** How to put new bytes in an old value's place. */
export interface Rewrite {
  /** The text to replace. */
  readonly start: number;
  readonly end: number;
  /** What goes before and after the new value: quotes, a space, a line break. */
  readonly opening: string;
  readonly closing: string;
  /** Turns the new bytes into their text. */
  readonly writer: Coder;
  readonly escapes?: Layout['escapes'];
}

/** Throws for a value that cannot be replaced, whatever the new one is. `label` names it. */
export function checkRewritable(
  { rival, start, spelling, format }: Surroundings['site'],
  label: string,
): void {
  if (rival)
    throw new SextetError('ambiguous', `${label} was not changed, because ${rival.message}`, {
      offset: start,
      hint: 'put quotes around the value, or give it lines of its own',
    });
  if (spelling.createDecoder && spelling !== AS_WRITTEN && !spelling.coding && format !== 'k8s-secret')
    throw refused(
      `${label} is not written as one Base64 value`,
      'sextet find lists the values in it that can be set',
    );
}

/** Adds the spaces that a new YAML scalar needs where there was none: after the colon, and before a comment. */
function spacedOut({ before, after, syntax }: Surroundings, rewrite: Rewrite): Rewrite {
  if (syntax !== 'yaml' || rewrite.start < rewrite.end) return rewrite;
  const opening = (before.endsWith(':') ? ' ' : '') + rewrite.opening;
  return { ...rewrite, opening, closing: rewrite.closing + (after.startsWith('#') ? ' ' : '') };
}

/** A Secret's value that is text under `stringData`, or null. */
function rewriteString(old: OldValue): Rewrite {
  const { site, before, after, syntax } = old;
  const isData = /\/data\/[^/]*$/.test(site.alias ?? '');
  const quote = /["']$/.exec(before)?.[0] ?? '';
  const header = syntax === 'yaml' ? blockHeaderOf(old) : null;
  const scalarOf = (text: string): string => {
    if (quote === "'" && /^[ -~]*$/.test(text)) return `'${text.replaceAll("'", "''")}'`;
    if (quote || syntax === 'json') return doubleQuoted(text);
    return textScalar(text, header ? lineEndingOf(old) + lineBefore(old) : undefined);
  };
  const comment = /[ \t]+#[^\r\n]*/.exec(header?.[0] ?? '')?.[0] ?? '';
  const writer = wholeDecoder((bytes, emit) => {
    if (validUtf8Length(bytes) < bytes.length)
      throw refused('stringData holds only text, and the new value is not UTF-8', 'move the key to "data"');
    emit(bytesOf(byteString(utf8(scalarOf(nameOf(bytes)))).replace(/(?=[\r\n])|$/, () => comment)));
  });
  return spacedOut(old, {
    start: site.start - (header?.[0].length ?? quote.length),
    // Spaces that end a block's last line are part of its text.
    end: site.end + (header ? after.search(/[^ \t]|$/) : quote.length),
    ...{ opening: '', closing: '' },
    writer: isData ? chain(new AcceleratedEncoder({}, KERNEL), writer) : writer,
  });
}

/** Escapes all that could end a data URI in HTML, CSS, Markdown or a string. */
const PERCENT_WRITER: Coder = {
  push(chunk, emit) {
    emit(bytesOf(byteString(chunk).replace(/[^\w.~:/=-]/g, (byte) => escapeHex(byte, '%'))));
  },
  finish() {},
};

function hasLostPluses(text: string, isWhole: boolean, spelling: Spelling): boolean {
  if (spelling.spaces === 'whitespace' || spelling.joints || !text.includes(' ')) return false;
  return judgeSpaces(text, isWhole, spelling, () => {}).endsWith('plus');
}

/** The old value's digits, and the stretch that they take: space around them, or a URL's fragment, stays. */
function surveyOld({ site, head, tail, isUnreadable }: OldValue): {
  found: Survey;
  start: number;
  end: number;
} {
  const { start, end, spelling } = site;
  const { cover, joints } = spelling;
  if (isUnreadable) return { found: survey(''), start, end };
  if (cover?.name === 'quoted-printable') {
    const remover = cover.createRemover(() => {});
    return { found: survey(byteString(runCoder(remover, bytesOf(head))), joints), start, end };
  }
  const data = (text: string): string => (cover?.name === 'fragment' ? text.replace(/(?<!&)#.*/s, '') : text);
  const isWhole = head.length === end - start;
  const isLossy = hasLostPluses(data(head), isWhole, spelling);
  const found = survey(data(head), joints, isLossy);
  const last = isWhole ? found : survey(data(tail), joints, isLossy);
  return { found, start: start + found.start, end: end - tail.length + last.end };
}

function rewriteBase64(old: OldValue, first: Uint8Array, isOneLine: boolean): Rewrite {
  const { cover, wrap } = old.site.spelling;
  const { found, start, end } = surveyOld(old);
  const isTwice = cover?.name === 'base64';
  const style = styleOf(old, found, isTwice ? undefined : old.facts);
  const { alphabet, padding, escapes } = style;
  const createEncoder = (): Coder =>
    chain(isTwice ? new Base64Encoder() : passThrough, new AcceleratedEncoder({ alphabet, padding }, KERNEL));
  const isPlain = isPlainScalar(old);
  const quote = isPlain && needsQuotes(byteString(runCoder(createEncoder(), first))) ? '"' : '';
  // An empty block has no line of its own yet.
  const needsLine = wrap && old.head === '' && /^\S/.test(old.after) && first.length > 0;
  const writer = chain(createEncoder(), new LayoutWriter(isOneLine ? { escapes } : style));
  const rewrite = {
    ...{ start, end, escapes, opening: quote, closing: needsLine ? wrap.joint : quote },
    writer: cover?.name === 'quoted-printable' ? chain(writer, new QuotedPrintableWriter(old)) : writer,
  };
  return isPlain ? spacedOut(old, rewrite) : rewrite;
}

/** `first` is the start of the new bytes, or all of them. `isOneLine` overrules the old value's wrapping. */
export function planRewrite(old: OldValue, first: Uint8Array, isOneLine = false): Rewrite {
  const { start, end, spelling, format } = old.site;
  if (!spelling.createDecoder) return rewriteBase64(old, first, isOneLine);
  if (format === 'k8s-secret') return rewriteString(old);
  const inner = spelling.coding === 'percent' ? PERCENT_WRITER : passThrough;
  const isQuotedPrintable = [spelling.coding, spelling.cover?.name].includes('quoted-printable');
  const writer = isQuotedPrintable ? chain(inner, new QuotedPrintableWriter(old)) : inner;
  return { start, end, opening: '', closing: '', writer };
}
