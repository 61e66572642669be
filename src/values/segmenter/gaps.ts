import { VALUES } from '../../codecs/base64/alphabet.js';
import { matchAt, skip } from '../../text/byte-string.js';
import { has, isDigit, LONGEST_LEAD, runAt, SYNTAX } from './lexer.js';
import { PRICES } from './prices.js';

// The ways to read the gap after a piece of a value as something other than its end.

/** A gap, read as lying inside a value. */
export interface Gap {
  readonly kind: /** A line break, with what ends the one line and starts the next. */
    | 'line'
    /** Spaces or tabs. */
    | 'blank'
    /** The end of a literal and the start of the next, which an operator or the language joins. */
    | 'sum'
    /** The same with a comma. */
    | 'list'
    /** One space inside a line, which stands for nothing. */
    | 'space'
    /** Spaces that were `+` signs. */
    | 'plus'
    /** One character that is damage. */
    | 'stray'
    /** Nothing: the next piece follows padding, or the run was too long to see at once. */
    | 'none';
  /** Where the next piece starts. */
  readonly to: number;
  /** What it costs as a value's first joint, its width aside; or for a stray, each time. */
  readonly price: number;
  /** What later joints must repeat. */
  readonly shape: string;
  /** How many lines it ends. Between literals, only those inside the quotes count. */
  readonly breaks: number;
  /** Its syntax joins pieces of any length. */
  readonly isExplicit: boolean;
  /** Where a stray character stands at either edge of a line break. */
  readonly strayAt?: number;
}

function gapOf(
  kind: Gap['kind'],
  to: number,
  price = 0,
  shape: string = kind,
  breaks = 0,
  isExplicit = false,
): Gap {
  return { kind, to, price, shape, breaks, isExplicit };
}

export const noGapAt = (to: number): Gap => gapOf('none', to);

/** The time and signature that Flask puts after a cookie's value. */
export const FLASK_SIGNATURE = /\.[\w-]{6}\.[\w-]{27,86}(?![\w-])/y;

/** What joins two literals in code: operators and whitespace, `name +=`, or a call of `append`. */
const GLUE = String.raw`(?:[\s+.,&_|\\]|<>|(?:\x60|//)(?= ?&?[\r\n])){1,256}?|;?\s{1,256}[$\w.]{1,40} ?(?:[+.]=|= ?[$\w.]{1,40} ?[+&.]) ?|\);?\s{0,256}\w{0,40}\.[aA]ppend\(`;
/** Its groups are: breaks before the closing quote, that quote, the glue, and blanks after the opening quote. */
export const BETWEEN_LITERALS = String.raw`([\r\n]{0,4})(["'\x60])(${GLUE})(?:[bBrRuL@]|u8)?(?:\2|(?<=\+[\s\x60/]{0,256})["'])(\s{0,256})`;
const LITERALS = new RegExp(BETWEEN_LITERALS, 'y');

/** A shell's array parts its items with whitespace alone, which joins literals in other languages. */
const IN_SHELL_ARRAY = /(?<=(?:^|\n|(?:local|readonly|export|-a) )\w{1,64}\+?=\([^()]{0,512})/y;

/** The rest of a literal that is a key. It starts the next member, and is no item of a list. */
const KEY = /[\w+/=-]{0,256}["'`] ?(?::|=>)/y;

const countBreaks = (text: string): number => text.match(/\r*\n|\r/g)?.length ?? 0;

function literalGapAt(text: string, at: number): Gap | undefined {
  const [whole, closing, , glue, opening] = matchAt(LITERALS, text, at) ?? [];
  if (!whole) return undefined;
  const [to, breaks] = [at + whole.length, countBreaks(closing + opening)];
  // Strings that each end in a line break are the lines of a text, as in a notebook.
  const listPrice = breaks > 0 ? PRICES.linesOfText : PRICES.listItems;
  if (glue.includes(','))
    return has(KEY, text, to) ? undefined : gapOf('list', to, listPrice, 'list', breaks);
  if (/[+.&]|\|\||<>/.test(glue)) return gapOf('sum', to, 0, 'sum', breaks, true);
  if (/[_|]/.test(glue)) return undefined;
  if (has(IN_SHELL_ARRAY, text, at)) return gapOf('list', to, PRICES.listItems, 'list', breaks);
  const isIndented = /\n[ \t]|\\/.test(glue);
  const price = isIndented ? 0 : /[\r\n]/.test(glue) ? PRICES.entries : PRICES.sideBySide;
  return gapOf('sum', to, price, 'sum', breaks, isIndented);
}

/** Marks that a line may have though the first did not, as in a block comment or a table. */
const MORE_MARKS = /(?:[ \t>#*;|]|\xe2\x94\x82|(?:\/{2,3}|--|[%+!']|::)(?=[ \t]))*/y;

// Loops, because a log's lead has dozens of words, and a regular expression for each took most of a search's time.

function blanksEnd(text: string, from: number): number {
  let at = from;
  while (text[at] === ' ' || text[at] === '\t') at++;
  return at;
}

/** A longer word in a lead is a value of its own. */
const LONGEST_WORD = 64;

function wordEnd(text: string, from: number): number {
  let at = from;
  while (VALUES[text.charCodeAt(at)] < 62) at++;
  return at - from > LONGEST_WORD ? from : at;
}

const isNumeral = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** Whether two texts differ only in their numbers and blanks, as the stamps of two lines do. */
function areAlike(one: string, other: string): boolean {
  for (let from = 0, at = 0; ; from++, at++) {
    from = blanksEnd(one, from);
    at = blanksEnd(other, at);
    if (from === one.length || at === other.length) return from === one.length && at === other.length;
    if (isNumeral(one.charCodeAt(from)) && isNumeral(other.charCodeAt(at))) {
      while (isNumeral(one.charCodeAt(from + 1))) from++;
      while (isNumeral(other.charCodeAt(at + 1))) at++;
    } else if (one[from] !== other[at]) return false;
  }
}

export interface LeadMatch {
  /** Where as much of the lead as the line repeats ends. */
  readonly end: number;
  /** Where all of it ends, if the line has its punctuation with other words between; otherwise -1. */
  readonly wholeEnd: number;
}

/** Compares the line at `start` with `lead`, the text before a piece on an earlier line. */
export function matchLead(lead: string, text: string, start: number): LeadMatch {
  let [end, isSame] = [start, true];
  for (let from = 0, at = start; ; ) {
    const [leadFrom, textAt] = [blanksEnd(lead, from), blanksEnd(text, at)];
    // "+ " is a mark, but a "+" that touches the digits is one of them.
    if (leadFrom > from && textAt === at && at > start && isDigit(text.charCodeAt(at - 1))) break;
    if (leadFrom === lead.length) return { end: isSame ? textAt : end, wholeEnd: textAt };
    if (isSame && !isDigit(text.charCodeAt(at)) && isLeadAlone(text, start, at)) end = at;
    from = wordEnd(lead, leadFrom);
    at = wordEnd(text, textAt);
    if (from > leadFrom && at > textAt) {
      const [word, other] = [lead.slice(leadFrom, from), text.slice(textAt, at)];
      isSame &&= word === other || areAlike(word, other);
    } else if (from === leadFrom && at === textAt && lead[from] === text[at]) [from, at] = [from + 1, at + 1];
    else {
      if (isSame && !isDigit(text.charCodeAt(textAt - 1)) && textAt > start) end = textAt;
      break;
    }
  }
  return { end, wholeEnd: -1 };
}

/** A word that ends its line is no lead, though the line above may start with the same. */
function isLeadAlone(text: string, start: number, at: number): boolean {
  return at === start || !isDigit(text.charCodeAt(at - 1)) || (text[at] <= ' ' && has(/[ \t]+\S/y, text, at));
}

/** The rest of a line (group 1), and the line breaks after it with any blank lines (group 2). */
const LINE_END = new RegExp(
  String.raw`([^\r\n]{0,${LONGEST_LEAD}})((?:[ \t]{0,${LONGEST_LEAD}}(?:\r*\n|\r)){1,64})`,
  'y',
);
/** What may end a line that goes on: a backslash, a soft break or Fortran's `&`, or psql's mark and the row's other cells, or a table's border. */
const GOES_ON =
  /^[ \t]*(?:[\\=&]|(?:\+|\xe2\x86\xb5)[ \t]*(?:(?:\||\xe2\x94\x82).*)?|\||\xe2\x94\x82)?[ \t]*$/;

/** A shell writes each line to a file, which joins them whatever quotes they have. */
const APPENDS = /^["']? ?>>? ?[^\s<>]+$/;

/** "├" or "└" and a rule, as `tree` draws them. */
const TREE_BRANCH = /\xe2\x94[\x94\x9c]\xe2\x94\x80/;

/** What a line's lead says against its going on with the line above. */
function priceOfLead(lead: string, isSame: boolean): number {
  if (TREE_BRANCH.test(lead)) return PRICES.entries + PRICES.labelled;
  // A diff's sign has an even indent after it, where a bullet has one space or three.
  if (/^-(?: {2})+$/.test(lead)) return 0;
  if (!/[A-Za-z\d]|^\s*-\s|^\*\s|["'`<]/.test(lead) || /^\s*(?:'|REM) /.test(lead)) return 0;
  if (
    /(?:[^=]=|\[\w+\] =>|["'`,]|<[^<>]*>|\bssh-\S+|^\s*\d+[.)] |[A-Za-z] #?\d{1,3}: )\s*$/.test(lead) ||
    lead.includes(SYNTAX)
  )
    return PRICES.entries + PRICES.assigned;
  const isLabelled = /[A-Za-z]:\s*$|^\s*[*-] $/.test(lead);
  return PRICES.entries + (isLabelled ? PRICES.labelled : 0) + (isSame ? 0 : PRICES.otherWords);
}

/** The line break after `at`, with as much of `lead` as the next line repeats. That line need not have digits. */
function lineGapsAt(text: string, at: number, lead: string): Gap[] {
  const [whole, rest, lineBreaks] = matchAt(LINE_END, text, at) ?? [];
  if (!whole) return [];
  const isFramed = !GOES_ON.test(rest);
  // A closing tag ends a value, whatever the next line has.
  if (rest.startsWith(SYNTAX)) return [];
  const lineStart = at + whole.length;
  // A diff's removed lines and its added ones are two versions of the text.
  if (/^(?:-\+|\+-)$/.test(lead[0] + text[lineStart])) return [];
  const breaks = countBreaks(lineBreaks);
  const { end, wholeEnd } = matchLead(lead, text, lineStart);
  const ends = wholeEnd === end ? [end] : [skip(MORE_MARKS, text, end), ...(wholeEnd < 0 ? [] : [wholeEnd])];
  return ends.flatMap((to) => {
    const own = text.slice(lineStart, to);
    // Anything else after a piece is part of a frame, which the next line must have too.
    if (isFramed) {
      const { digits, signs } = runAt(text, to);
      const ownRest = matchAt(/[^\r\n]{0,256}/y, text, to + digits.length + signs)?.[0] ?? '';
      if (!areAlike(ownRest, rest) && !areAlike(ownRest, rest.replace('>', '>>'))) return [];
    }
    const isSame = to !== wholeEnd || wholeEnd === end;
    const areEntries = isFramed || breaks > 1 || /^[ \t]*[|\xe2](?!\x86)/.test(rest);
    const price = Math.max(
      APPENDS.test(rest) ? 0 : priceOfLead(own, isSame),
      areEntries ? PRICES.entries : 0,
    );
    const shape = `${own.replace(/[A-Za-z\d]+/g, 'w').replace(/[ \t]+/g, '')}\n`;
    return gapOf('line', to, price, isFramed ? `${shape}frame` : shape, breaks, rest === '\\');
  });
}

export function jointsAt(text: string, at: number, lead: string): Gap[] {
  const literal = literalGapAt(text, at);
  return literal ? [literal] : lineGapsAt(text, at, lead);
}

/** One character that is neither a digit nor whitespace. */
const STRAY = new RegExp(
  String.raw`[^\w+/ \t\n\f\r${SYNTAX}\x80-\xff-]|[\xc0-\xff][\x80-\xbf]{0,3}|[\x80-\xbf]`,
  'y',
);

const STRAY_AT_BREAK = new RegExp(
  String.raw`(?:(${STRAY.source})\r?\n|\r?\n(?:${STRAY.source}))(?=[\w+/-]{16}|[\w+/-]{2,15}=)`,
  'y',
);

/** What a log or a person puts where the middle of a value was. Any number of digits may be lost there. */
export const ELISION = /\.{3}|\*{2,8}|\[(?:snip|\.{3}|\xe2\x80\xa6)\]|\xe2\x80\xa6/y;

/** Between the lines of a block, it may end one line or start the next. */
const ELISION_OR_BREAK = new RegExp(
  String.raw`(?!\r?\n?\*\*[^*])(?:\r?\n(?:${ELISION.source})|(?:${ELISION.source})\r?\n)(?=[\w+/-]{16})|${ELISION.source}`,
  'y',
);

/** The byte 0xE2 starts curly quotes, dashes and borders. */
function priceOfStray(character: string): number {
  if (/[=:<>()[\]{}"'`]/.test(character)) return PRICES.strayLabelMark;
  return /[,;|.&$?#@\\\xe2]/.test(character) ? PRICES.strayDelimiter : PRICES.stray;
}

/** More spaces than this in a row are not lost `+` signs: four such digits in a row are one in 16 million. */
export const MOST_LOST_IN_A_ROW = 3;

/** Every gap that starts at `at` and has digits or padding after it. `lead` is what starts the line. */
export function gapsAt(text: string, at: number, lead: string): Gap[] {
  const gaps = jointsAt(text, at, lead);
  const blanks = text.slice(at, blanksEnd(text, at));
  if (blanks) gaps.push(gapOf('blank', at + blanks.length, PRICES.flattened));
  if (blanks && blanks.length <= MOST_LOST_IN_A_ROW && !blanks.includes('\t'))
    gaps.push(gapOf('plus', at + blanks.length));
  if (blanks === ' ') gaps.push(gapOf('space', at + 1, PRICES.straySpace));
  const elision = matchAt(ELISION_OR_BREAK, text, at)?.[0];
  if (elision)
    gaps.push(gapOf('stray', at + elision.length, PRICES.elision, 'stray', countBreaks(elision), true));
  const stray = !blanks && !has(FLASK_SIGNATURE, text, at) && matchAt(STRAY, text, at)?.[0];
  if (stray) gaps.push(gapOf('stray', at + stray.length, priceOfStray(stray)));
  const [edge, before] = matchAt(STRAY_AT_BREAK, text, at) ?? [];
  if (edge)
    gaps.push({
      ...gapOf('line', at + edge.length, 0, '\n', 1),
      strayAt: before ? at : text.indexOf('\n', at) + 1,
    });
  // An OpenPGP checksum and the last line of uuencode start with "=" too, and so does an assignment.
  return gaps.filter(
    ({ to }) => isDigit(text.charCodeAt(to)) || has(/={1,2}(?![\w+/=-]|>(?!>)| [\w'\x22])/y, text, to),
  );
}
