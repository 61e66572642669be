import type { JWK } from 'jose';
import type { Data } from '../../text/data.js';

/** One of the two. They are apart so that a public key can never serve as a secret. */
export interface KeyOptions {
  /** A key or certificate as PEM, DER, Base64 or an SSH line; a JWK, JWK Set or service account; a `CryptoKey`. */
  readonly key?: Data | object;
  /** For HMAC, used byte for byte. */
  readonly secret?: Data | CryptoKey;
}

export interface SignSettings extends KeyOptions {
  /** By default the key's own `alg`, or else HS256, RS256 or the one that fits its curve. */
  readonly alg?: string;
  /** Fields to follow `alg` and `typ`, or to replace `typ`: JSON text or an object. It cannot set `alg`. */
  readonly header?: Data | object;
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
  /** The token's `iss` must be this, or one of these. */
  readonly issuer?: string | readonly string[];
  /** The token's `aud` must name this, or one of these. */
  readonly audience?: string | readonly string[];
  /** The token's `alg` must be one of these, as well as one that the key allows. */
  readonly algorithms?: readonly string[];
  /** The most that compressed claims may inflate to, in bytes; 256 MiB by default. */
  readonly maxSize?: number;
}

/** New JSON for a token, neither compressed nor encoded. What is absent stays as it is. */
export interface TokenChange {
  readonly header?: Data;
  readonly payload?: Data;
}

/** A key as it was read. */
export interface FoundKey {
  readonly jwk: JWK;
  /** Its algorithms, where its own form allows fewer than its kind does. */
  readonly only?: readonly string[];
}

export type KeyMaterial = JWK | Uint8Array<ArrayBuffer> | CryptoKey;

/** A key or a secret, ready for use. */
export interface Key {
  /** For messages: "the RSA key". */
  readonly title: string;
  readonly id?: string;
  /** The first is the one to sign with unless told. */
  readonly algorithms: readonly string[];
  /** Each is absent if the key cannot or may not be used so. */
  readonly forSigning?: KeyMaterial;
  readonly forVerifying?: KeyMaterial;
}
