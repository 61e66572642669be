import { cutShort } from '../core/wording.js';
import { matchAt, nameIn } from '../text/byte-string.js';
import { DECLARED } from '../values/evidence.js';
import { NO_LEAD } from '../values/leads.js';
import { lineIn } from '../values/line.js';
import { followRun } from '../values/run.js';
import type { Landmark } from './scan.js';

const BEGIN = /begin-base64 [0-7]{3,4} ([^\r\n]{1,1024})\r?\n/y;

/** What POSIX's `uuencode -m` writes. */
export const uuencodeBlock: Landmark = {
  pattern: /begin-base64 /y,
  *visit(scan, at) {
    const { tape } = scan;
    const [header, written] = matchAt(BEGIN, yield* tape.lookFor(at, /\n./), 0) ?? [];
    if (!header) return undefined;
    const start = at + header.length;
    const text = yield* tape.look(start);
    const run = text.startsWith('====')
      ? undefined
      : yield* followRun(tape, start, lineIn(text, 0), NO_LEAD, { width: Infinity, lead: NO_LEAD });
    const end = run?.end ?? start;
    const after = yield* tape.lookFor(end, /\S/);
    const closing = matchAt(/\s*====/y, after, 0)?.[0];
    const name = nameIn(written);
    scan.site({
      ...{
        key: name,
        name: name === '-' ? undefined : name,
        noun: 'file',
        standing: 'item',
        envelope: 'text',
        start,
      },
      end: closing ? end : end + after.search(/\S/) + 1,
      spelling: {
        spaces: 'whitespace',
        joints: run?.joints,
        wrap: { width: 60, joint: header.endsWith('\r\n') ? '\r\n' : '\n' },
      },
      evidence: DECLARED,
      fault:
        closing || /^[^\s\w]/.test(after)
          ? undefined
          : cutShort(end, 'the file has no "====" line at its end'),
    });
    return end + (closing?.length ?? 0);
  },
};
