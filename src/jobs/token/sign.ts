import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { checkOption } from '../../core/options.js';
import { refused } from '../../core/wording.js';
import { compressionOf, demandsLiteralPayload, headerOf, type Members } from '../../formats/jwt/header.js';
import { checkMinifyOptions, type MinifyOptions, minifyToBytes } from '../../json/format.js';
import { eachMember, valueEnd } from '../../json/members.js';
import { createJsonReader } from '../../json/reader.js';
import { byteString } from '../../text/byte-string.js';
import { type Data, toBytes } from '../../text/data.js';
import { loadCharset } from '../../text/named-charset.js';
import { decodeUtf8, utf8 } from '../../text/utf8.js';
import { Feed } from '../feed.js';
import type { Source } from '../types.js';
import { checkAlgorithm } from './algorithms.js';
import { invalidDatesOf, membersOf, shown, startsAsObject } from './claims.js';
import { isPlainObject, readKeys } from './keys.js';
import { readParts, segmentOf, signedPayloadOf, splitToken } from './parts.js';
import { chooseKey, withSignature } from './signer.js';
import type { SignSettings, TokenChange } from './types.js';
import { checkSignature } from './verify.js';

/** One member of a header: its name, and its JSON as written. */
type Field = readonly [name: string, json: string];

const NO_BYTES = /* @__PURE__ */ new Uint8Array();

const fieldOf = (name: string, value: string): Field => [name, `"${name}":${JSON.stringify(value)}`];

const headerSegmentOf = (fields: readonly Field[]): string =>
  segmentOf(utf8(`{${fields.map(([, json]) => json).join()}}`));

/** JSON that is given beside the input. An error has its place in its message, so as not to point into the input. */
function minified(json: Data, name: string, { relaxed, maxSize }: MinifyOptions): Uint8Array {
  try {
    return minifyToBytes(json, { relaxed, maxSize });
  } catch (cause) {
    if (!(cause instanceof SextetError) || !cause.line) throw cause;
    const { code, line, column, message, hint } = cause;
    throw new SextetError(code, `in the ${name} at ${line}:${column}, ${message}`, { hint, cause });
  }
}

function fieldsOf(header: Data, settings: MinifyOptions): Field[] {
  const json = minified(header, 'header', settings);
  if (!startsAsObject(json))
    throw refused("a token's header must be a JSON object", 'write it as {"kid": "k1"}');
  const fields = new Map<string, string>();
  eachMember(json, 0, (name, valueStart, start) => {
    // RFC 7515 §4. Verifiers differ on which of two they take.
    if (fields.has(name)) throw refused(`the header has ${shown(name)} twice`);
    const end = valueEnd(json, valueStart);
    fields.set(name, decodeUtf8(json.subarray(start, end)));
    return end;
  });
  return [...fields];
}

/** Refuses what is no set of claims, and notes what a verifier would not take as it is meant. */
function judgeClaims(json: Uint8Array, note: NoteSink): void {
  const claims = membersOf(json);
  if (!claims) throw refused("a token's claims must be a JSON object", 'write them as {"sub": "ada"}');
  const caution = (message: string): void => note({ code: 'caution', message });
  for (const [name, value] of invalidDatesOf(claims))
    caution(`${name} is ${value}, but a verifier expects a number of seconds since 1970`);
  if (isPlainObject(claims.header) && 'alg' in claims.header && 'payload' in claims)
    caution(
      'these claims are a whole decoded token, so no verifier will see an "exp" inside "payload"; ' +
        'to change a token, use set or edit with --pick payload and its key',
    );
}

/** The payload as the header says to write it. `old` is what it replaces, whose kind of compression is kept. */
async function payloadSegmentOf(plain: Uint8Array, header: Members, old: Uint8Array): Promise<string> {
  const name = compressionOf(header);
  const bytes =
    name === undefined
      ? plain
      : (await import('../../formats/jwt/compression.js')).deflatePayload(name, plain, old);
  if (header.b64 !== false) return segmentOf(bytes);
  if (!demandsLiteralPayload(header))
    throw refused('the header has "b64": false, which its "crit" does not list', 'add "crit": ["b64"]');
  const text = byteString(bytes);
  // RFC 7797 §5.2.
  if (/[^ -~]|\./.test(text))
    throw refused(
      'an unencoded payload can hold only printable ASCII, and no dot',
      'in a JSON string, write a dot as \\u002e; or take "b64" and "crit" out of the header',
    );
  return text;
}

/** Only the whitespace between their tokens changes. */
async function readClaims(source: Source, settings: SignSettings): Promise<Uint8Array> {
  const { relaxed, maxSize = DEFAULT_MAX_SIZE } = settings;
  const charset = await loadCharset(settings.charset);
  const reader = createJsonReader({ relaxed, charset, maxSize, fromString: source.fromString });
  const claims = new ByteCollector();
  await new Feed(source.chunks, reader).drain((chunk) => {
    if (claims.length + chunk.length > maxSize) throw overMaxSize('the set of claims', maxSize);
    claims.add(chunk);
  });
  return claims.view();
}

function givenFields({ header = '{}', ...settings }: SignSettings): Field[] {
  const isText = typeof header === 'string' || ArrayBuffer.isView(header) || header instanceof ArrayBuffer;
  checkOption(isText || isPlainObject(header), 'header', 'JSON text or an object');
  const fields = fieldsOf(isPlainObject(header) ? JSON.stringify(header) : (header as Data), settings);
  if (fields.some(([name]) => name === 'alg'))
    throw refused('--header cannot set "alg"', '--alg chooses among the algorithms that the key allows');
  return fields;
}

/** A compact token over the JSON claims in `source`. */
export async function signToken(source: Source, settings: SignSettings, note: NoteSink): Promise<string> {
  checkMinifyOptions(settings);
  if (settings.alg !== undefined) checkAlgorithm(settings.alg, 'alg', 'sign');
  const given = givenFields(settings);
  const members = headerOf(headerSegmentOf(given));
  const key = chooseKey(await readKeys(settings), settings.alg, members.kid);
  const alg = settings.alg ?? key.algorithms[0];
  const header = headerSegmentOf([
    fieldOf('alg', alg),
    given.find(([name]) => name === 'typ') ?? fieldOf('typ', 'JWT'),
    ...(key.id !== undefined && members.kid === undefined ? [fieldOf('kid', key.id)] : []),
    ...given.filter(([name]) => name !== 'typ'),
  ]);
  const claims = await readClaims(source, settings);
  judgeClaims(claims, note);
  return withSignature(`${header}.${await payloadSegmentOf(claims, members, NO_BYTES)}`, alg, key, note);
}

async function changedPayload(
  token: string,
  given: Data | undefined,
  header: Members,
  settings: SignSettings,
  note: NoteSink,
): Promise<string> {
  const { maxSize = DEFAULT_MAX_SIZE } = settings;
  const [, segment, signature] = splitToken(token);
  if (given === undefined && segment === '' && signature !== '')
    throw refused("the token's payload is detached, so it cannot be signed again", 'give the payload too');
  const codingOf = (members: Members): string => `${compressionOf(members)} ${members.b64 === false}`;
  if (given === undefined && codingOf(header) === codingOf(headerOf(token))) return segment;
  const old = (await readParts(token, maxSize)).payload;
  // A JWS may sign any bytes. Those stay exact, even where they happen to be JSON.
  const isClaims = given !== undefined && (old.length === 0 || startsAsObject(old));
  const plain = isClaims ? minified(given, 'new claims', settings) : toBytes(given ?? old);
  if (plain.length > maxSize) throw overMaxSize('the set of claims', maxSize);
  if (isClaims) judgeClaims(plain, note);
  const hadZip = compressionOf(headerOf(token)) !== undefined;
  return payloadSegmentOf(plain, header, hadZip ? signedPayloadOf(token) : NO_BYTES);
}

/**
 * A compact token, changed and signed with the algorithm in its header. A segment that does not change stays as it
 * is written, and new JSON loses only the whitespace between its tokens.
 */
export async function signAgain(
  token: string,
  change: TokenChange,
  settings: Pick<SignSettings, 'key' | 'secret' | 'maxSize'>,
  note: NoteSink,
): Promise<string> {
  const keys = await readKeys(settings);
  const headerSegment =
    change.header === undefined ? splitToken(token)[0] : headerSegmentOf(fieldsOf(change.header, settings));
  const header = headerOf(headerSegment);
  const { alg, kid } = header;
  if (typeof alg !== 'string' || alg.toLowerCase() === 'none')
    throw refused(
      'the header names no algorithm to sign with',
      `set its "alg" to one that ${keys.keys[0].title} allows: ${keys.keys[0].algorithms.join(', ')}`,
    );
  const key = chooseKey(keys, alg, kid);
  const payload = await changedPayload(token, change.payload, header, settings, note);
  const signed = await withSignature(`${headerSegment}.${payload}`, alg, key, note);
  if (key.id !== undefined && kid !== undefined && kid !== key.id)
    note({
      code: 'caution',
      message: `the header's kid is ${shown(kid)}, but the key's is ${shown(key.id)}`,
    });
  // Signing with the wrong key succeeds, and would show only where the token is used.
  if (key.forVerifying)
    await checkSignature(token, keys).catch((error) => {
      if (!(error instanceof SextetError)) throw error;
      note({ code: 'unverified', message: `this key does not verify the old token: ${error.message}` });
    });
  return signed;
}
