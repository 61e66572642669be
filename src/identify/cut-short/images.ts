import type { Ending } from './ending.js';

const PNG_SIGNATURE_LENGTH = 8;
const CRC_LENGTH = 4;

/** A PNG is chunks, each with its length and type before it. The last is IEND, and anything may follow that. */
export function pngEnding(): Ending {
  const header = new Uint8Array(8);
  let filled = 0;
  let toSkip = PNG_SIGNATURE_LENGTH;
  let isLast = false;
  return {
    push(chunk) {
      for (let at = 0; at < chunk.length && (toSkip > 0 || !isLast); ) {
        const skipped = Math.min(toSkip, chunk.length - at);
        toSkip -= skipped;
        at += skipped;
        if (skipped > 0) continue;
        header[filled++] = chunk[at++];
        if (filled < header.length) continue;
        const type = String.fromCharCode(...header.subarray(4));
        // Damage of another kind leaves nothing to follow.
        const isChunk = /^[A-Za-z]{4}$/.test(type);
        filled = 0;
        isLast = type === 'IEND' || !isChunk;
        toSkip = isChunk ? new DataView(header.buffer).getUint32(0) + CRC_LENGTH : 0;
      }
    },
    isCutShort: () => !isLast || toSkip > 0,
  };
}

const MARKER = 0xff;
const END_OF_IMAGE = 0xd9;

/** T.81 §B.1.1: a zero only escapes a data byte, and restarts and the start of the image have no segment. */
function hasSegment(code: number): boolean {
  return code > 1 && (code < 0xd0 || code > END_OF_IMAGE);
}

/** A JPEG ends at its end marker. Segments are stepped over, because a thumbnail in one has such a marker too. */
export function jpegEnding(): Ending {
  let next: 'marker' | 'code' | 'high' | 'low' | 'nothing' = 'marker';
  let high = 0;
  let toSkip = 0;
  return {
    push(chunk) {
      let at = toSkip;
      while (at < chunk.length && next !== 'nothing') {
        if (next === 'marker') {
          at = chunk.indexOf(MARKER, at) + 1;
          if (at === 0) break;
          next = 'code';
          continue;
        }
        const byte = chunk[at++];
        if (next === 'high') [high, next] = [byte, 'low'];
        else if (next === 'low') [at, next] = [at + Math.max(0, high * 256 + byte - 2), 'marker'];
        else if (byte === END_OF_IMAGE) next = 'nothing';
        else if (byte !== MARKER) next = hasSegment(byte) ? 'high' : 'marker';
      }
      toSkip = Math.max(0, at - chunk.length);
    },
    isCutShort: () => next !== 'nothing',
  };
}
