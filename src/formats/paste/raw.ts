import type { Note } from '../../core/notes.js';
import { cluesOf, type Evidence, judge } from '../../values/evidence.js';
import { abridged } from '../../values/segmenter/abridged.js';
import { cautionOn, isOneValue } from '../../values/segmenter/whole.js';
import type { Head } from '../scan.js';
import { loadTextScanner } from '../text/text.js';
import { type Format, NO, SHAPED, type Writer } from '../types.js';

/** How much of the input is looked at for a reason to doubt it. */
const GLANCE = 8192;

function notesOn({ text, contentStart, isWhole }: Head): Note[] {
  const isAll = isWhole && text.length - contentStart <= GLANCE;
  const message = cautionOn(text.slice(contentStart, contentStart + GLANCE), isAll);
  return message ? [{ code: 'caution', message }] : [];
}

function judgeInput({ text, contentStart, isWhole }: Head): Evidence {
  const value = abridged(text.slice(contentStart));
  return judge({ ...cluesOf(value.replace(/\s+/g, ''), !isWhole), isWrapped: /\S\s+\S/.test(value) });
}

export const rawWriter: Writer = { fields: {}, fixed: {}, extension: 'b64' };

export const raw: Format<'raw'> = {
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
        ...{ key: '1', standing: 'item', format: 'raw', spelling: {}, start: contentStart },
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
