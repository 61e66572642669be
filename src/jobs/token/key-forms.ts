import type { JWK } from 'jose';
import { decode, isValid } from '../../codecs/base64/decode.js';
import { SextetError } from '../../core/errors.js';
import { readBom } from '../../text/unicode-forms.js';
import { utf8 } from '../../text/utf8.js';
import { isDerKey, readDerKey } from './der-keys.js';
import { badKey, encryptedKey } from './key-faults.js';
import { isSshKey, readSshKey } from './ssh-keys.js';
import type { FoundKey } from './types.js';

// The forms that a key is written in. `--key` reads what is recognised here and `--secret-file` refuses it, so a
// new form cannot be added to the one without the other.

/** Each key that is there, or why it cannot be used. Only in a set does a token's `kid` choose among them. */
export interface FoundKeys {
  readonly found: readonly (FoundKey | Error)[];
  readonly isSet: boolean;
}

type KeyReader = () => Promise<FoundKeys>;

/** Enough for the Base64 of a Secret, around a JSON field, around the Base64 of DER. */
const MOST_WRAPPINGS = 3;

const PEM_START = /-----BEGIN [A-Z\d ]{0,40}(?:KEY|CERTIFICATE|PKCS7)/;
const PEM_BLOCK = /-----BEGIN ([A-Z\d ]{1,40})-----([^-]*)-----END \1-----/g;
const PEM_LABEL = /^(?:(?:(?:RSA|EC|OPENSSH) )?(?:PRIVATE|PUBLIC) KEY|CERTIFICATE)$/;
const READABLE_BLOCKS = 'a PRIVATE KEY, PUBLIC KEY or CERTIFICATE can be read';
/** As in a `.pub` file, `authorized_keys` or `known_hosts`, or between the headers and the end of RFC 4716's block. */
const SSH_KEY =
  /(?<![\w-])(?:ssh|ecdsa-sha2|sk)-[\w@.-]{1,60}[ \t]+(AAAA[A-Za-z\d+/=]*)|^(AAAA[A-Za-z\d+/=\s]{1,16384})---- END SSH2 /gm;
/** The shortest key, an Ed25519 one in DER, has 59 digits. */
const KEY_DIGITS = /[\w+/-]{59,}/g;
const ASYMMETRIC_JWK = /"kty\\*"\s*:\s*\\*"(?!oct)/;

function keyFileText(bytes: Uint8Array): string {
  return new TextDecoder(readBom(bytes)?.charset.name).decode(bytes);
}

/** A key from a variable or a JSON field often has its line breaks as escapes. */
const withoutEscapes = (text: string): string => text.replace(/\\[rn]/g, '').replaceAll('\\/', '/');

/** `title` names it in an error. */
async function readBinary(load: () => Uint8Array, title: string): Promise<FoundKey | Error> {
  try {
    const bytes = load();
    return isSshKey(bytes) ? { jwk: readSshKey(bytes) } : await readDerKey(bytes);
  } catch (error) {
    if (error instanceof SextetError && error.code === 'invalid-key') return error;
    return badKey(`${title} is damaged`, 'it may be cut short', error);
  }
}

async function listOf(keys: Promise<FoundKey | Error>[]): Promise<FoundKeys> {
  return { found: await Promise.all(keys), isSet: false };
}

/** Of a chain of certificates only the first counts: the others are its issuers'. */
async function readPem(text: string): Promise<FoundKeys> {
  if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: *4, *ENCRYPTED/.test(text)) throw encryptedKey();
  const blocks = [...text.matchAll(PEM_BLOCK)];
  if (blocks.length === 0)
    throw badKey("the key's PEM block is damaged or has no END line", 'it may be cut short');
  const leaf = blocks.find(([, label]) => label === 'CERTIFICATE');
  const usable = blocks.filter(
    (block) => PEM_LABEL.test(block[1]) && (block[1] !== 'CERTIFICATE' || block === leaf),
  );
  if (usable.length === 0)
    throw badKey(`the key is a PEM block of the kind ${blocks[0][1]}`, READABLE_BLOCKS);
  const keys = await listOf(
    usable.map(([, label, body]) =>
      readBinary(() => decode(withoutEscapes(body)), `the key's ${label} block`),
    ),
  );
  // Passing over a damaged block could let another in the file stand in for it.
  const fault = keys.found.find((key) => key instanceof Error);
  if (fault) throw fault;
  return keys;
}

/** The keys of several readers as one set, each under its name. */
async function namedKeys(readers: [kid: unknown, read: KeyReader][], isSet: boolean): Promise<FoundKeys> {
  const found: (FoundKey | Error)[] = [];
  for (const [kid, read] of readers) {
    const keys = await read().catch((error: Error) => ({ found: [error] }));
    for (const key of keys.found)
      found.push(key instanceof Error ? key : { ...key, jwk: { ...key.jwk, kid } as JWK });
  }
  return { found, isSet };
}

/** A JWK or a JWK Set; a service account or a Keycloak realm; or certificates by `kid`, as Google publishes them. */
export function jsonKeyReader(json: object, depth = 0): KeyReader | undefined {
  const { keys, private_key, public_key, private_key_id } = json as Record<string, unknown>;
  const isSet = Array.isArray(keys);
  const jwks = (isSet ? keys : [json]) as JWK[];
  if (jwks.some((jwk) => typeof jwk?.kty === 'string' && jwk.kty !== 'oct'))
    return async () => ({ found: jwks.map((jwk) => ({ jwk })), isSet });
  const readerOf = (value: unknown): KeyReader | undefined =>
    typeof value === 'string' ? keyReader(utf8(value), depth + 1) : undefined;
  const own = readerOf(private_key ?? public_key);
  if (own) return () => namedKeys([[private_key_id, own]], false);
  const readers = Object.entries(json).map(([kid, value]) => [kid, readerOf(value)] as [string, KeyReader]);
  return readers.length > 0 && readers.every(([, read]) => read) ? () => namedKeys(readers, true) : undefined;
}

function parsedObject(text: string): object | undefined {
  try {
    return /^\s*\{/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    // The parser's message would quote the key.
    return undefined;
  }
}

/** The bytes that some text stands for, if all of it is hex or Base64, with or without quotes. */
function unwrapped(text: string): Uint8Array | undefined {
  const digits = withoutEscapes(text.trim().replace(/^(["'])(.*)\1$/s, '$2')).replace(/\s/g, '');
  const hex = digits.replace(/^0x|:/g, '');
  if (/^[\da-f]+$/i.test(hex) && hex.length % 2 === 0)
    return Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  return digits !== '' && isValid(digits) ? decode(digits) : undefined;
}

function refusing(message: string, hint: string): KeyReader {
  return () => Promise.reject(badKey(message, hint));
}

/** How to read the key in these bytes; `undefined` if they are in no form that a key takes. */
export function keyReader(bytes: Uint8Array, depth = 0): KeyReader | undefined {
  if (depth > MOST_WRAPPINGS) return undefined;
  if (isSshKey(bytes) || isDerKey(bytes)) return () => listOf([readBinary(() => bytes, 'the key')]);
  const text = keyFileText(bytes);
  const json = parsedObject(text);
  const ofJson = json && jsonKeyReader(json, depth);
  if (ofJson) return ofJson;
  if (PEM_START.test(text)) return () => readPem(text);
  const lines = [...text.matchAll(SSH_KEY)];
  if (lines.length > 0)
    return () =>
      listOf(lines.map(([, line, block]) => readBinary(() => decode(line ?? block), 'the SSH key')));
  if (ASYMMETRIC_JWK.test(text))
    return refusing(
      'the key has a JWK in it, but is not one',
      'give the JWK or the JWK Set alone, as valid JSON',
    );
  if (text.includes('<RSAKeyValue')) return refusing("the key is in .NET's XML", 'export it as PEM');
  const readerIn = (digits: string): KeyReader | undefined => {
    const inner = unwrapped(digits);
    return inner && keyReader(inner, depth + 1);
  };
  // A file of settings may hold keys for several purposes, so none is taken from it.
  const holdsKey = (): boolean =>
    !!text.match(KEY_DIGITS)?.some((run) => run.length < text.length && readerIn(run));
  return (
    readerIn(text) ??
    (holdsKey()
      ? refusing(
          'the key has other text around it',
          'take it out, as with --key <(sextet decode FILE --pick NAME)',
        )
      : undefined)
  );
}

/** Why `keyReader` found nothing. */
export function noKeyIn(bytes: Uint8Array): SextetError {
  const text = keyFileText(bytes);
  if (text.trim() === '') return badKey('the key is empty');
  const json = parsedObject(text);
  if (json) return noKeyInJson(json);
  if (/^\s*\{/.test(text))
    return badKey('the key is not valid JSON', 'sextet encode --json FILE shows where');
  const label = /-----BEGIN ([A-Z\d ]{1,40})-----/.exec(text)?.[1];
  if (label) return badKey(`the key is a PEM block of the kind ${label}`, READABLE_BLOCKS);
  return badKey(
    'the key is not PEM, DER, an SSH key, a JWK or a JWK Set, nor the Base64 of one',
    'only a shared secret, and never a public key, is given with --secret-file',
  );
}

export function noKeyInJson(json: object): SextetError {
  const { keys } = json as { keys?: unknown };
  if (Array.isArray(keys) && keys.length === 0) return badKey('the JWK Set is empty');
  if ((Array.isArray(keys) ? keys : [json]).some((jwk) => jwk?.kty === 'oct'))
    return badKey(
      'the key is an HMAC secret',
      'give its bytes with --secret-file; sextet decode FILE --pick k writes them',
    );
  return badKey(
    'the key is JSON, but no JWK, JWK Set or service account',
    'a JWK has "kty", a set "keys", and a service account "private_key"',
  );
}
