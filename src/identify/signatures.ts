import { hasAt } from '../core/bytes.js';

// The judge of evidence asks this of every candidate, so it is quick and loads no library.

/** Signatures that random bytes have less than once in a million, as byte strings. */
const SIGNATURES = [
  '\x89PNG',
  '\xff\xd8\xff', // JPEG
  'GIF8',
  'RIFF', // WebP, WAV, AVI
  'II*\0', // TIFF
  'MM\0*', // TIFF
  '\0\0\x01\0\x01\0', // Windows icon
  '%PDF',
  'PK\x03\x04', // ZIP
  '\x1f\x8b\x08', // gzip
  'BZh9', // bzip2
  '\xfd7zXZ', // xz
  '\x28\xb5\x2f\xfd', // Zstandard
  '7z\xbc\xaf',
  'wOFF',
  'wOF2',
  'OTTO', // OpenType
  'OggS',
  'ID3\x03', // MP3
  'ID3\x04', // MP3
  'fLaC',
  '\x1aE\xdf\xa3', // Matroska, WebM
  '\0asm', // WebAssembly
  '\x7fELF',
  'MZ\x90\0', // Windows program
  '\xca\xfe\xba\xbe', // Java class
  '\xd0\xcf\x11\xe0', // Old Microsoft Office
  'bplist', // Apple property list
  'Salted__', // openssl enc
  '\xac\xed\0\x05', // Serialised Java
  'glTF',
  'SQLite',
  'openssh-',
  '\x03\x01\0\x01', // An RSA key in DNS, with the usual exponent (RFC 3110)
  '\0\x01\0\0\0\xff\xff\xff\xff', // Serialised .NET
];

/** Most bytes are ruled out by this alone. */
const FIRST_BYTES = /* @__PURE__ */ new Set(SIGNATURES.map((signature) => signature.charCodeAt(0)));

/** An SSH key starts with the length of its type's name; an ISO media file with the length of its first box. */
const AFTER_LENGTH = ['ssh-', 'ecdsa-', 'sk-', 'ftyp'];

/** A long sequence whose first member is a sequence or a number, as certificates and keys are. */
function isDer([tag, form, , , inner]: Uint8Array): boolean {
  return tag === 0x30 && form === 0x82 && (inner === 0x30 || inner === 0x02 || inner === 0x06);
}

/** Whether the bytes start as a well-known binary format does. */
export function hasSignature(bytes: Uint8Array): boolean {
  return (
    (FIRST_BYTES.has(bytes[0]) && SIGNATURES.some((signature) => hasAt(bytes, 0, signature))) ||
    (bytes[0] === 0 && AFTER_LENGTH.some((name) => hasAt(bytes, 4, name))) ||
    isDer(bytes)
  );
}

/** Compression that Sextet has no codec for, by the command that undoes it. */
const OTHER_COMPRESSIONS = [
  ['zstd', '\x28\xb5\x2f\xfd', 0],
  ['xz', '\xfd7zXZ\0', 0],
  ['bzip2', '1AY&SY', 4],
  ['lz4', '\x04\x22\x4d\x18', 0],
] as const;

export function otherCompressionOf(bytes: Uint8Array): string | undefined {
  return OTHER_COMPRESSIONS.find(([, signature, at]) => hasAt(bytes, at, signature))?.[0];
}
