import { counted, exactSize, formatCount } from '../../core/limits.js';
import type { FieldName } from '../../formats/types.js';
import type { Result } from '../protocol.js';
import { MENUS, writerOf } from './menus.js';

/** The label of each control that has a flag in the command. */
export const LABELS = {
  json: 'JSON',
  relaxed: 'Relaxed JSON',
  as: 'Write as',
  from: 'Read as',
  url: 'URL-safe',
  wrap: 'Wrap',
  lines: 'One value a line',
  charset: 'Charset',
  strict: 'Strict',
  pick: 'Pick',
  digits: 'Digits',
  view: 'Read inside as',
  header: 'Header fields',
  'to-charset': 'Convert text to',
  'ignore-garbage': 'Skip what is not Base64',
} as const;

// Quoted text comes first, so that a flag inside the user's own words is left alone.
const FLAG = /"(?:[^"\\]|\\.)*"|(such as |say )?--([a-z][a-z-]*)( [\w-]+)?/g;

function controlFor(flag: string, envelope: string): string | undefined {
  const label = writerOf(envelope)?.fields[flag as FieldName]?.label ?? LABELS[flag as keyof typeof LABELS];
  return label && `“${label}”`;
}

/** A message or a hint, with the page's controls in place of the command's flags. */
export function reworded(text: string, envelope: string): string {
  return text.replace(FLAG, (whole, lead = '', flag?: string, next = '') => {
    if (!flag) return whole;
    if (lead === 'such as ') return `such as${next}`;
    const readers = flag === 'from' ? MENUS.envelopes : flag === 'codec' ? MENUS.codecs : [];
    const title = readers.find(({ name }) => name === next.trim())?.title;
    if (title) return `${lead && 'choose '}“${LABELS.from}: ${title}”`;
    return `${lead}${controlFor(flag, envelope) ?? `the sextet command’s --${flag}`}${next}`;
  });
}

/** The controls that lie folded away under More options. */
const FOLDED = [
  LABELS.pick,
  LABELS.strict,
  LABELS.lines,
  LABELS.wrap,
  LABELS['to-charset'],
  LABELS['ignore-garbage'],
];

/** The label of a folded control that a reworded text names. */
export function foldedControlIn(text: string): string | undefined {
  return FOLDED.find((label) => text.includes(`“${label}”`));
}

export function skipLabelOf(codec: string): string {
  const title = MENUS.codecs.find(({ name }) => name === codec)?.title;
  return title ? `Skip what is not ${title}` : LABELS['ignore-garbage'];
}

/** Messages are written to follow a colon, and may start with a name whose case matters. */
export function capitalised(text: string): string {
  return text.replace(/^(?!zsh|gzip|zlib)[a-z](?=[a-z]*[ ,])/, (first) => first.toUpperCase());
}

export function statisticsOf({
  bytes,
  inputBytes,
  outputCharacters,
  padding,
  savedByMinifying,
}: Result): string[] {
  const saved = savedByMinifying ?? 0;
  return [
    outputCharacters === undefined ? exactSize(bytes.size) : counted(outputCharacters, 'character'),
    inputBytes > 0 && `ratio ${((outputCharacters ?? bytes.size) / inputBytes).toFixed(2)}`,
    padding !== undefined && `padding ${formatCount(padding)}`,
    savedByMinifying !== undefined &&
      `${counted(Math.abs(saved), 'byte')} ${saved < 0 ? 'added' : 'saved'} by minifying`,
  ].filter((text) => text !== false);
}
