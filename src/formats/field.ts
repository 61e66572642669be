import { matchAt, skip } from '../text/byte-string.js';
import { AHEAD, type Scanning } from '../text/tape.js';
import { unescapedStart } from '../values/escapes.js';
import {
  type Clues,
  cluesOf,
  DECLARED,
  type Evidence,
  judge,
  judgeField,
  NAMED,
  NO_EVIDENCE,
  POSSIBLE,
  UNLIKELY,
} from '../values/evidence.js';
import { digitsIn } from '../values/segmenter/blanks.js';
import { endsInWords, hasKnownAffix, isOneValue } from '../values/segmenter/whole.js';
import type { Site, Spelling } from '../values/site.js';
import { base64Body, plainBody } from './data-uri/body.js';
import { readUriHeader } from './data-uri/header.js';
import type { Scan } from './scan.js';
import { usuallyHoldsBase64 } from './text/context.js';
import { scanText } from './text/free-text.js';

// Reads one field of a structured format. It is first tried as one value, and otherwise searched as free text.

/** A string, scalar, variable or parameter: it may be a value, or be text that holds some. */
export interface Field {
  /** Absent for a document that is one scalar. */
  readonly key?: string;
  /** Its own name, where the key is a path. */
  readonly label?: string;
  readonly noun: string;
  /** What the format says of how a value is written in it. */
  readonly spelling: Spelling;
  /** The format says that all of it is Base64. */
  readonly isDeclared?: boolean;
  readonly isExpected?: boolean;
  /** It needs as much evidence as free text does, and a PEM block or data URI inside it stays an item. */
  readonly isFreeText?: boolean;
  readonly isQuoted?: boolean;
}

/** Laravel's mark on a key. */
const BASE64_PREFIX = /base64:/y;

/** How much of a very long field is judged. */
const GLANCE = 8192;

type FieldValue = Pick<
  Site,
  'start' | 'spelling' | 'evidence' | 'name' | 'declaredType' | 'declaredCharset' | 'notes'
>;

export function evidenceOf(clues: Clues, { key, label = key, isExpected, isFreeText }: Field): Evidence {
  const circumstances = { label, isExpected: isExpected || usuallyHoldsBase64(label ?? '') };
  return isFreeText ? judge(clues, circumstances) : judgeField(clues, circumstances);
}

/** The evidence that all of a field is one value; `undefined` if it is other text. */
export function judgeWhole(written: string, isCut: boolean, field: Field): Evidence | undefined {
  // Most fields that are values have only these characters, and then there is nothing to undo or to join.
  if (!isCut && !/[^A-Za-z\d+=]|=[^=]/.test(written)) return evidenceOf(cluesOf(written), field);
  const text = unescapedStart(written, !isCut);
  if (/[^\w+/=\s-]|=\s*[\w+/-]|-----BEGIN/.test(text) || hasKnownAffix(text)) return undefined;
  const isPlusSpaced = field.spelling.spaces === 'plus';
  const hasGaps = /\S\s+\S/.test(text) || (isPlusSpaced && text.includes(' '));
  // A field with no capital is words, which is quickly seen.
  if (hasGaps && !/[A-Z]/.test(text)) return undefined;
  const digits = hasGaps ? digitsIn(text, !isCut) : text.trim();
  const isSpaced = /\S +\S/.test(text) && !isPlusSpaced;
  const clues = hasGaps ? { ...cluesOf(digits, isCut), isWrapped: true } : cluesOf(digits, isCut);
  const evidence = evidenceOf(clues, isSpaced ? { ...field, isFreeText: true } : field);
  // One run is the value if the judge takes it, or if it has no place where a path could end.
  if (!hasGaps && (evidence.rank > POSSIBLE || evidence.basis || !/[A-Z]/.test(text) || !/[/_-]/.test(text)))
    return evidence;
  if (!hasGaps && digits.length < 12 && !digits.endsWith('=')) return evidence;
  return (hasGaps || evidence.rank === POSSIBLE || digits.length < 12) && isOneValue(text, !isCut)
    ? evidence
    : undefined;
}

/** The field as one value: declared, after `base64:`, a Base64 data URI, or digits alone. */
function readWhole(scan: Scan, text: string, field: Field): FieldValue | undefined {
  const { start } = scan.tape;
  const { spelling } = field;
  if (field.isDeclared) return { start, spelling, evidence: DECLARED };
  const prefix = skip(BASE64_PREFIX, text, 0);
  if (prefix > 0 && !/^\s/.test(text.slice(prefix)))
    return { start: start + prefix, spelling, evidence: DECLARED };
  const header = matchAt(/data(?::|%3A)/iy, text, 0) ? readUriHeader(text) : undefined;
  const data = header?.isBase64 ? text.slice(header.length, GLANCE).replace(/#.*/s, '') : '';
  if (
    header?.isBase64 &&
    !/[^\w+/=\s%\\&;#-]/.test(data) &&
    !(text.length < AHEAD && endsInWords(text.slice(header.length)))
  ) {
    const { name, declaredType, notes, length } = header;
    const body = { ...base64Body(true, ''), ...spelling };
    return {
      start: start + length,
      spelling: body,
      evidence: DECLARED,
      name,
      declaredType,
      declaredCharset: header.declaredCharset,
      notes: header.isEscaped && spelling.escapes === 'percent' ? [] : notes,
    };
  }
  const isCut = text.length >= AHEAD;
  const evidence = judgeWhole(isCut ? text.slice(0, GLANCE) : text, isCut, field);
  return evidence && { start, spelling, evidence };
}

/** A site inside a field goes by the field's key. */
function inField(site: Site, { key, noun, isFreeText }: Field): Site {
  if (key === undefined) return site;
  const segment = site.keySuffix ?? '';
  const named = { ...site, key: key + segment, alias: site.itemKey ? site.alias : site.key };
  if (isFreeText || segment) return named;
  // A token often travels beside the value that is wanted.
  if (site.hasSegments) return { ...named, noun, standing: 'field', evidence: { rank: POSSIBLE } };
  return {
    ...named,
    noun,
    standing: site.evidence.rank > UNLIKELY || site.standing === 'run' ? 'run' : 'aside',
    itemKey: undefined,
    isNumbered: false,
    format: undefined,
  };
}

/** The site of a field that is not Base64. It can still be picked, and may be a plain data URI. */
function readAsText(scan: Scan, text: string, { spelling }: Field): FieldValue {
  const { start } = scan.tape;
  const header = /^data(?::|%3A)/i.test(text) ? readUriHeader(text) : undefined;
  if (!header || header.isBase64) return { start, spelling, evidence: NO_EVIDENCE };
  const { name, declaredType, length } = header;
  return {
    start: start + length,
    spelling: plainBody(header, scan.loadUnescape),
    evidence: { rank: NAMED },
    name,
    declaredType,
  };
}

/** Reports the values in a field, which is all of `scan.tape`. Returns where it ends. */
export function* scanField(scan: Scan, field: Field): Scanning<number> {
  const { tape } = scan;
  const text = tape.sees(tape.start) ? tape.ahead(tape.start) : yield* tape.look(tape.start);
  let value = readWhole(scan, text, field);
  if (!value) {
    value = readAsText(scan, text, field);
    let holdsValues = false;
    const site = (inner: Site): void => {
      if (inner.evidence.rank === UNLIKELY && !inner.itemKey && inner.standing === 'aside') return;
      holdsValues ||= inner.evidence.rank > UNLIKELY;
      scan.site(
        inField(
          {
            ...inner,
            spelling: { ...inner.spelling, escapes: field.spelling.escapes ?? inner.spelling.escapes },
          },
          field,
        ),
      );
    };
    yield* scanText({ ...scan, site, numbered: field.isFreeText ? scan.numbered : { count: 0 } });
    if (holdsValues && value.evidence === NO_EVIDENCE) return yield* tape.drain();
  }
  const end = tape.isEnded ? tape.end : yield* tape.drain();
  const { key, noun } = field;
  // In free text, a data URI in quotes is an item with a number, as it is in HTML.
  const isItem = field.isFreeText && field.isQuoted && value.start > tape.start && /^data:/i.test(text);
  const item =
    isItem &&
    ({
      itemKey: String(++scan.numbered.count),
      isNumbered: true,
      noun: 'data URI',
      standing: 'item',
      format: 'html',
    } as const);
  scan.site({ key, noun, standing: 'field', end, ...value, ...item });
  return end;
}
