// Base64 inside decoded text, as a Secret holds it. PEM in the input itself is read by `formats/pem`, with its repairs.

import { decode } from '../codecs/base64/decode.js';
import { byteString } from '../text/byte-string.js';
import type { Fault } from './types.js';

export interface PemBlock {
  readonly label: string;
  readonly bytes: Uint8Array;
  /** By its headers, as OpenSSL's older keys say it. */
  readonly isEncrypted: boolean;
  /** Moves a fault in its bytes to its place in the text. */
  place(fault: Fault | undefined): Fault | undefined;
}

/** The bytes of the digits that come before any other character. Their reader tells if some are lost. */
export function decodeStart(text: string): Uint8Array {
  const end = text.search(/[^A-Za-z\d+/]|$/);
  return decode(text.slice(0, end % 4 === 1 ? end - 1 : end));
}

export function placeIn(offset: number, fault: Fault | undefined): Fault | undefined {
  return (
    fault && {
      offset,
      message: `in the Base64 that follows, at decoded byte ${fault.offset}, ${fault.message}`,
    }
  );
}

export function pemBlocksIn(bytes: Uint8Array): PemBlock[] {
  const text = byteString(bytes);
  return [...text.matchAll(/-----BEGIN ([A-Z\d #]{1,64})-----/g)].map(({ 0: line, 1: label, index }) => {
    const end = text.indexOf('-----', index + line.length);
    const body = text.slice(index + line.length, end < 0 ? undefined : end);
    // A key that went through JSON or a shell often has "\n" for its line breaks.
    const digits = body.replace(/^[\w-]{1,64}:.*/gm, '').replace(/\s+|\\[rn]/g, '');
    const isEncrypted = body.includes('4,ENCRYPTED');
    return { label, bytes: decodeStart(digits), isEncrypted, place: (fault) => placeIn(index, fault) };
  });
}
