import { decode } from './codecs/base64/decode.js';
import { type Note, noteSinkOf } from './core/notes.js';
import { sourceOf } from './jobs/feed.js';
import { signToken } from './jobs/token/sign.js';
import type { SignSettings, VerifySettings } from './jobs/token/types.js';
import { createVerifier } from './jobs/token/verify.js';
import { type Data, toBytes } from './text/data.js';
import { decodeUtf8 } from './text/utf8.js';

export type { Note, NoteCode } from './core/notes.js';

export interface SignOptions extends SignSettings {
  /** Told of what may bite later, such as a secret that is shorter than the hash. */
  readonly onNote?: (note: Note) => void;
}

export interface VerifyOptions extends VerifySettings {
  /** Told when the payload is no set of claims, so that no dates were checked. */
  readonly onNote?: (note: Note) => void;
}

/** The two as they were signed, but inflated if compressed. They are JSON text, because parsing would round a large number. */
export interface VerifiedToken {
  readonly header: string;
  readonly payload: string;
}

/**
 * A compact JWT over JSON text. Only the whitespace between the claims' tokens changes.
 *
 * @throws {SextetError} if the claims are no JSON object, or the key cannot sign.
 */
export async function sign(claims: Data, options: SignOptions): Promise<string> {
  const onNote = noteSinkOf(options);
  return signToken(sourceOf(claims), options, onNote);
}

/**
 * Checks a token's signature, and its `exp` and `nbf`, and any issuer and audience that the options name. The key decides
 * which algorithms are allowed, and `algorithms` narrows them. The token may be in quotes or follow `Bearer`.
 *
 * @throws {SextetError} with a code that says why the token does not hold.
 */
export async function verify(token: Data, options: VerifyOptions): Promise<VerifiedToken> {
  const onNote = noteSinkOf(options);
  const compact = decodeUtf8(toBytes(token))
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/^(?:Authorization: *)?Bearer +/i, '');
  const payload = await (await createVerifier(options))(compact, onNote);
  return { header: decodeUtf8(decode(compact.split('.', 1)[0])), payload: decodeUtf8(payload) };
}
