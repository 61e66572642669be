import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import { codecOf, SIGNED, writerOf } from './menus.js';
import type { Settings } from './settings.js';

/** What the chosen envelope or codec leaves no choice in. */
export function fixedOptionsOf({ as, toCodec }: Settings): EncodeOptions {
  if (toCodec) return { alphabet: 'base64', ...(!codecOf(toCodec)?.hasPadding && { padding: false }) };
  if (as === SIGNED) return { alphabet: 'base64url', padding: false, wrap: 0, lineEnding: '\n' };
  return writerOf(as)?.fixed ?? {};
}

/** Padding follows the alphabet. Absent unless that is forced to be another than the user's own. */
export function usualPaddingOf(settings: Settings): boolean | undefined {
  const { alphabet = settings.alphabet } = fixedOptionsOf(settings);
  return alphabet === settings.alphabet ? undefined : alphabet === 'base64';
}

/** The user's choices, overruled by what is fixed. Nothing that is fixed ever enters the settings. */
export function base64OptionsOf(settings: Settings): Required<EncodeOptions> {
  const { alphabet, wrap, lineEnding, flipsPadding } = settings;
  const usual = usualPaddingOf(settings);
  const padding = usual === undefined ? settings.padding : usual !== flipsPadding;
  return { alphabet, padding, wrap, lineEnding, ...fixedOptionsOf(settings) };
}

/** The settings that give this padding, and leave alone that of the user's own alphabet if another is forced. */
export function withPadding(settings: Settings, padding: boolean): Partial<Settings> {
  const usual = usualPaddingOf(settings);
  return usual === undefined ? { padding } : { flipsPadding: padding !== usual };
}
