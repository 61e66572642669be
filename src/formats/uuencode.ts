import { cutShort } from '../core/wording.js';
import { matchAt, nameIn } from '../text/byte-string.js';
import { DECLARED, NO_EVIDENCE } from '../values/evidence.js';
import { followDeclared, isPlainGap } from '../values/segmenter/segmenter.js';
import { spellingOf } from './mail/transfer.js';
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
      : yield* followDeclared(tape, start, { crosses: isPlainGap });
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
        format: 'text',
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

/** A `begin` line, and a first line of the older coding, whose digits run from the space to the backtick. */
const OLD_BEGIN = /begin [0-7]{3,4} ([^\r\n]{1,256})\r?\n[!-M`][ -`]{0,64}\r?\n/y;

/** What `uuencode` writes without `-m`. It is no Base64, so only `decode` offers it. */
export const oldUuencodeBlock: Landmark = {
  pattern: /begin [0-7]{3}/y,
  *visit(scan, start) {
    const { tape } = scan;
    const [, written] = matchAt(OLD_BEGIN, tape.ahead(start), 0) ?? [];
    if (!written) return undefined;
    const end = Math.min((yield* tape.find(/\nend\b/g, start)) + '\nend'.length, tape.end);
    const name = nameIn(written);
    scan.site({
      ...{ key: name, name, noun: 'file', standing: 'item', format: 'text', start, end },
      ...{ spelling: spellingOf('uuencode', '\n'), evidence: NO_EVIDENCE },
    });
    return end;
  },
};
