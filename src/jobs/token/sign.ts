import { CompactSign } from 'jose/jws/compact/sign';
import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { OptionError } from '../../core/options.js';
import { checkMinifyOptions } from '../../json/format.js';
import { OPEN_OBJECT } from '../../json/grammar.js';
import { createJsonReader } from '../../json/reader.js';
import { loadCharset } from '../../text/named-charset.js';
import { Feed } from '../feed.js';
import type { Source } from '../types.js';
import { ALGORITHMS } from './algorithms.js';
import { invalidDatesOf, membersOf, shown } from './claims.js';
import { badKey, unusableKey } from './key-faults.js';
import { readKeys } from './keys.js';
import type { Key, SignSettings } from './types.js';

type SigningKey = Key & Required<Pick<Key, 'forSigning'>>;

function chooseKey(keys: readonly Key[], alg: string | undefined): SigningKey {
  const signing = keys.filter((key): key is SigningKey => !!key.forSigning);
  if (signing.length === 0) throw badKey(`${keys[0].title} can only verify`, 'signing takes a private key');
  const fitting = signing.filter(({ algorithms }) => alg === undefined || algorithms.includes(alg));
  if (fitting.length === 0)
    throw badKey(
      `${signing[0].title} cannot sign with ${alg}`,
      `it allows ${signing[0].algorithms.join(', ')}`,
    );
  if (fitting.length > 1)
    throw badKey(`there are ${fitting.length} private keys to sign with`, 'give the one to use by itself');
  return fitting[0];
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
  if (claims.view()[0] !== OPEN_OBJECT)
    throw new SextetError('refused', "a token's claims must be a JSON object", {
      hint: 'write them as {"sub": "ada"}',
    });
  return claims.view();
}

/** A compact token over the JSON claims in `source`. */
export async function signToken(source: Source, settings: SignSettings, note: NoteSink): Promise<string> {
  checkMinifyOptions(settings);
  if (settings.alg !== undefined && !ALGORITHMS.includes(settings.alg))
    throw new OptionError(
      'alg',
      `there is no algorithm ${shown(String(settings.alg))} to sign with`,
      `choose from ${ALGORITHMS.join(', ')}`,
    );
  const { title, id, algorithms, forSigning } = chooseKey((await readKeys(settings)).keys, settings.alg);
  const alg = settings.alg ?? algorithms[0];
  const claims = await readClaims(source, settings);
  const token = await new CompactSign(claims)
    .setProtectedHeader({ alg, typ: 'JWT', ...(id !== undefined && { kid: id }) })
    .sign(forSigning)
    .catch((error) => {
      throw unusableKey(title, error);
    });
  const caution = (message: string): void => note({ code: 'caution', message });
  const hashLength = Number(alg.slice(2)) / 8;
  // RFC 7518 §3.2.
  if (forSigning instanceof Uint8Array && forSigning.length < hashLength)
    caution(
      `the secret is shorter than the ${hashLength} bytes that ${alg} asks for, and so easier to guess`,
    );
  for (const [name, value] of invalidDatesOf(membersOf(claims)))
    caution(`${name} is ${value}, but a verifier expects a number of seconds since 1970`);
  return token;
}
