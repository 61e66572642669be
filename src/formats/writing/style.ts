import type { Alphabet } from '../../codecs/base64/alphabet.js';
import { COLOUR_CODE } from '../../values/escapes.js';
import { patternOfJoint } from '../../values/joints.js';
import { type Layout, type LineLayout, lineLayoutOf, type Survey } from '../../values/layout.js';
import type { Base64Facts } from '../../values/site.js';
import { KEY_PARTS } from '../json/siblings.js';
import { lineBefore, lineEndingOf, type Surroundings } from './surroundings.js';
import { blockHeaderOf } from './yaml-scalars.js';

/** All that it takes to write Base64 as an old value was written. */
export interface Style extends Layout {
  readonly alphabet: Alphabet;
  readonly padding: boolean;
}

const IN_QUERY = /(?:\?|&|&amp;|\\u0026|\S#)[\w.~%[\]-]{1,256}=$/;
const IN_DATA_URI = /(?:;|%3B)\s*base64\s*(?:,|%2C)\s*$/i;
const IN_PATH = /(?::\\?\/\\?\/|(?:GET|POST|PUT|HEAD|PATCH|DELETE) \/)[^\s"'<>?#,]{0,1024}(?<=\/)$/;

/** As Python, Ruby and the YAML specification write `!!binary`. */
const YAML_WIDTH = 76;

function isInQuery({ site, before }: Surroundings): boolean {
  return site.spelling.spaces === 'plus' || IN_QUERY.test(before.slice(-300));
}

/** For a value that has none of `+/-_`. */
function likelyAlphabet(around: Surroundings, facts: Base64Facts | undefined): Alphabet {
  const { site, before, after } = around;
  if (site.spelling.alphabet) return site.spelling.alphabet;
  // Every envelope has the standard alphabet, and so has a password hash, which leaves its padding out.
  if (site.format || IN_DATA_URI.test(before.slice(-20)) || before.endsWith('$')) return 'base64';
  const isKeyPart = KEY_PARTS.test(site.key?.replace(/^.*\//, '') ?? '') && /"kty"/.test(before + after);
  return isKeyPart || facts?.lacksPadding || IN_PATH.test(before.slice(-1100)) ? 'base64url' : 'base64';
}

function escapesOf(around: Surroundings, { signs }: Survey): Layout['escapes'] {
  const escapes: Record<string, string> = {};
  const header = /(?<=base64)%2C$/i.exec(around.before)?.[0];
  const percent = Object.values(signs).find((written) => written[0] === '%') ?? header;
  const percentOf = (sign: string): string => {
    const written = (percent?.slice(0, -2) ?? '%') + sign.charCodeAt(0).toString(16);
    return /[a-f]/.test(percent ?? '') ? written : written.toUpperCase();
  };
  // What escapes one of these for a URL escapes the others too.
  if (percent) for (const sign of '+/=') escapes[sign] = percentOf(sign);
  else if (/\\\/[\w.+-]+;base64,$/.test(around.before)) escapes['/'] = '\\/';
  for (const [sign, written] of Object.entries(signs)) {
    if (written === sign) delete escapes[sign];
    else escapes[sign] = written;
  }
  // A server reads a bare "+" in a query as a space.
  if (isInQuery(around)) escapes['+'] ??= percentOf('+');
  return escapes;
}

/** LDIF and vCard fold whole lines, label and all, and start each later one with a space. */
export function isFoldable({ site, before }: Surroundings): boolean {
  return site.standing === 'run' && /^[\w.-]+(?:;.*:|:: ?|;.*:: )$/.test(lineBefore({ before }));
}

function isFolded({ before }: Surroundings, joint: string): boolean {
  return /^\r?\n[ \t]$/.test(joint) && /(?::: ?|;.*:)$/.test(lineBefore({ before }));
}

/** How the format would wrap a value that had only one line; `undefined` if that line was already longer. */
function linesByRule(around: Surroundings, length: number): LineLayout | undefined {
  const ending = lineEndingOf(around);
  const isBinaryBlock = /!binary\s+$/.test(around.before.slice(0, blockHeaderOf(around)?.index ?? 0));
  const rule = isBinaryBlock
    ? { width: YAML_WIDTH, joint: ending + lineBefore(around) }
    : around.site.spelling.wrap;
  if (!rule) return undefined;
  const { width } = rule;
  const joint = rule.joint === '\n ' ? `${ending} ` : rule.joint;
  const firstWidth = isFolded(around, joint) ? Math.max(1, width + 1 - lineBefore(around).length) : width;
  // LDIF's writers fold at up to 78 columns.
  const slack = firstWidth < width ? 3 : 0;
  return length > firstWidth + slack ? undefined : { firstWidth, width, firstJoint: joint, joint };
}

const COLOURS = new RegExp(COLOUR_CODE, 'g');
const coloursIn = (text: string): string => text.match(COLOURS)?.join('') ?? '';

/**
 * Colour codes that frame every line alike stay in the joints. Any others would be repeated or lost with their
 * line, so they all follow the new digits, and later text keeps its colour.
 */
function withLooseColours({ before, after, head }: Surroundings & { head: string }, old: Survey): Survey {
  const opening = coloursIn(before + head.slice(0, old.start));
  const closing = coloursIn(head.slice(old.end) + after);
  const isFrame = (gap: string): boolean => {
    const [, end, start] = /^(.*?)(?:(?:[\r\n]|\\n)(.*))?$/s.exec(gap) ?? [];
    return closing.startsWith(coloursIn(end)) && opening.endsWith(coloursIn(start ?? ''));
  };
  if (old.gaps.every((gap) => isFrame(gap) && coloursIn(gap) === coloursIn(old.gaps[0]))) return old;
  const gaps = old.gaps.map((gap) => gap.replace(COLOURS, ''));
  return { ...old, gaps, colours: coloursIn(head.slice(old.start, old.end)) };
}

function linesFor(around: Surroundings, old: Survey): LineLayout | undefined {
  const lines = lineLayoutOf(old);
  if (!lines) return linesByRule(around, old.widths[0] ?? 0);
  if (old.widths.length === 2 && isFolded(around, lines.joint))
    return { ...lines, width: Math.max(lines.width, lineBefore(around).length + lines.firstWidth - 1) };
  // Each line keeps its own number or time, and further lines repeat the last.
  const pattern = patternOfJoint(lines.joint);
  const laterJoints = old.gaps.slice(1).filter((gap) => patternOfJoint(gap) === pattern);
  return { ...lines, laterJoints, joint: laterJoints.at(-1) ?? lines.joint };
}

/** What the old value shows of its spelling, and for the rest what its format asks for. */
export function styleOf(around: Surroundings & { head: string }, found: Survey, facts?: Base64Facts): Style {
  const old = withLooseColours(around, found);
  const alphabet = facts?.alphabet ?? likelyAlphabet(around, facts);
  return {
    alphabet,
    padding: !!facts?.padding || (!facts?.lacksPadding && alphabet === 'base64'),
    escapes: escapesOf(around, old),
    lines: linesFor(around, old),
    colours: old.colours,
  };
}
