// OpenSSH's keys: lines as in `authorized_keys`, the Base64 in them (RFC 4253 §6.6), and its private key file.

import { hasAt } from '../../core/bytes.js';
import { byteString, nameIn } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import { decodeStart, placeIn } from '../armour.js';
import { SSH_PRIVATE_KEY } from '../sniffs.js';
import type { Circumstances, Details, Fault, KeyDetails } from '../types.js';
import { together } from '../wording.js';
import { dsaKey, ecKey, keyDetails, type PublicKey, plainKey, rsaKey } from './public-key.js';

const TYPE = /^(sk-)?(ssh-rsa|ssh-dss|ssh-ed25519|ecdsa-sha2-nistp(\d{3}))(-cert-v01)?(?:@openssh\.com)?$/;
const FIELD_COUNTS: Readonly<Record<string, number>> = { 'ssh-rsa': 2, 'ssh-dss': 4, 'ssh-ed25519': 1 };

/** Reads strings of bytes, each after its length. */
class Fields {
  fault?: Fault;

  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  next(): Uint8Array {
    const { bytes, at } = this;
    this.at += 4 + bytes.subarray(at, at + 4).reduce((sum, byte) => sum * 256 + byte, 0);
    if (this.at > bytes.length)
      this.fault ??= { offset: Math.min(at, bytes.length), message: 'a field is cut short' };
    return bytes.subarray(at + 4, this.at);
  }
}

function readPublicKey(fields: Fields): PublicKey | undefined {
  const [, token, type, size, isCertificate] = TYPE.exec(byteString(fields.next())) ?? [];
  if (!type) return undefined;
  // A certificate has a nonce before its key, and a key on a hardware token has an application's name after it.
  if (isCertificate) fields.next();
  const parts = Array.from({ length: (FIELD_COUNTS[type] ?? 2) + (token ? 1 : 0) }, () => fields.next());
  const { facts } = size
    ? ecKey(`P-${size}`, parts[1])
    : type === 'ssh-rsa'
      ? rsaKey(parts[1], parts[0])
      : type === 'ssh-dss'
        ? dsaKey(parts)
        : plainKey('Ed25519', parts[0]);
  if (fields.fault) return { facts: { algorithm: facts.algorithm, curve: facts.curve } };
  return { facts, ssh: [utf8(token ? `sk-${type}@openssh.com` : type), ...parts] };
}

/** After the cipher come the way to make its key, that way's options, a count of keys, and the two halves. */
function describePrivate(bytes: Uint8Array): KeyDetails {
  const fields = new Fields(bytes, SSH_PRIVATE_KEY.length);
  const cipher = byteString(fields.next());
  const isEncrypted = !fields.fault && cipher !== 'none';
  fields.next();
  fields.next();
  fields.at += 4;
  const key = readPublicKey(new Fields(fields.next()));
  fields.next();
  return keyDetails(key, { format: 'OpenSSH', isPrivate: true, isEncrypted, fault: fields.fault });
}

function describePublic(bytes: Uint8Array, id?: string): KeyDetails | undefined {
  const fields = new Fields(bytes);
  const key = readPublicKey(fields);
  // A signature also starts with a key's type, but then has one field, of 64 bytes or more.
  const signature = new Fields(bytes);
  signature.next();
  if (signature.next().length >= 64 && signature.at === bytes.length) return undefined;
  return key && keyDetails(key, { format: 'OpenSSH', isPrivate: false, fault: fields.fault, id });
}

export function describe(bytes: Uint8Array, { now }: Circumstances): Details | undefined {
  if (hasAt(bytes, 0, SSH_PRIVATE_KEY)) return describePrivate(bytes);
  if (bytes[0] === 0) return describePublic(bytes);
  const lines = byteString(bytes).matchAll(
    /^(?:\xef\xbb\xbf)?[ \t]*(?:ssh|ecdsa|sk)-\S+[ \t]+(AAAA\S+)[ \t]*(.*)/gm,
  );
  const keys = [...lines].flatMap(({ 1: digits, 2: comment, index }) => {
    const key = describePublic(decodeStart(digits), nameIn(comment).trim() || undefined);
    return key ? { ...key, fault: placeIn(index, key.fault) } : [];
  });
  return together(keys, now);
}
