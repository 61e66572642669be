// PEM text (RFC 7468): a certificate, a key, or a bundle of them.

import { byteString } from '../text/byte-string.js';
import { type PemBlock, pemBlocksIn } from './armour.js';
import * as certificate from './der/certificate.js';
import * as der from './der/der.js';
import * as derKey from './keys/der-key.js';
import * as openssh from './keys/openssh.js';
import { keyDetails } from './keys/public-key.js';
import { partsOf } from './rows.js';
import type { Circumstances, Details } from './types.js';
import { together } from './wording.js';

const OLD_FORMATS = new Map([
  ['RSA', 'PKCS #1'],
  ['EC', 'SEC 1'],
  ['DSA', 'OpenSSL'],
  ['OPENSSH', 'OpenSSH'],
] as const);

/** A private key whose bytes tell nothing is known by its label. */
function byLabel({ label, isEncrypted }: PemBlock): Details | undefined {
  if (!label.endsWith('PRIVATE KEY')) return undefined;
  const [algorithm, format = 'PKCS #8'] = [...OLD_FORMATS].find(([name]) => label.startsWith(name)) ?? [];
  const fault = isEncrypted ? undefined : { offset: 0, message: 'this is not the start of a key' };
  const key = algorithm && format !== 'OpenSSH' ? { facts: { algorithm } } : undefined;
  return keyDetails(key, { format, isPrivate: true, isEncrypted, fault });
}

async function describeBlock(block: PemBlock, circumstances: Circumstances): Promise<Details[]> {
  const { label, bytes, isEncrypted } = block;
  const read = async (): Promise<Details | undefined> =>
    label.startsWith('OPENSSH')
      ? openssh.describe(bytes, circumstances)
      : (certificate.describe(bytes, circumstances) ?? derKey.describe(bytes));
  const details =
    (isEncrypted ? undefined : await read()) ?? byLabel(block) ?? der.describe(bytes, circumstances);
  // OpenSSL puts its own settings after a trusted certificate.
  const isExcused =
    label === 'TRUSTED CERTIFICATE' && details?.kind === 'certificate' && !!details.fingerprint;
  return partsOf(details).map((part) => ({
    ...part,
    following: undefined,
    fault: isExcused ? undefined : block.place(part.fault),
  }));
}

/** Comments, and what OpenSSL prints about a block. Any other text makes it a script or settings with a block in it. */
const PREAMBLE_LINE =
  /^(?:#(?!!|cloud)|\s|Bag Attributes|Key Attributes|Certificate|subject=|issuer=|=+\r?$|$)/;

export async function describe(
  bytes: Uint8Array,
  circumstances: Circumstances,
): Promise<Details | undefined> {
  const text = byteString(bytes);
  const first = text.indexOf('-----BEGIN ');
  const preamble = text.slice(0, first).replace(/^\xef\xbb\xbf/, '');
  if (first < 0 || !preamble.split('\n').every((line) => PREAMBLE_LINE.test(line))) return undefined;
  // The last block of a mere start would seem to be damaged.
  const blocks = pemBlocksIn(bytes).slice(0, circumstances.isWhole ? undefined : -1);
  const parts = await Promise.all(
    blocks.map((block) => describeBlock(block, { ...circumstances, isWhole: true })),
  );
  return together(parts.flat(), circumstances.now);
}
