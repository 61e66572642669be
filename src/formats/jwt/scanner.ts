import { overMaxSize } from '../../core/limits.js';
import { fault } from '../../core/wording.js';
import { skip, trimmedEnd } from '../../text/byte-string.js';
import type { Scanning } from '../../text/tape.js';
import type { Site } from '../../values/site.js';
import type { Scan } from '../scan.js';
import { scanText } from '../text/free-text.js';
import { isWholeWithoutSignature } from './bounds.js';
import { compressionOf, headerOf } from './header.js';
import { signatureFaultOf, unverifiedNote } from './signature.js';
import { BEARER, encryptedToken, loadInflate, segmentsOf, showToken } from './token.js';

export function* scanToken(scan: Scan): Scanning {
  const { tape, settings } = scan;
  if (!(yield* tape.hold(settings.maxSize)))
    throw overMaxSize('this jwt input, which must be read whole,', settings.maxSize);
  const first = skip(BEARER, tape.text, 0);
  const last = Math.max(first, trimmedEnd(tape.text));
  const token = tape.text.slice(first, last);
  const segments = segmentsOf(token, tape.base + first);
  const count = token.split('.', 6).length;
  if (count !== 3 && count !== 5 && !(count === 2 && isWholeWithoutSignature(token))) {
    const hint = count < 3 ? 'it may be cut short, or be another kind of token' : 'two tokens may be joined';
    scan.fault(
      fault(segments[3]?.start ?? tape.base + last, 'a JWT has three segments, with dots between them', hint),
      true,
    );
    return yield* scanText(scan);
  }
  for (const segment of segments) scan.site(segment);
  if (segments.length === 5) return scan.fault(encryptedToken(tape.base + first, token), true);
  scan.note(unverifiedNote(signatureFaultOf(token)));
  async function render(bytesOf: (site: Site) => Promise<Uint8Array>): Promise<Uint8Array> {
    const decoded: Uint8Array[] = [];
    for (const segment of segments) decoded.push(await bytesOf(segment));
    return showToken(segments, decoded, await loadInflate(compressionOf(headerOf(token)), settings.maxSize));
  }
  scan.document({ name: 'jwt.json', isJson: true, render });
}
