import type { NoteSink } from '../core/notes.js';
import { asBase64 } from './base64-content.js';
import { fault, matchAt, span } from './input-text.js';
import { decodesToText } from './likeness.js';
import { type Envelope, type Input, NO } from './types.js';

/** Words, then an assignment. Read as Base64 it would take two repairs, and give garbage. */
const LATE_ASSIGNMENT = /[^\r\n=]{1,200}[ \t]([A-Z_][A-Z\d_]{2,255}=)(?=[\w+/-]{2})/y;

const TWO_LINES = /([\w+/-]{6,4096})[ \t]{0,80}[\r\n]+([\w+/-]{6,4096}={0,2})(?!\S)/y;

/** Joined to a line that ends inside a group, the next would be read out of step. */
function isListOfValues({ text, start }: Input): boolean {
  const [, first, second] = matchAt(TWO_LINES, text, start) ?? [];
  return (
    !!first &&
    first.length % 4 > 0 &&
    decodesToText(first) &&
    decodesToText(second) &&
    !decodesToText(first + second)
  );
}

function checkIsOneValue(head: Input, note: NoteSink): void {
  const assignment = matchAt(LATE_ASSIGNMENT, head.text, head.start);
  if (assignment) {
    const offset = head.start + assignment[0].length - assignment[1].length;
    throw fault(
      offset,
      'this looks like an assignment, with other text before it',
      'give NAME=value alone; --from raw reads all of it as Base64',
      'ambiguous',
    );
  }
  if (isListOfValues(head))
    note({
      code: 'caution',
      message: 'the lines were joined, but each looks like a value of its own; --lines reads them so',
    });
}

export const raw: Envelope<'raw'> = {
  name: 'raw',
  title: 'Plain Base64',
  summary: 'Base64 alone',
  writer: { fields: {}, fixed: {}, extension: 'b64' },
  reader: {
    // It reads whatever no other envelope claims.
    detect: () => NO,
    open(head, settings, note) {
      if (!settings.isNamed && !settings.strict) checkIsOneValue(head, note);
      const value = span(head, head.contentStart, head.bytes.length);
      return { key: '1', content: asBase64(value, settings, { isPartial: !head.isWhole }) };
    },
  },
};
