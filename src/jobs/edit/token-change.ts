import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import type { Parts } from '../../formats/changing.js';
import { utf8 } from '../../text/utf8.js';
import { tokenIn } from '../decode/items.js';
import { byteStringAt, collect, decodedChunks, inMemory, type Stored } from './bytes.js';
import { peelOld, readOld } from './old-value.js';
import { refusal, reread, unlessDamaged } from './proof.js';
import { spliced, writeAsSaved } from './splice.js';
import { openTarget, type Target, type TokenPlace } from './target.js';

/** The header and the payload as a person reads them. */
export async function readToken(
  { input, settings }: Target,
  { sites }: TokenPlace,
): Promise<Required<Parts>> {
  const { readParts } = await import('../token/parts.js');
  return readParts(await tokenIn(input, sites), settings.maxSize);
}

/** The document's text with these parts in its token, which is signed again. */
export async function resignedText(
  target: Target,
  token: TokenPlace,
  parts: Parts,
  note: NoteSink,
): Promise<Stored> {
  const { input, settings } = target;
  const { start, end, sites } = token;
  if (sites.some(({ spelling }) => spelling.cover))
    throw refusal(
      target,
      'the text that holds it is itself encoded',
      'decode that text, and change the token there',
    );
  const { signAgain } = await import('../token/sign.js');
  const old = await tokenIn(input, sites);
  const value = inMemory(
    utf8(await signAgain(old, parts, { ...settings.keys, maxSize: settings.maxSize }, note)),
  );
  const splices = [{ start, end, text: value }];
  const place = { start, end: start + value.length };
  const text = spliced(input.text, splices);
  const { candidates } = await reread(
    { ...target, site: { ...target.site, start, end } },
    { text, splices, place, value },
    false,
  );
  const signed = candidates.filter(({ isSigned }) => isSigned);
  if (!signed.some((site) => site.start === place.start) || !signed.some((site) => site.end === place.end))
    throw refusal(target, 'the new token would not read back from there', 'give the token a file of its own');
  if (/[\r\n]/.test(await byteStringAt(input.text, start, end)))
    note({ code: 'caution', message: 'wrote the new token on one line' });
  return text;
}

/** A key that signs nothing means that the user took some other value for a token. */
export function keyWithoutToken(reason: string): SextetError {
  return new SextetError('refused', `a key was given to sign with, but ${reason}`, {
    hint: 'sextet find lists the header and the payload of each token',
  });
}

export type TokenTarget = Target & { readonly token: TokenPlace };

/** The token that a value decodes to, as in a Secret, as a document of its own. It is held in memory. */
export async function openEncodedToken(outer: Target): Promise<TokenTarget> {
  const { input, site, label, settings } = outer;
  const open = async (): Promise<Target> => {
    const peeled = await peelOld(outer, await readOld(outer));
    const bytes =
      peeled?.bytes ??
      (await collect(decodedChunks(input, site), label, settings.maxSize ?? DEFAULT_MAX_SIZE));
    return openTarget({ chunks: [bytes] }, { keys: settings.keys, maxSize: settings.maxSize }, () => {});
  };
  const inner = (await open().catch(unlessDamaged)) || undefined;
  if (!inner?.token) throw keyWithoutToken(`${label} is no token`);
  return { ...inner, token: inner.token };
}

/** The new bytes of the value that such a token is encoded in. */
export async function resignedValue(inner: TokenTarget, parts: Parts, note: NoteSink): Promise<Stored> {
  const bytes = new ByteCollector();
  await writeAsSaved(await resignedText(inner, inner.token, parts, note), inner.input, bytes.add);
  return inMemory(bytes.view());
}
