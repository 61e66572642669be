import { AcceleratedDecoder } from '../codecs/base64/accelerated.js';
import { URL_ONLY } from '../codecs/base64/alphabet.js';
import { isGzip, isZlib } from '../codecs/signatures.js';
import { ByteCollector } from '../core/bytes.js';
import { SextetError } from '../core/errors.js';
import { DEFAULT_MAX_SIZE } from '../core/limits.js';
import { typeOfBinary } from '../identify/binary-content.js';
import { startOfText, textCharsetOf } from '../identify/text.js';
import { KERNEL } from '../kernel/load.js';
import { UTF_8 } from '../text/unicode-forms.js';

export interface Layer {
  readonly name: 'base64' | 'base64url' | 'gzip' | 'zlib' | 'deflate';
  /** Of what it held, in bytes. */
  readonly size: number;
}

const MOST_LAYERS = 16;

/** Shorter Base64 is too often a word. Padding is a sign of its own, so padded Base64 may be shorter. */
const SHORTEST_BASE64 = 12;
const SHORTEST_PADDED = 8;

/** Some signatures are two bytes long, so short random data has one too often. */
const SHORTEST_SIGNED = 32;

/** Random bytes this long do not happen to be exactly one deflate stream. */
const SURE_DEFLATE = 64;

/** How much is looked at to guess at a layer, and how far that may expand. */
const SAMPLE = 8192;
const SAMPLE_LIMIT = 16 * SAMPLE;

interface Peeled {
  readonly name: Layer['name'];
  readonly bytes: Uint8Array;
}

function isReadable(bytes: Uint8Array, isWhole: boolean): boolean {
  const sample = bytes.subarray(0, SAMPLE);
  const charset = textCharsetOf(sample, isWhole && bytes.length <= SAMPLE);
  if (!charset || bytes.length === 0) return false;
  const start = startOfText(sample, charset.name, 32);
  // Nearly any pair of bytes is some character in UTF-16, so there only ASCII is evidence.
  const isEvident = charset === UTF_8 || start.replace(/[^ -~]/g, '').length * 2 >= start.length;
  return isEvident && !/[^\P{Cc}\t\n\r]|[\p{Cn}\p{Co}]/u.test(start);
}

/** Text, a signature, or compressed data. */
async function isMeaningful(bytes: Uint8Array, isWhole: boolean): Promise<boolean> {
  if (isReadable(bytes, isWhole) || (await guessCompression(bytes, isWhole))) return true;
  const type = bytes.length >= SHORTEST_SIGNED ? await typeOfBinary(bytes.subarray(0, SAMPLE)) : undefined;
  // An MPEG audio frame is known by eleven bits, which one random value in 2,048 has.
  return !!type && !(bytes[0] === 0xff && type.mediaType.startsWith('audio/'));
}

async function peelBase64(text: Uint8Array, isWhole: boolean): Promise<Peeled | undefined> {
  const start = startOfText(text, 'utf-8', 256).trim();
  const isLongEnough = start.length >= (start.endsWith('=') ? SHORTEST_PADDED : SHORTEST_BASE64);
  // Hex digests and UUIDs fit the alphabet too.
  if (!isLongEnough || /^[\da-f-]+$/i.test(start)) return undefined;
  const decoder = new AcceleratedDecoder({}, KERNEL);
  decoder.skipsSpaces = false;
  const decoded = new ByteCollector();
  try {
    decoder.push(text, decoded.add);
    if (isWhole) decoder.finish(decoded.add);
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
  if (decoder.hasTrailingBits || !(await isMeaningful(decoded.view(), isWhole))) return undefined;
  return { name: decoder.alphabetFlag === URL_ONLY ? 'base64url' : 'base64', bytes: decoded.view() };
}

async function decompress(
  name: 'gzip' | 'zlib' | 'deflate',
  bytes: Uint8Array,
  maxSize: number,
): Promise<Uint8Array> {
  const step =
    name === 'gzip'
      ? (await import('../codecs/gzip.js')).gzip
      : name === 'zlib'
        ? (await import('../codecs/zlib.js')).zlib
        : (await import('../codecs/deflate.js')).deflate;
  return step.undo(bytes, { maxSize });
}

/** gzip has a signature, so damage in it is an error. The other two are known only by being intact. */
async function peelCompression(bytes: Uint8Array, maxSize: number): Promise<Peeled | undefined> {
  if (isGzip(bytes)) return { name: 'gzip', bytes: await decompress('gzip', bytes, maxSize) };
  for (const name of isZlib(bytes) ? (['zlib', 'deflate'] as const) : (['deflate'] as const)) {
    try {
      const inner = await decompress(name, bytes, maxSize);
      if (name === 'zlib' || bytes.length >= SURE_DEFLATE || (inner.length >= 4 && isReadable(inner, true)))
        return { name, bytes: inner };
    } catch (error) {
      if (!(error instanceof SextetError) || error.code !== 'invalid-compression') throw error;
    }
  }
  return undefined;
}

/** Inflates only a sample. If that holds no fault, the rest is taken to be the same. */
async function guessCompression(bytes: Uint8Array, isWhole: boolean): Promise<Layer['name'] | undefined> {
  if (isGzip(bytes)) return 'gzip';
  const guess = isZlib(bytes) ? 'zlib' : 'deflate';
  try {
    if (isWhole && bytes.length <= SAMPLE) return (await peelCompression(bytes, SAMPLE_LIMIT))?.name;
    const { Inflater } = await import('../codecs/inflate.js');
    // A stored block gives no output until all of its 64 KiB has come.
    new Inflater(SAMPLE_LIMIT).read(bytes.subarray(0, 2 * SAMPLE_LIMIT), guess === 'zlib' ? 2 : 0);
    return isWhole ? (await peelCompression(bytes, SAMPLE_LIMIT))?.name : undefined;
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    return error.code === 'too-large' ? guess : undefined;
  }
}

function isUtf8Text(bytes: Uint8Array): boolean {
  return textCharsetOf(bytes.subarray(0, SAMPLE), bytes.length <= SAMPLE) === UTF_8;
}

/** The layer that peeling would most likely find first, from the first MiB and at little cost. */
export async function nextLayer(head: Uint8Array, isWhole: boolean): Promise<Layer['name'] | undefined> {
  return isUtf8Text(head) ? (await peelBase64(head, isWhole))?.name : guessCompression(head, isWhole);
}

/** Peels up to `most` layers, each only on evidence. */
export async function peelLayers(
  outer: Uint8Array,
  options: { most: number; maxSize?: number },
): Promise<{ bytes: Uint8Array; layers: Layer[] }> {
  const layers: Layer[] = [];
  let bytes = outer;
  while (layers.length < options.most) {
    const peeled = isUtf8Text(bytes)
      ? await peelBase64(bytes, true)
      : await peelCompression(bytes, options.maxSize ?? DEFAULT_MAX_SIZE);
    if (!peeled) break;
    if (layers.length === MOST_LAYERS) {
      throw new SextetError('too-deep', `the layers are nested past the limit of ${MOST_LAYERS}`, {
        hint: 'without --deep, one layer is decoded',
      });
    }
    ({ bytes } = peeled);
    layers.push({ name: peeled.name, size: bytes.length });
  }
  return { bytes, layers };
}
