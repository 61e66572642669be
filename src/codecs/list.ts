import { OptionError } from '../core/options.js';
import type { Codec } from './codec.js';

/** What the help and the menus know of a codec. Its code is loaded only by a job that runs it. */
export interface ListedCodec<Name extends string = string> {
  readonly name: Name;
  /** For menus and messages: "Base32". */
  readonly title: string;
  /** One line of help. */
  readonly summary: string;
  /** Only a codec that writes digits can be chosen with `--codec`. All serve as steps. */
  readonly writes: 'digits' | 'escapes' | 'bytes';
  /** For a file that holds the result; no dot. */
  readonly extension: string;
  /** It can end in `=` signs. */
  readonly hasPadding?: boolean;
  load(): Promise<Codec>;
}

const LIST = [
  {
    name: 'base64',
    title: 'Base64',
    summary: 'standard, padded Base64',
    writes: 'digits',
    extension: 'b64',
    hasPadding: true,
    load: async () => (await import('./base64/codec.js')).base64,
  },
  {
    name: 'base64url',
    title: 'URL-safe Base64',
    summary: 'URL-safe Base64 without padding',
    writes: 'digits',
    extension: 'b64',
    hasPadding: true,
    load: async () => (await import('./base64/codec.js')).base64url,
  },
  {
    name: 'hex',
    title: 'Hex',
    summary: 'two hex digits a byte',
    writes: 'digits',
    extension: 'hex',
    load: async () => (await import('./hex.js')).hex,
  },
  {
    name: 'base32',
    title: 'Base32',
    summary: 'A-Z and 2-7, as in one-time-password keys',
    writes: 'digits',
    extension: 'b32',
    hasPadding: true,
    load: async () => (await import('./base32.js')).base32,
  },
  {
    name: 'base32hex',
    title: 'Base32hex',
    summary: 'Base32 in 0-9 and A-V, which sorts as its bytes do',
    writes: 'digits',
    extension: 'b32hex',
    hasPadding: true,
    load: async () => (await import('./base32.js')).base32hex,
  },
  {
    name: 'crockford',
    title: "Crockford's Base32",
    summary: 'Base32 without I, L, O and U, for reading aloud',
    writes: 'digits',
    extension: 'crockford',
    load: async () => (await import('./base32.js')).crockford,
  },
  {
    name: 'base58',
    title: 'Base58',
    summary: "Bitcoin's letters and digits, for up to 64 KiB",
    writes: 'digits',
    extension: 'b58',
    load: async () => (await import('./base58.js')).base58,
  },
  {
    name: 'base45',
    title: 'Base45',
    summary: 'the characters that a QR code packs best',
    writes: 'digits',
    extension: 'b45',
    load: async () => (await import('./base45.js')).base45,
  },
  {
    name: 'ascii85',
    title: 'Ascii85',
    summary: 'five characters for four bytes, as in PDF',
    writes: 'digits',
    extension: 'a85',
    load: async () => (await import('./ascii85.js')).ascii85,
  },
  {
    name: 'z85',
    title: 'Z85',
    summary: "ZeroMQ's five characters for four bytes, without quotes",
    writes: 'digits',
    extension: 'z85',
    load: async () => (await import('./z85.js')).z85,
  },
  {
    name: 'percent',
    title: 'Percent-escapes',
    summary: 'percent-escapes, as in a URL',
    writes: 'escapes',
    extension: 'txt',
    load: async () => (await import('./percent.js')).percent,
  },
  {
    name: 'gzip',
    title: 'gzip',
    summary: 'compress, with a gzip header',
    writes: 'bytes',
    extension: 'gz',
    load: async () => (await import('./compression/gzip.js')).gzip,
  },
  {
    name: 'deflate',
    title: 'deflate',
    summary: 'compress, with no header',
    writes: 'bytes',
    extension: 'deflate',
    load: async () => (await import('./compression/deflate.js')).deflate,
  },
  {
    name: 'zlib',
    title: 'zlib',
    summary: 'compress, with a zlib header',
    writes: 'bytes',
    extension: 'zz',
    load: async () => (await import('./compression/zlib.js')).zlib,
  },
] as const satisfies readonly ListedCodec[];

/** What `--codec` takes. */
export type CodecName = Extract<(typeof LIST)[number], { writes: 'digits' }>['name'];

/** Every codec, in the order of the help and the menus. */
export const CODECS: readonly ListedCodec[] = LIST;

/** Those that `--codec` takes. */
export const DIGIT_CODECS = CODECS.filter(({ writes }) => writes === 'digits') as ListedCodec<CodecName>[];

export function codecNamed(name: string, among: readonly ListedCodec[] = CODECS): ListedCodec {
  const codec = among.find((listed) => listed.name === name);
  if (codec) return codec;
  const hint = `choose from ${among.map((listed) => listed.name).join(', ')}`;
  throw new OptionError('codec', `there is no codec ${JSON.stringify(name)}`, hint);
}
