import { SextetError } from '../../core/errors.js';

const KEY_KINDS = 'a key is RSA of 2,048 bits or more, P-256, P-384, P-521 or Ed25519';

/** It never quotes the key. */
export function badKey(message: string, hint?: string, cause?: unknown): SextetError {
  return new SextetError('invalid-key', message, { hint, cause });
}

/** Words what `jose` or Web Crypto threw at a key that looked right. */
export function unusableKey(title: string, cause: unknown): SextetError {
  return badKey(`${title} cannot be used: ${(cause as Error).message}`, KEY_KINDS, cause);
}

export function unknownKind(): SextetError {
  return badKey('the key is of a kind that cannot be used for tokens', KEY_KINDS);
}

export function encryptedKey(
  hint = 'give it decrypted, as with --key <(openssl pkey -in FILE)',
): SextetError {
  return badKey('the key is encrypted', hint);
}
