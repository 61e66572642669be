import { detached, matchAt } from '../../text/byte-string.js';
import { compressionOf, headerOf, membersOfSegment } from './header.js';
import { hasWholeSignature } from './signature.js';

// Where a token that stands in other text ends.

export interface WrittenToken {
  /** With spaces in the place of each joint, so that offsets hold. */
  readonly text: string;
  readonly joints?: readonly string[];
}

/** A header is a JSON object, and Base64 that starts with `{` starts with `ew`, `ey` or `e3`. */
const HEADER = String.raw`e[wy3][\w-]+={0,2}`;
const SEGMENT = String.raw`\.[\w-]*={0,2}`;
const THREE_OR_FIVE = new RegExp(
  String.raw`${HEADER}(?:\.[\w-]*\.[\w-]+\.[\w-]*\.[\w-]+|${SEGMENT}(?!\.\.\.)${SEGMENT})(?![\w+/-])`,
  'y',
);
/** No signature may follow, be it after an escape or on the next line. */
const ONLY_TWO = new RegExp(
  String.raw`${HEADER}${SEGMENT}(?![\w+/=-]|%3[Dd]|%2[Ee]|\\u00|&#|\s{0,80}\.[\w+/-])`,
  'y',
);

/** Each piece has the token so far matched again, so their number is bounded. This is 16 KB at 64 columns. */
const MOST_JOINTS = 256;

const PIECE = /[\w=.-]+/y;

/** A backslash that ends a line, or the end of one string literal and the start of the next that is added to it. */
const SOURCE_JOINT =
  /\\\r?\n[ \t]{0,80}|(["'`])(?:\s{0,80}(?:[+.&]|\|\|)\s{0,80}|[ \t]{0,80}\\?\r?\n\s{0,80})\1/y;

/** Whether a header and a payload with nothing after them are a token, and not the start of one. */
export function isWholeWithoutSignature(token: string): boolean {
  const header = headerOf(token);
  const [, payload] = token.split('.', 2);
  return (
    typeof header.alg === 'string' &&
    (compressionOf(header) === undefined ? !!membersOfSegment(payload) : payload !== '')
  );
}

/** The token that starts `text` and has no joint. */
export function unbrokenToken(text: string): string | undefined {
  const token = matchAt(THREE_OR_FIVE, text, 0)?.[0];
  // Flask's cookies have three segments too, the second of which is a time.
  if (token)
    return 'alg' in headerOf(token) || /^e(?:y[JA]|w[o0k]|30)[^.]*\.e[wy3]/.test(token) ? token : undefined;
  const start = matchAt(ONLY_TWO, text, 0)?.[0];
  return start && isWholeWithoutSignature(start) ? start : undefined;
}

/**
 * The token that starts `text`. It goes on over joints as far as gives a signature of the right size, because what
 * is added to a token in code need not be more of it. Failing that, it ends as soon as it can.
 */
export function tokenAt(text: string): WrittenToken | undefined {
  if (!/^e[wy3]/.test(text)) return undefined;
  const joints = new Set<string>();
  let found: WrittenToken | undefined;
  let [compact, blanked] = ['', ''];
  let count = 0;
  for (let piece = matchAt(PIECE, text, 0)?.[0]; piece; piece = matchAt(PIECE, text, blanked.length)?.[0]) {
    compact += piece;
    blanked += piece;
    const joint = matchAt(SOURCE_JOINT, text, blanked.length)?.[0];
    const token = unbrokenToken(compact + (joint ? '' : text.slice(blanked.length, blanked.length + 96)));
    const left = compact.length - (token?.length ?? 0);
    if (token && left < piece.length && (!found || hasWholeSignature(token)))
      found = {
        text: blanked.slice(0, blanked.length - left),
        joints: joints.size > 0 ? [...joints] : undefined,
      };
    if (!joint || ++count > MOST_JOINTS) break;
    joints.add(detached(joint));
    blanked += ' '.repeat(joint.length);
  }
  return found;
}
