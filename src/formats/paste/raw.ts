import type { Note } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { givesText, isComplete } from '../../values/digits.js';
import { cluesOf, type Evidence, judge, standsAlone } from '../../values/evidence.js';
import { hasWordShape, isHex, oddness } from '../../values/oddness.js';
import type { Head } from '../scan.js';
import { pathAffixes } from '../text/affixes.js';
import { loadTextScanner } from '../text/text.js';
import { type Envelope, NO, SHAPED, type Writer } from '../types.js';
import { abridged } from './abridged.js';
import { areOfOneWidth, isOneValue, linesOf, markOn } from './one-value.js';

/** How much of the input is looked at for a reason to doubt it. */
const GLANCE = 8192;

/** What programs print where a value should be. */
const PLACEHOLDER = /^(?:null|n\/a|none|true|undefined|redacted|masked|hidden|changeme|todo|x{4,})$/i;

function isPlainWord(line: string): boolean {
  const isWordShaped = /^[A-Za-z_-]{3,}$/.test(line) && (/^[a-z]{4,}$/.test(line) || oddness(line) < -6);
  return PLACEHOLDER.test(line) || (isWordShaped && !isHex(line) && !givesText(line));
}

/** A caution for input that is valid Base64 but looks like something else. `isAll` if `lines` are all of it. */
function doubtAbout(lines: readonly string[], isAll: boolean): string | undefined {
  const [first = '', second = ''] = lines;
  const last = lines[lines.length - 1];
  const joined = lines.join('');
  if (/[^\w+/=-]/.test(joined) || lines.length === 0) return undefined;
  if (lines.length === 1) {
    if (isPlainWord(first)) return `${quoted(first)} is valid Base64, but looks like a word or a placeholder`;
    const prefix = /^(?:[a-z]{2,8}_){1,3}(?=[A-Za-z\d]{16,}$)/.exec(first)?.[0];
    if (prefix && oddness(prefix) < -6)
      return `all of it was decoded, but ${quoted(prefix)} looks like a prefix`;
    const path = isAll && pathAffixes(first, '');
    return path
      ? `all of it was decoded, but ${quoted(first.slice(0, path.before) || first.slice(-path.after))} looks like a path or a name`
      : undefined;
  }
  const mark = markOn(lines);
  if (mark === 'diff')
    return `each line starts with "${first[0]}", as in a diff; those marks were decoded as data`;
  if (mark && (lines.length > 2 || first.length === 77))
    return 'each line but the last ends in "+", as in a table; those marks were decoded as data';
  if (givesText(joined, isAll)) return undefined;
  if (
    first.length % 4 > 0 &&
    first.length >= 6 &&
    isComplete(first) &&
    standsAlone(first) &&
    standsAlone(second)
  )
    return 'the lines were joined, but each looks like a value of its own; --lines reads them so';
  const isAfterOneLine = lines.length === 2 && first.length >= 16 && hasWordShape(last);
  const isWord = PLACEHOLDER.test(last) || oddness(last) < (isAfterOneLine ? 0 : -6);
  if (isAll && /^(?:[A-Za-z]+|\d+)$/.test(last) && last.length < 16 && isWord)
    return `the last line, ${quoted(last)}, was decoded too, but looks like a word`;
  const isUneven = !areOfOneWidth(lines.slice(1)) || (first.length < second.length && lines.length === 2);
  return isUneven && !joined.slice(0, -2).includes('=')
    ? 'lines of different lengths were joined; --lines reads each as a value of its own'
    : undefined;
}

function notesOn({ text, contentStart, isWhole }: Head): Note[] {
  const isAll = isWhole && text.length - contentStart <= GLANCE;
  const message = doubtAbout(linesOf(text.slice(contentStart, contentStart + GLANCE)), isAll);
  return message ? [{ code: 'caution', message }] : [];
}

function judgeInput({ text, contentStart, isWhole }: Head): Evidence {
  const value = abridged(text.slice(contentStart));
  return judge({ ...cluesOf(value.replace(/\s+/g, ''), !isWhole), isWrapped: /\S\s+\S/.test(value) });
}

export const rawWriter: Writer = { fields: {}, fixed: {}, extension: 'b64' };

export const raw: Envelope<'raw'> = {
  name: 'raw',
  title: 'Plain Base64',
  summary: 'Base64 alone',
  writer: rawWriter,
  reader: {
    manner: { stops: 'only' },
    detect: ({ text, contentStart, isWhole }) =>
      isOneValue(text.slice(contentStart), isWhole) ? SHAPED : NO,
    load: loadTextScanner,
    open(head, scan) {
      const { text, contentStart, isWhole } = head;
      const { isNamed, strict } = scan.settings;
      let evidence: Evidence | undefined;
      scan.site({
        ...{ key: '1', standing: 'item', envelope: 'raw', spelling: {}, start: contentStart },
        end: isWhole
          ? Math.max(contentStart, text.length - (/[\r\n]*$/.exec(text.slice(-64))?.[0].length ?? 0))
          : Infinity,
        get evidence() {
          evidence ??= judgeInput(head);
          return evidence;
        },
        notes: isNamed || strict ? [] : notesOn(head),
      });
    },
  },
};
