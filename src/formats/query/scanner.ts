import { bytesOf, matchAt, nameOf, skip } from '../../text/byte-string.js';
import { unescapeHex } from '../../text/hex.js';
import type { Scanning } from '../../text/tape.js';
import { utf8 } from '../../text/utf8.js';
import { cluesOf, DECLARED, judge, UNLIKELY } from '../../values/evidence.js';
import { hasDataAt } from '../env/assignments.js';
import { type Field, scanField } from '../field.js';
import type { Scan } from '../scan.js';
import { scanText } from '../text/free-text.js';
import { ADDRESS, SEPARATOR } from './syntax.js';

/** Parameters that are too short to hold a value. */
const NAMES_ALONE = /(?:[^=&#]{0,3}&(?![#\w]{1,9};)){1,4096}/y;

const SPELLING: Field['spelling'] = { spaces: 'plus', escapes: 'percent' };

function unescapeText(text: string): string {
  return nameOf(unescapeHex(bytesOf(text), '%'));
}

/** A value that was copied out of a URL without its name. */
export function* scanBareValue(scan: Scan): Scanning {
  const { tape } = scan;
  const end = yield* tape.drain();
  scan.site({
    key: '1',
    standing: 'item',
    format: 'query',
    start: tape.start,
    end,
    spelling: SPELLING,
    evidence: DECLARED,
  });
}

export function* scanParameters(scan: Scan): Scanning {
  const { tape } = scan;
  const start = yield* tape.find(/\S/g, tape.start);
  const head = yield* tape.look(start);
  const address = skip(ADDRESS, head, 0);
  if (address === 0 && /^https?:\/\//i.test(head)) return yield* scanText(scan);
  yield* scanText({ ...scan, tape: tape.part(start, start + address) });
  for (let at = start + address; ; ) {
    const text = tape.sees(at) ? tape.ahead(at) : yield* tape.look(at);
    if (text === '') return;
    const skipped = skip(NAMES_ALONE, text, 0);
    at += skipped;
    if (skipped > 0) continue;
    const name = matchAt(/([^=&#]{1,4096})=/y, text, 0);
    // A query that is all one padded value looks like a name with nothing after it.
    const isValue =
      !name ||
      (at > start &&
        !hasDataAt(text.replace(/^[^=]*=[&#].*/s, ''), name[0].length) &&
        judge(cluesOf(unescapeText(matchAt(/[^=]*=*/y, text, 0)?.[0] ?? ''))).rank > UNLIKELY);
    const value = tape.until(isValue ? at : at + name[0].length, (outer, from) =>
      outer.search(SEPARATOR, from),
    );
    const inner = {
      ...scan,
      tape: value,
      loadUnescape: () => (uri: string) => nameOf(unescapeHex(utf8(uri), '%')),
    };
    if (isValue) yield* scanText(inner);
    else yield* scanField(inner, { key: unescapeText(name[1]), noun: 'parameter', spelling: SPELLING });
    const end = yield* value.drain();
    at = end + ((yield* tape.look(end)).startsWith('&amp;') ? '&amp;'.length : 1);
    if (at > tape.end) return;
  }
}
