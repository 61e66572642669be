import { decode } from './codecs/base64/decode.js';
import { ByteCollector } from './core/bytes.js';
import { noteSinkOf } from './core/notes.js';
import { bounded, type CallOptions, consume, type Streamable } from './jobs/stream-source.js';
import { signToken } from './jobs/token/sign.js';
import type { SignSettings, VerifySettings } from './jobs/token/types.js';
import { createVerifier } from './jobs/token/verify.js';
import { decodeUtf8 } from './text/utf8.js';

export type { Note, NoteCode } from './core/notes.js';
export type { Streamable } from './jobs/stream-source.js';

export interface SignOptions extends SignSettings, CallOptions {}

export interface VerifyOptions extends VerifySettings, CallOptions {}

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
export async function sign(claims: Streamable, options: SignOptions): Promise<string> {
  const onNote = noteSinkOf(options);
  return consume([claims], options, (source) => signToken(source, options, onNote));
}

/**
 * Checks a token's signature, and its `exp` and `nbf`, and any issuer and audience that the options name. The key decides
 * which algorithms are allowed, and `algorithms` narrows them. The token may be in quotes or follow `Bearer`.
 *
 * @throws {SextetError} with a code that says why the token does not hold.
 */
export async function verify(token: Streamable, options: VerifyOptions): Promise<VerifiedToken> {
  const onNote = noteSinkOf(options);
  return consume([token], options, async (source) => {
    const verifier = await createVerifier(options);
    const text = new ByteCollector();
    for await (const chunk of bounded(source, options.maxSize).chunks) text.add(chunk);
    const compact = decodeUtf8(text.view())
      .trim()
      .replace(/^(["'])(.*)\1$/, '$2')
      .replace(/^(?:Authorization: *)?Bearer +/i, '');
    const payload = await verifier(compact, onNote);
    return { header: decodeUtf8(decode(compact.split('.', 1)[0])), payload: decodeUtf8(payload) };
  });
}
