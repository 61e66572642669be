import type { Codec } from '../../codecs/codec.js';
import { deflate } from '../../codecs/compression/deflate.js';
import { gzip } from '../../codecs/compression/gzip.js';
import { zlib } from '../../codecs/compression/zlib.js';
import { isZlib } from '../../codecs/signatures.js';
import { runWhole } from '../../codecs/whole-coder.js';
import { SextetError } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import { membersOfSegment } from './header.js';

/** `DEF` means bare deflate (RFC 7516 §4.1.3), but some libraries write zlib under that name. */
function codecOf(name: string, sample: Uint8Array): Codec {
  if (name.toUpperCase() === 'DEF') return isZlib(sample) ? zlib : deflate;
  if (name.toUpperCase() === 'GZIP') return gzip;
  throw new SextetError('invalid-compression', `the token's compression, ${quoted(name)}, is unknown`, {
    hint: 'DEF and GZIP are known',
  });
}

/** Most libraries sign any header that they are given, and compress nothing. Such claims are read as they are. */
export function inflatePayload(name: string, payload: Uint8Array, maxSize?: number): Uint8Array {
  if (membersOfSegment(payload)) return payload;
  const decoder = codecOf(name, payload).createDecoder({ maxSize });
  try {
    return runWhole(decoder, payload);
  } catch (error) {
    if (error instanceof SextetError) error.message = `in the token's payload, ${error.message}`;
    throw error;
  }
}

/** Compresses claims in the way that the `old` payload was, which the header's name alone does not settle. */
export function deflatePayload(name: string, claims: Uint8Array, old: Uint8Array): Uint8Array {
  return membersOfSegment(old) ? claims : runWhole(codecOf(name, old).createEncoder({}), claims);
}
