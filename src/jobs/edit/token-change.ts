import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import type { Parts } from '../../formats/changing.js';
import { utf8 } from '../../text/utf8.js';
import { tokenIn } from '../decode/items.js';
import { inMemory, type Stored, textOf } from './bytes.js';
import { refusal, reread } from './proof.js';
import { spliced } from './splice.js';
import type { Target, TokenPlace } from './target.js';

/** The header and the payload as a person reads them. */
export async function readToken(
  { reading, settings }: Target,
  { sites }: TokenPlace,
): Promise<Required<Parts>> {
  const { readParts } = await import('../token/parts.js');
  return readParts(await tokenIn(reading, sites), settings.maxSize);
}

/** The document's text with these parts in its token, which is signed again. */
export async function resignedText(
  target: Target,
  token: TokenPlace,
  parts: Parts,
  note: NoteSink,
): Promise<Stored> {
  const { reading, settings } = target;
  const { start, end, sites } = token;
  const { signAgain } = await import('../token/sign.js');
  const old = await tokenIn(reading, sites);
  const value = inMemory(
    utf8(await signAgain(old, parts, { ...settings.keys, maxSize: settings.maxSize }, note)),
  );
  const splices = [{ start, end, text: value }];
  const place = { start, end: start + value.length };
  const text = spliced(reading.text, splices);
  const { candidates } = await reread(
    { ...target, site: { ...target.site, start, end } },
    { text, splices, place, value },
    false,
  );
  const signed = candidates.filter(({ isSigned }) => isSigned);
  if (!signed.some((site) => site.start === place.start) || !signed.some((site) => site.end === place.end))
    throw refusal(target, 'the new token would not read back from there', 'give the token a file of its own');
  if (/[\r\n]/.test(await textOf(reading.text, start, end)))
    note({ code: 'caution', message: 'wrote the new token on one line' });
  return text;
}

/** A key that signs nothing means that the user took some other value for a token. */
export function keyWithoutToken(label: string): SextetError {
  return new SextetError('refused', `a key was given to sign with, but ${label} is no token or part of one`, {
    hint: 'a token that is itself encoded must be decoded, changed and set in three steps',
  });
}
