// JSON Web Keys and sets of them (RFC 7517).

import { sha256 } from '@noble/hashes/sha2.js';
import { decode, isValid } from '../../codecs/base64/decode.js';
import { encode } from '../../codecs/base64/encode.js';
import { joined } from '../../core/bytes.js';
import { utf8 } from '../../text/utf8.js';
import type { Circumstances, Details, KeyDetails } from '../types.js';
import { together } from '../wording.js';
import { ecKey, keyDetails, type PublicKey, plainKey, rsaKey } from './public-key.js';

/** By type, the members that make the public key, in the order that RFC 7638 hashes them. */
const PUBLIC_MEMBERS = new Map([
  ['RSA', ['e', 'kty', 'n']],
  ['EC', ['crv', 'kty', 'x', 'y']],
  ['OKP', ['crv', 'kty', 'x']],
]);

function describeKey(jwk: unknown): KeyDetails | undefined {
  const members = Object.entries(jwk ?? {}).filter(([, value]) => typeof value === 'string');
  const text: Record<string, string | undefined> = Object.fromEntries(members);
  const { kty = '', crv = '', kid: id, k: secret } = text;
  if (kty === 'oct' && secret !== undefined) {
    // A hash of a shared secret would let a weak one be guessed, so it has no fingerprint.
    const facts = { algorithm: 'symmetric', bits: isValid(secret) ? 8 * decode(secret).length : undefined };
    return keyDetails({ facts }, { format: 'JWK', isPrivate: true, id });
  }
  const names = PUBLIC_MEMBERS.get(kty);
  if (!names) return undefined;
  const storage = { format: 'JWK', isPrivate: 'd' in text, id } as const;
  const bad = names.find((name) => !text[name] || (name.length === 1 && !isValid(text[name])));
  if (bad) {
    const fault = { offset: 0, message: `the key's "${bad}" is missing or is not Base64` };
    return keyDetails({ facts: { algorithm: kty } }, { ...storage, fault });
  }
  const bytes = (name: string): Uint8Array => decode(text[name] ?? '');
  const key: PublicKey =
    kty === 'RSA'
      ? rsaKey(bytes('n'), bytes('e'))
      : kty === 'EC'
        ? ecKey(crv, joined([[4], bytes('x'), bytes('y')]))
        : plainKey(crv, bytes('x'));
  const thumbprint = encode(sha256(utf8(JSON.stringify(text, names))), { alphabet: 'base64url' });
  return keyDetails(key, { ...storage, thumbprint });
}

export function describe(bytes: Uint8Array, { now }: Circumstances): Details | undefined {
  const text = new TextDecoder().decode(bytes);
  let parsed: { keys?: unknown };
  try {
    parsed = JSON.parse(text);
  } catch {
    // Broken JSON is left to be shown as text, unless that would show a private key.
    const fault = { offset: 0, message: 'the JSON is not valid' };
    return /"[dk]"\s*:/.test(text)
      ? keyDetails(undefined, { format: 'JWK', isPrivate: true, fault })
      : undefined;
  }
  const keys: unknown[] = Array.isArray(parsed.keys) ? parsed.keys : [parsed];
  return together(
    keys.flatMap((key) => describeKey(key) ?? []),
    now,
  );
}
