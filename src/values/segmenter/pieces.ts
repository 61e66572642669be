import { matchAt } from '../../text/byte-string.js';
import { givesKnownType } from '../digits.js';
import { hasWordShape, isHex, isRepetitive, isWordy, oddness } from '../oddness.js';
import { MOST_LOST_IN_A_ROW } from './gaps.js';
import { has, type Run, runAt, type View } from './lexer.js';
import { PRICES } from './prices.js';

// What a run costs as data. Since "/", "-", "_" and "+" are digits, a value may also start or end inside a run.

/** A run, or a part of one, as data. */
export interface Piece extends Run {
  readonly price: number;
  /** It repeats itself, as a run of one byte does. */
  readonly repeats?: boolean;
  /** Words of a path or a name were cut off it. */
  readonly isInPath?: boolean;
  /** A known prefix was. */
  readonly prefix?: string;
  /** It ends inside its run, and nothing can follow. */
  readonly isLast?: boolean;
  /** The `+` after it is psql's mark, so a next line must follow. */
  readonly hasMark?: boolean;
  /** So many spaces before it are lost `+` signs. */
  readonly lostBefore?: number;
}

/** So much of a run is enough to price it, and a path is looked for only this far from each end. */
const REACH = 256;
/** Deeper paths are rare, and a random value has a slash in every 64 digits. */
const MOST_CUTS = 12;

function priceOfRun(digits: string): number {
  const sample = digits.slice(0, REACH);
  // A table's rule is all digits.
  if (/^[+_-]{3,}$/.test(sample)) return PRICES.hex;
  // Zero bytes, which end every gzip and many other files.
  if (/^A+$/.test(sample)) return PRICES.repeats;
  let price = -oddness(sample);
  if (sample.length >= 7 && isHex(sample)) price = PRICES.hex;
  else if (sample.length > 2 && hasWordShape(sample) && isWordy(sample) && !sample.includes('AA'))
    price +=
      /^[A-Z]?[a-z]+$/.test(sample) && sample.length > 3
        ? Math.min(Math.max(price, 0), PRICES.word)
        : PRICES.word;
  else if (sample.length >= 12 && !/[A-Z]/.test(sample)) price = Math.max(price, PRICES.word);
  return Math.max(price, PRICES.mostForRun);
}

export function pieceOf({ start, digits, signs }: Run): Piece {
  const price = priceOfRun(digits);
  const sample = digits.slice(0, REACH);
  // A rule repeats itself too, and so may a digest in a test. One byte over and over has at most four digits.
  const repeats =
    isRepetitive(sample) &&
    (price !== PRICES.hex || (/[A-Za-z\d]/.test(sample) && new Set(sample).size <= 4));
  return { start, digits, signs, price: repeats ? Math.min(price, PRICES.repeats) : price, repeats };
}

/** psql ends each continued line of a cell with `+`, and may print the row's other cells after it. */
const AFTER_PLUS_MARK = /[ \t]*(?:[\r\n|]|\xe2\x94\x82)/y;

/** The piece less its last digit, if that may be psql's mark. */
export function withoutMark(text: string, piece: Piece): Piece | undefined {
  const { start, digits } = piece;
  const hasMark =
    digits.length > 1 && digits.endsWith('+') && has(AFTER_PLUS_MARK, text, start + digits.length);
  return hasMark ? { ...piece, digits: digits.slice(0, -1), hasMark } : undefined;
}

/** Subresource Integrity, curl's pins, a policy's nonces, webhook secrets, and Supabase's cookies. */
export const KNOWN_PREFIX = /(?:sha(?:1|224|256|384|512)-|sha256\/\/|whsec_|nonce-|base64-)(?=[\w+/-]{16})/y;

const IN_URL =
  /(?<=:\/\/[^\s"'<>?#]{0,1024}|(?:GET|POST|PUT|HEAD|PATCH|DELETE) )|(?<=[a-z]:)\/\/|(?<=#!?)\/|(?:\/[a-z]{2,16}){2}\//y;

/** What it costs to cut a run at the separator at `index`. */
function cutPricer(view: View, { start, digits }: Run): (index: number) => number {
  const { text } = view;
  const isInUrl = has(IN_URL, text, start);
  const hasEscapedSlash =
    view.written !== text &&
    /%(?:25)?2F/i.test(view.writtenBetween(view.startOf(start), view.endOf(start + digits.length)));
  return (index) => {
    if (text[index] !== '/') return PRICES.cut;
    if (view.written[view.startOf(index) - view.base] === '%') return Infinity;
    return hasEscapedSlash ? PRICES.sureCut : isInUrl ? PRICES.cutInUrl : PRICES.cut;
  };
}

/** Spaces that part nothing, because they follow a quote, an `=`, the start of the text or a label's own space. */
const SPARE_SPACES = new RegExp(`(?<=(?:^|["'=]|: )( {1,${MOST_LOST_IN_A_ROW}}))`, 'y');

/** The pieces that a value may start with in a run: all of it, or what a prefix, a mark or a path leaves. */
export function firstPiecesOf(view: View, whole: Piece): Piece[] {
  const { text } = view;
  const { start, digits } = whole;
  const from = (skipped: number, price: number): Piece => ({
    ...runAt(text, start + skipped),
    price: whole.price + price,
    repeats: whole.repeats,
  });
  const prefix = matchAt(KNOWN_PREFIX, text, start)?.[0];
  if (prefix) return [{ ...from(prefix.length, PRICES.sureCut), prefix }];
  const pieces = [whole];
  const spaces = text[start - 1] === ' ' && matchAt(SPARE_SPACES, text, start)?.[1];
  if (spaces) pieces.push({ ...whole, lostBefore: spaces.length });
  if (!/[+/_-]/.test(digits) || !/[A-Z]/.test(digits)) return pieces;
  const mark = /^(?:([+-])(?!\1{3})|\/\/(?!\/))/.exec(digits)?.[0];
  if (mark && has(/(?<![^\r\n])/y, text, start)) pieces.push(from(mark.length, PRICES.touchingMark));
  if (whole.repeats || (digits.length >= 16 && givesKnownType(digits))) return pieces;

  const priceOfCut = cutPricer(view, whole);
  for (const { index } of [...digits.slice(0, REACH).matchAll(/[/_-]/g)].slice(0, MOST_CUTS)) {
    const price = priceOfCut(start + index) + oddness(digits.slice(0, index + 1));
    // What a cut can gain is at most a better end, and text.
    if (price < PRICES.badEnd - PRICES.mostForText && /^.{0,31}[A-Z]/.test(digits.slice(index + 1)))
      pieces.push({ ...from(index + 1, price), isInPath: true });
  }
  if (whole.signs > 0) return pieces;
  const end = start + digits.length;
  const tail = digits.slice(-REACH);
  const suffixes = [...tail.matchAll(/\//g)].slice(-MOST_CUTS / 3).map(({ index }) => tail.slice(index));
  for (const piece of pieces.slice())
    for (const suffix of suffixes) {
      const price = priceOfCut(end - suffix.length) + oddness(suffix);
      if (price < PRICES.badEnd && piece.digits.length >= suffix.length + 4)
        pieces.push({
          ...piece,
          ...{ digits: piece.digits.slice(0, -suffix.length), price: piece.price + price },
          ...{ isInPath: true, isLast: true },
        });
    }
  return pieces;
}
