import { describe } from '../../contents/contents.js';
import { SextetError } from '../../core/errors.js';
import { identify } from '../../identify/identify.js';
import { isTextType, SVG } from '../../identify/known-types.js';
import { isBinaryFile } from '../../identify/text.js';
import { byteString } from '../../text/byte-string.js';
import type { FirstBytes } from '../feed.js';

export const ENCODE_HINT = 'to turn it into Base64, use sextet encode';

/** What the input is, if it is no text that holds values: "PNG image, 16 × 16 (image/png)". */
export async function otherFileIn({ head, isWhole }: FirstBytes): Promise<string | undefined> {
  const { mediaType, description, charset, isCertain } = await identify(head, { isWhole });
  const isPlainDrawing = mediaType === SVG.mediaType && isWhole && !byteString(head).includes('base64');
  if (isTextType(mediaType) && !isPlainDrawing) return undefined;
  const details = await describe(head, { isWhole });
  // Base64 with one stray byte in it is no text either, and its error says more as it is.
  const isOther =
    isCertain ||
    (!charset &&
      (!!details ||
        head.filter((byte) => byte > 0x7e).length > head.length / 8 ||
        isBinaryFile(head.subarray(0, 16))));
  return isOther ? `${details?.summary ?? description} (${mediaType})` : undefined;
}

/** The same error in other words, if the input is plainly some other kind of file. */
export async function asOtherFile(error: unknown, first: FirstBytes): Promise<unknown> {
  if (!(error instanceof SextetError) || error.code === 'too-large' || error.offset === undefined)
    return error;
  // Text that holds no value may still be something, as a key or a drawing is.
  const details = error.code === 'not-found' ? await describe(first.head, first) : undefined;
  const what = details?.summary ?? (await otherFileIn(first));
  if (!what) return error;

  return new SextetError(error.code, `this is not Base64: ${what}`, {
    hint: ENCODE_HINT,
    cause: error,
  });
}
