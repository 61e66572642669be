import { PAD, URL_ONLY, VALUES } from '../../codecs/base64/alphabet.js';
import { isGzip, isZlib } from '../../codecs/signatures.js';
import { isDeflateStream } from '../../identify/cut-short/deflate-blocks.js';
import { hasSignature } from '../../identify/signatures.js';
import { isUtf8Text } from '../../identify/text.js';
import { mayBeLayered } from '../../values/layers.js';
import type { Base64Facts } from '../../values/site.js';
import type { OpenedItem } from '../decode/types.js';
import { ShortValues } from '../find/short-values.js';

export interface QuickValue {
  readonly bytes: Uint8Array;
  readonly base64: Base64Facts;
}

/** How bare digits are written, unless there is something to note: odd padding, or bits left over. */
function factsOf(text: Uint8Array): Base64Facts | undefined {
  const firstPad = text.indexOf(PAD);
  const count = firstPad < 0 ? text.length : firstPad;
  const missing = -count & 3;
  const padding = text.length - count;
  const hasTrailingBits = (VALUES[text[count - 1]] & ((1 << (2 * missing)) - 1)) !== 0;
  if (hasTrailingBits || (padding > 0 && padding !== missing)) return undefined;
  let flags = 0;
  for (let at = 0; at < count; at++) flags |= VALUES[text[at]];
  const alphabet = flags & URL_ONLY ? 'base64url' : flags > 63 ? 'base64' : undefined;
  return { alphabet, padding, lacksPadding: padding < missing, wrap: 0 };
}

/** Whether the bytes surely have no layer to peel and no end to check. */
function isPlain(bytes: Uint8Array): boolean {
  if (hasSignature(bytes)) return false;
  if (isUtf8Text(bytes, true)) return !mayBeLayered(bytes);
  return !isGzip(bytes) && !isZlib(bytes) && !isDeflateStream(bytes);
}

/** Reads the values that a log has by the thousand, where the full reader would have nothing to add. */
export class QuickValues {
  #short?: ShortValues;

  read({ stored, name, declaredType }: OpenedItem): QuickValue | undefined | Promise<QuickValue | undefined> {
    if (!stored || name || declaredType) return undefined;
    const { input, site } = stored;
    const { strict, alphabet } = input.settings;
    if (strict || alphabet || site.notes?.length || site.rival) return undefined;
    const decode = (text?: Uint8Array): QuickValue | undefined => {
      this.#short ??= new ShortValues(input);
      const bytes = this.#short.decode(site);
      const base64 = text && bytes && isPlain(bytes) && factsOf(text);
      return bytes && base64 ? { bytes, base64 } : undefined;
    };
    const text = input.text.view(site.start, site.end);
    return text
      ? decode(text)
      : input.text.recall(site.start).then(() => decode(input.text.view(site.start, site.end)));
  }
}
