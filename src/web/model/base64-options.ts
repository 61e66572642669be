import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import { codecOf, SIGNED, writerOf } from './menus.js';
import type { Settings } from './settings.js';

/** What the chosen envelope or codec leaves no choice in. */
export function fixedOptionsOf({ as, toCodec }: Settings): EncodeOptions {
  if (toCodec) return { alphabet: 'base64', ...(!codecOf(toCodec)?.hasPadding && { padding: false }) };
  if (as === SIGNED) return { alphabet: 'base64url', padding: false, wrap: 0, lineEnding: '\n' };
  return writerOf(as)?.fixed ?? {};
}

/** The user's choices, overruled by what is fixed. */
export function base64OptionsOf(settings: Settings): Required<EncodeOptions> {
  const { alphabet, padding, wrap, lineEnding } = settings;
  return { alphabet, padding, wrap, lineEnding, ...fixedOptionsOf(settings) };
}
