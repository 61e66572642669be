import { SextetError } from '../../core/errors.js';
import { refused } from '../../core/wording.js';
import { minify, prettify } from '../../json/format.js';
import { OPEN_OBJECT } from '../../json/grammar.js';
import { eachMember, valueEnd } from '../../json/members.js';
import { nameOf } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import type { Site } from '../../values/site.js';
import type { OldValue } from './rewrite.js';

// What of a token can be changed, and the text in which a person changes it.

const PART_NAMES = ['header', 'payload'] as const;
export type PartName = (typeof PART_NAMES)[number];
export type Parts = Partial<Record<PartName, Uint8Array>>;

/** The part that a token's segment holds; `undefined` for the signature. */
export function partAt({ key = '' }: Site): PartName | undefined {
  return PART_NAMES.find((name) => key === name || key.endsWith(`/${name}`));
}

/** A line break, a backslash before one, or the quotes and plus sign between two literals. */
const SOURCE_JOINT = /(?:["'`][ \t]*[+.]?[ \t]*)?\\?[\r\n]\s*(?:[+.]?[ \t]*["'`])?/g;

/** Whether the value is a piece of a token that was not recognised as one, as when source code splits it. */
function isPieceOfToken({ before, head, after, site }: OldValue): boolean {
  if (site.standing !== 'run' || site.spelling.createDecoder) return false;
  const [left, rest] = [before, head + after].map((text) => text.replace(SOURCE_JOINT, ''));
  const token = left.slice(left.search(/(?<![\w.-])[\w.-]*$/)) + rest;
  return /^eyJ[\w-]+\.eyJ[\w-]+\.[\w-]{16}/.test(token);
}

/** Throws for a value that a signature covers, and that is not going to be signed again. */
export function checkNotSigned(old: OldValue, label: string): void {
  if (!old.site.isSigned && !isPieceOfToken(old)) return;
  throw new SextetError('refused', `${label} is signed, and a change would break the signature`, {
    hint: "with --key or --secret-file, a JWT's header or payload is changed and signed again",
  });
}

function orBytes(bytes: Uint8Array, format: (json: Uint8Array) => string): Uint8Array {
  try {
    return utf8(format(bytes));
  } catch (error) {
    if (error instanceof SextetError) return bytes;
    throw error;
  }
}

/** One part, or both as `decode` shows them, laid out if it is JSON. */
export function shownParts(parts: Required<Parts>, only?: PartName): Uint8Array {
  const both = (): Uint8Array =>
    utf8(`{"header":${nameOf(parts.header)},"payload":${nameOf(parts.payload)}}`);
  return orBytes(only ? parts[only] : both(), (json) => `${prettify(json)}\n`);
}

/** The parts in text of the form that `shownParts` gives. An error's place is in that text. */
export function partsIn(text: Uint8Array, only?: PartName): Parts {
  if (only) return { [only]: text };
  const json = utf8(minify(text));
  const members: [string, Uint8Array][] = [];
  if (json[0] === OPEN_OBJECT)
    eachMember(json, 0, (key, start) => {
      const end = valueEnd(json, start);
      members.push([key, json.subarray(start, end)]);
      return end;
    });
  if (String(members.map(([key]) => key).sort()) === String(PART_NAMES)) return Object.fromEntries(members);
  throw refused(
    'a whole token is given as {"header":...,"payload":...}, with nothing else',
    'for the claims alone, pick its payload',
  );
}

/** The parts that differ from the old ones by more than whitespace. */
export function changedParts(parts: Parts, old: Required<Parts>): Parts {
  const gist = (bytes: Uint8Array): string => String(orBytes(bytes, minify));
  return Object.fromEntries(
    Object.entries(parts).filter(([name, bytes]) => gist(bytes) !== gist(old[name as PartName])),
  );
}
