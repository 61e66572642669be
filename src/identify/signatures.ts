// The judge of evidence asks this of every candidate, so it is quick and loads no library.

/** Signatures that random bytes have less than once in a million, as byte strings. */
const SIGNATURES = [
  ...['\x89PNG', '\xff\xd8\xff', 'GIF8', 'RIFF', 'II*\0', 'MM\0*', '\0\0\x01\0\x01\0', '%PDF', 'PK\x03\x04'],
  ...[
    '\x1f\x8b\x08',
    'BZh9',
    '\xfd7zXZ',
    '\x28\xb5\x2f\xfd',
    '7z\xbc\xaf',
    'wOFF',
    'wOF2',
    'OTTO',
    'OggS',
    'ID3\x03',
  ],
  ...[
    'ID3\x04',
    'fLaC',
    '\x1aE\xdf\xa3',
    '\0asm',
    '\x7fELF',
    'MZ\x90\0',
    '\xca\xfe\xba\xbe',
    '\xd0\xcf\x11\xe0',
  ],
  ...['bplist', 'Salted__', '\xac\xed\0\x05', 'glTF', 'SQLite', 'openssh-', '\0\x01\0\0\0\xff\xff\xff\xff'],
];

/** An SSH key starts with the length of its type's name; an ISO media file with the length of its first box. */
const AFTER_LENGTH = ['ssh-', 'ecdsa-', 'sk-', 'ftyp'];

function startsWith(bytes: Uint8Array, signature: string, at: number): boolean {
  for (let index = 0; index < signature.length; index++)
    if (bytes[at + index] !== signature.charCodeAt(index)) return false;
  return true;
}

/** A long sequence whose first member is a sequence or a number, as certificates and keys are. */
function isDer([tag, form, , , inner]: Uint8Array): boolean {
  return tag === 0x30 && form === 0x82 && (inner === 0x30 || inner === 0x02 || inner === 0x06);
}

/** Whether the bytes start as a well-known binary format does. */
export function hasSignature(bytes: Uint8Array): boolean {
  return (
    SIGNATURES.some((signature) => startsWith(bytes, signature, 0)) ||
    (bytes[0] === 0 && AFTER_LENGTH.some((name) => startsWith(bytes, name, 4))) ||
    isDer(bytes)
  );
}
