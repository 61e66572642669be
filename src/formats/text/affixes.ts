import type { Note } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { matchAt } from '../../text/byte-string.js';
import { isComplete } from '../../values/digits.js';
import { standsAlone } from '../../values/evidence.js';
import { oddness } from '../../values/oddness.js';

// Slashes, hyphens and underscores are digits, so a path, a prefix or a signature may touch a value.

/** Subresource Integrity, curl's pins, a policy's nonces, and webhook secrets. */
const KNOWN_PREFIX = /^(?:sha(?:1|224|256|384|512)-|sha256\/\/|whsec_|nonce-)(?=[\w+/%\\-]{16})/;

/** Rails signs a cookie with `--` and a hex digest. */
export const RAILS_SIGNATURE = /--(?:[\da-f]{40}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128})(?![\w+/=-])/y;
const LAST_SIGNATURE = new RegExp(`${RAILS_SIGNATURE.source}$`);

/** The time and signature that Flask puts after a cookie's value. */
export const FLASK_SIGNATURE = /\.[\w-]{6}\.[\w-]{27,86}(?![\w-])/y;

export const SIGNATURE_NOTE: Note = {
  code: 'unverified',
  message: 'left out the signature after the value, and did not verify it',
};

const IN_URL = /(?<=:\/\/[^\s"'<>?#]{0,1024}|(?:GET|POST|PUT|HEAD|PATCH|DELETE) )/y;

/** How many characters to leave out at each end of a stretch of digits. */
export interface Affixes {
  readonly before: number;
  readonly after: number;
  readonly note?: Note;
}

export function knownAffixes(written: string): Affixes | undefined {
  const prefix = KNOWN_PREFIX.exec(written)?.[0];
  if (prefix)
    return {
      before: prefix.length,
      after: 0,
      note: { code: 'repair', message: `left out the prefix ${quoted(prefix)}` },
    };
  const signature = written.length > 42 && LAST_SIGNATURE.exec(written.slice(-130))?.[0];
  return signature && signature.length < written.length
    ? { before: 0, after: signature.length, note: SIGNATURE_NOTE }
    : undefined;
}

/** A path is looked for only this far from each end. */
const REACH = 256;
const MOST_CUTS = 12;

function cutsIn(text: string, separators: RegExp): number[] {
  return [...text.matchAll(separators)].map(({ index }) => index);
}

/**
 * The words that a path or a name puts around a value, if there are any. `digits` is all of the stretch with its
 * padding, and `before` is the text before it.
 */
export function pathAffixes(digits: string, before: string): Affixes | undefined {
  if (!/[/_-]/.test(digits) || standsAlone(digits)) return undefined;
  const isInUrl =
    !!matchAt(IN_URL, before, before.length) ||
    (digits.startsWith('//') && /[a-z]:$/.test(before.slice(-2))) ||
    (digits.startsWith('/') && /#!?$/.test(before.slice(-2)));
  const starts = cutsIn(digits.slice(0, REACH), /[/_-]/g)
    .map((cut) => cut + 1)
    .slice(0, MOST_CUTS);
  const tail = digits.slice(-REACH);
  const ends = digits.endsWith('=')
    ? []
    : cutsIn(tail, /\//g)
        .map((cut) => tail.length - cut)
        .slice(-4);
  // Choose the cut whose left-out ends are most like words, that is, lowest in oddness. The starting score is the
  // bar to beat: strict if the whole is valid Base64, and lax in a URL.
  let best = { before: 0, after: 0, bits: isInUrl ? 2 : isComplete(digits) ? -12 : -3 };
  const afters = [0, ...ends].map((after) => ({ after, bits: after && oddness(digits.slice(-after)) }));
  for (const start of [0, ...starts]) {
    // Inside a path, a hyphen or an underscore is far more often a digit than the end of a word.
    const startBits =
      start && oddness(digits.slice(0, start)) + (isInUrl && digits[start - 1] !== '/' ? 12 : 0);
    for (const { after, bits: endBits } of startBits > 8 ? [] : afters) {
      const value = digits.slice(start, digits.length - after);
      if (start + after === 0 || endBits > 8 || value.length < 4 || !/[A-Z]/.test(value.slice(0, 32)))
        continue;
      if (startBits + endBits - 40 >= best.bits || !isComplete(value)) continue;
      // A cut that leaves text or a known file type is strongly preferred.
      const bits = startBits + endBits - (standsAlone(value) ? 40 : 0);
      if (bits < best.bits) best = { before: start, after, bits };
    }
  }
  return best.before + best.after > 0 ? best : undefined;
}

/**
 * The same for percent-escaped digits, given as `written`. If their own `/` is `%2F`, a bare one belongs to the path.
 */
export function escapedPathAffixes(written: string, digits: string, before: string): Affixes | undefined {
  const firstEscape = written.search(/%(?:25)?[23]/);
  if (firstEscape < 0) return undefined;
  const path = /%(?:25)?2F/i.test(written)
    ? written.lastIndexOf('/', firstEscape) + 1
    : (pathAffixes(digits, before)?.before ?? 0);
  return path > 0 && path <= firstEscape ? { before: path, after: 0 } : undefined;
}
