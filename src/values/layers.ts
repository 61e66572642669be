import { AcceleratedDecoder } from '../codecs/base64/accelerated.js';
import { NOT_BASE64, PAD, URL_ONLY, VALUES } from '../codecs/base64/alphabet.js';
import type { EncoderOptions } from '../codecs/codec.js';
import type { Inflater } from '../codecs/compression/inflate.js';
import { codecNamed } from '../codecs/list.js';
import { isGzip, isZlib } from '../codecs/signatures.js';
import { runWhole } from '../codecs/whole-coder.js';
import { ByteCollector } from '../core/bytes.js';
import { SextetError } from '../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../core/limits.js';
import { typeOfBinary } from '../identify/binary-content.js';
import { isReadableText } from '../identify/readable.js';
import { isUtf8Text, startOfText } from '../identify/text.js';
import { KERNEL } from '../kernel/load.js';

// A layer is Base64 or compression inside a decoded value. `--deep` peels them off, and `set --deep` puts them back.

export interface Layer {
  readonly name: 'base64' | 'base64url' | 'gzip' | 'zlib' | 'deflate';
  /** Of what it held, in bytes. */
  readonly size: number;
}

/** A layer with what it takes to put it back on as it was. */
export interface PeeledLayer extends Layer {
  /** How Base64 was written. */
  readonly written?: Pick<EncoderOptions, 'padding' | 'wrap' | 'lineEnding'> & {
    /** The line breaks after its last digit. */
    readonly ending: Uint8Array;
  };
}

/** How much decompressed data a job holds. Items that are all kept share one, so that `maxSize` limits their sum. */
export interface Budget {
  held: number;
}

export interface PeelOptions {
  /** How many layers to peel at most. */
  readonly most: number;
  readonly maxSize?: number;
  readonly budget?: Budget;
  readonly inflater?: Inflater;
}

type Limits = Pick<PeelOptions, 'maxSize' | 'inflater'>;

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

interface Peeled extends Omit<PeeledLayer, 'size'> {
  readonly bytes: Uint8Array;
}

function isReadable(bytes: Uint8Array, isWhole: boolean): boolean {
  return isReadableText(bytes.subarray(0, SAMPLE), isWhole && bytes.length <= SAMPLE);
}

/** Text, a signature, or compressed data. */
async function isMeaningful(bytes: Uint8Array, isWhole: boolean): Promise<boolean> {
  if (isReadable(bytes, isWhole) || (await guessCompression(bytes, isWhole))) return true;
  const type = bytes.length >= SHORTEST_SIGNED ? await typeOfBinary(bytes.subarray(0, SAMPLE)) : undefined;
  // An MPEG audio frame is known by eleven bits, which one random value in 2,048 has.
  return !!type && !(bytes[0] === 0xff && type.mediaType.startsWith('audio/'));
}

const isLineBreak = (byte: number): boolean => byte === 0x0a || byte === 0x0d;

function howWritten(text: Uint8Array, size: number): PeeledLayer['written'] {
  let end = text.length;
  while (isLineBreak(text[end - 1])) end--;
  const firstBreak = text.subarray(0, Math.min(end, SAMPLE)).findIndex(isLineBreak);
  return {
    // Whole groups do not show whether there would be padding.
    padding: size % 3 > 0 ? text[end - 1] === PAD : undefined,
    wrap: Math.max(0, firstBreak),
    lineEnding: text[firstBreak] === 0x0d ? '\r\n' : '\n',
    ending: Uint8Array.from(text.subarray(end)),
  };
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
  return {
    name: decoder.alphabetFlag === URL_ONLY ? 'base64url' : 'base64',
    bytes: decoded.view(),
    written: howWritten(text, decoded.length),
  };
}

async function decompress(name: Layer['name'], bytes: Uint8Array, limits: Limits): Promise<Uint8Array> {
  return runWhole((await codecNamed(name).load()).createDecoder(limits), bytes);
}

/** gzip has a signature, so damage in it is an error. The other two are known only by being intact. */
async function peelCompression(bytes: Uint8Array, limits: Limits): Promise<Peeled | undefined> {
  if (isGzip(bytes)) return { name: 'gzip', bytes: await decompress('gzip', bytes, limits) };
  for (const name of isZlib(bytes) ? (['zlib', 'deflate'] as const) : (['deflate'] as const)) {
    try {
      const inner = await decompress(name, bytes, limits);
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
  const limits = { maxSize: SAMPLE_LIMIT };
  try {
    if (isWhole && bytes.length <= SAMPLE) return (await peelCompression(bytes, limits))?.name;
    const { inflateStream } = await import('../codecs/compression/stream.js');
    // A stored block gives no output until all of its 64 KiB has come.
    inflateStream(bytes.subarray(guess === 'zlib' ? 2 : 0, 2 * SAMPLE_LIMIT), limits, { trailerLength: 0 });
    return isWhole ? (await peelCompression(bytes, limits))?.name : undefined;
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    return error.code === 'too-large' ? guess : undefined;
  }
}

function startsAsText(bytes: Uint8Array): boolean {
  return isUtf8Text(bytes.subarray(0, SAMPLE), bytes.length <= SAMPLE);
}

/** A quick look at short bytes: text with a character that Base64 lacks is sure to have no layer. */
export function mayBeLayered(bytes: Uint8Array): boolean {
  return (
    !startsAsText(bytes) || !bytes.some((byte) => byte >= 0x20 && byte !== PAD && VALUES[byte] >= NOT_BASE64)
  );
}

/** The layer that peeling would most likely find first, from the first MiB and at little cost. */
export async function nextLayer(head: Uint8Array, isWhole: boolean): Promise<Layer['name'] | undefined> {
  return startsAsText(head) ? (await peelBase64(head, isWhole))?.name : guessCompression(head, isWhole);
}

/** Peels up to `most` layers, each only on evidence. */
export async function peelLayers(
  outer: Uint8Array,
  { most, maxSize = DEFAULT_MAX_SIZE, budget = { held: 0 }, inflater }: PeelOptions,
): Promise<{ bytes: Uint8Array; layers: PeeledLayer[] }> {
  const layers: PeeledLayer[] = [];
  const limits = { maxSize: maxSize - budget.held, inflater };
  let bytes = outer;
  while (layers.length < most) {
    const peeled = startsAsText(bytes)
      ? await peelBase64(bytes, true)
      : await peelCompression(bytes, limits).catch((error) => {
          const isShared = budget.held > 0 && error instanceof SextetError && error.code === 'too-large';
          throw isShared ? overMaxSize('the decompressed data of all items together', maxSize) : error;
        });
    if (!peeled) break;
    if (layers.length === MOST_LAYERS) {
      throw new SextetError('too-deep', `the layers are nested past the limit of ${MOST_LAYERS}`, {
        hint: 'without --deep, one layer is decoded',
      });
    }
    ({ bytes } = peeled);
    layers.push({ name: peeled.name, size: bytes.length, written: peeled.written });
  }
  if (layers.some(({ written }) => !written)) budget.held += bytes.length;
  return { bytes, layers };
}

/** Puts the layers that `peelLayers` gave, outermost first, around other bytes. Compressing is done anew. */
export async function putLayersOn(inner: Uint8Array, layers: readonly PeeledLayer[]): Promise<Uint8Array> {
  let bytes = inner;
  for (const { name, written } of layers.toReversed()) {
    bytes = runWhole((await codecNamed(name).load()).createEncoder({ ...written, kernel: KERNEL }), bytes);
    if (!written) continue;
    const text = new ByteCollector();
    text.add(bytes.subarray(0, bytes.findLastIndex((byte) => !isLineBreak(byte)) + 1));
    text.add(written.ending);
    bytes = text.view();
  }
  return bytes;
}
