import { SextetError } from '../../core/errors.js';
import { HMAC_ALGORITHMS } from '../../jobs/token/algorithms.js';
import { factsOfToken } from '../../jobs/token/claims.js';
import { readParts } from '../../jobs/token/parts.js';
import { signToken } from '../../jobs/token/sign.js';
import type { KeyOptions } from '../../jobs/token/types.js';
import { createVerifier } from '../../jobs/token/verify.js';
import type { Source } from '../../jobs/types.js';
import { minify, prettify } from '../../json/format.js';
import { eachMember, stringAt, valueEnd } from '../../json/members.js';
import { decodeUtf8, utf8 } from '../../text/utf8.js';
import { MOST_EDITED } from '../limits.js';
import type { Result, SignTask, TokenReport } from '../protocol.js';
import { problemOf } from './problem.js';
import type { Run } from './run.js';

/** The page has one field for both: it holds a secret for an HMAC algorithm, and a key for any other. */
export function keyOptionsOf(key: string, algorithm = ''): KeyOptions {
  if (!crypto.subtle)
    throw new SextetError('refused', 'browsers work with keys only over HTTPS, on localhost or from disk');
  if (!HMAC_ALGORITHMS.includes(algorithm)) return { key };
  // A dropped file is read as text, which turns each byte that is not UTF-8 into U+FFFD.
  if (key.includes('\ufffd'))
    throw new SextetError('invalid-key', 'the secret is not UTF-8 text, so this page cannot use it', {
      hint: 'the sextet command reads a secret of any bytes from a file',
    });
  return { secret: key };
}

/** The members of a header that signing does not write by itself, each as it was written. Empty if there are none. */
function ownFieldsOf(header: Uint8Array): string {
  const json = utf8(minify(header));
  const members: string[] = [];
  eachMember(json, 0, (key, valueStart, memberStart) => {
    const end = valueEnd(json, valueStart);
    const isUsual = key === 'alg' || (key === 'typ' && stringAt(json, valueStart) === 'JWT');
    if (!isUsual) members.push(decodeUtf8(json.subarray(memberStart, end)));
    return end;
  });
  return members.length > 0 ? `{${members.join(',')}}` : '';
}

async function partsOf(token: string): Promise<TokenReport['parts']> {
  try {
    const { header, payload } = await readParts(token, MOST_EDITED);
    return { header: ownFieldsOf(header), claims: prettify(payload) };
  } catch (error) {
    // A JWS may sign any bytes.
    if (error instanceof SextetError) return undefined;
    throw error;
  }
}

/** The signature is judged apart from the dates, since the page shows both. */
export async function reportOn(token: string, key: string | undefined): Promise<TokenReport> {
  const facts = { ...(await factsOfToken(token)), parts: await partsOf(token) };
  if (!key) return facts;
  try {
    await (await createVerifier({ ...keyOptionsOf(key, facts.algorithm), ignoreDates: true }))(token);
    return { ...facts, isVerified: true };
  } catch (error) {
    return { ...facts, refusal: problemOf(error).message };
  }
}

export async function sign(source: Source, { key, settings }: SignTask, run: Run): Promise<Result> {
  const text = await signToken(source, { ...settings, ...keyOptionsOf(key, settings.alg) }, run.notes.add);
  return {
    bytes: new Blob([text]),
    fileName: `${source.name ?? 'encoded'}.jwt`,
    preview: { text: { text, isCut: false } },
    notes: run.notes.list(),
    inputBytes: run.inputBytes,
    outputCharacters: text.length,
  };
}
