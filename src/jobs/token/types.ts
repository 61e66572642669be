import type { JWK } from 'jose';
import type { Data } from '../../text/data.js';

/** One of the two. They are apart so that a public key can never serve as a secret. */
export interface KeyOptions {
  /** The text of a PEM key or certificate, or a JWK or JWK Set, as text or as an object. */
  readonly key?: Data | object;
  /** For HMAC, used byte for byte. */
  readonly secret?: Data;
}

export interface SignSettings extends KeyOptions {
  /** By default the key's own `alg`, or else HS256, RS256 or the one that fits its curve. */
  readonly alg?: string;
  /** Also take comments, unquoted keys, single quotes and trailing commas in the claims. */
  readonly relaxed?: boolean;
  /** The charset of the claims, when they are bytes in a legacy one. */
  readonly charset?: string;
  /** The most claims, in bytes; 256 MiB by default. */
  readonly maxSize?: number;
}

export interface VerifySettings extends KeyOptions {
  /** Check only the signature, and not `exp` or `nbf`. */
  readonly ignoreDates?: boolean;
}

/** A key or a secret, ready for use. */
export interface Key {
  /** For messages: "the RSA key". */
  readonly title: string;
  readonly id?: string;
  /** The first is the one to sign with unless told. */
  readonly algorithms: readonly string[];
  /** Each is absent if the key cannot or may not be used so. */
  readonly forSigning?: JWK | Uint8Array;
  readonly forVerifying?: JWK | Uint8Array;
}
