import type { Scanning } from '../../text/tape.js';
import { createUriLandmark } from '../data-uri/embedded.js';
import { encodedWord } from '../mail/word-landmark.js';
import { pemBlock } from '../pem/block.js';
import type { Landmark, Scan } from '../scan.js';
import { oldUuencodeBlock, uuencodeBlock } from '../uuencode.js';
import { scanRuns } from './scanner.js';

const BESIDE_URIS = [pemBlock, uuencodeBlock, oldUuencodeBlock, encodedWord];

/** What may stand in any text. */
export const LANDMARKS: readonly Landmark[] = [
  createUriLandmark((inside) => scanRuns(inside, IN_A_URI)),
  ...BESIDE_URIS,
];
const IN_A_URI = [createUriLandmark(), ...BESIDE_URIS];

/** Searches the tape as free text, from an offset on. */
export function scanText(scan: Scan, from?: number): Scanning {
  return scanRuns(scan, LANDMARKS, from);
}
