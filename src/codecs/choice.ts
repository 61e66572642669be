import { checkBoolean, OptionError } from '../core/options.js';
import type { Alphabet } from './base64/alphabet.js';
import { checkDigits } from './base64/check-digits.js';
import { type CodecName, codecNamed, DIGIT_CODECS, type ListedCodec } from './list.js';

/** The settings by which a job names its codec. */
export interface CodecChoice {
  /** `base64` by default. */
  readonly codec?: CodecName;
  /** Base64's 64 digits, in the order of their values. */
  readonly digits?: string;
  /** Hex in capitals. */
  readonly upperCase?: boolean;
}

type Settings = CodecChoice & { readonly alphabet?: Alphabet };

/** Checks the choice. Gives `undefined` for Base64 in one of its two alphabets, which alone travels in envelopes. */
export function otherCodecOf({ codec, digits, upperCase, alphabet }: Settings): ListedCodec | undefined {
  const listed = codecNamed(codec ?? 'base64', DIGIT_CODECS);
  const isBase64 = listed.name === 'base64' || listed.name === 'base64url';
  checkBoolean(upperCase, 'upperCase');
  if (upperCase && codec !== 'hex')
    throw new OptionError('upperCase', 'only hex has a choice of letter case');
  if (!isBase64 && alphabet === 'base64url')
    throw new OptionError('alphabet', `--url is for Base64, not for ${listed.name}`, 'leave out --url');
  if (codec === 'base64url' && alphabet === 'base64')
    throw new OptionError('alphabet', 'the codec base64url cannot have the standard alphabet');
  if (digits === undefined) return isBase64 ? undefined : listed;
  if (listed.name !== 'base64' || alphabet === 'base64url')
    throw new OptionError('digits', '--digits is an alphabet of its own', 'leave out --codec and --url');
  checkDigits(digits);
  return {
    ...listed,
    hasPadding: !digits.includes('='),
    load: async () => (await import('./base64/own-digits.js')).base64With(digits),
  };
}

/** `--codec base64url` is `--url`. */
export function alphabetOf({ codec, alphabet }: Settings): Alphabet | undefined {
  return codec === 'base64url' ? codec : alphabet;
}
