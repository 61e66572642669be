import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import { writerOf } from './menus.js';
import type { Settings } from './settings.js';

/** The user's choices, overruled by what the envelope demands. */
export function base64OptionsOf({
  as,
  alphabet,
  padding,
  wrap,
  lineEnding,
}: Settings): Required<EncodeOptions> {
  const fixed = writerOf(as)?.fixed;
  return { alphabet, padding, wrap, lineEnding, ...fixed };
}
