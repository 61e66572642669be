import type { Alphabet } from '../../codecs/base64/alphabet.js';
import type { FieldName } from '../../formats/types.js';
import { MENUS } from './menus.js';

export const MODES = ['encode', 'decode', 'obfuscate'] as const;

export type Mode = (typeof MODES)[number];
export type Format = 'plain' | 'json' | 'relaxed';

/** The settings that are kept between visits. None can hold a word that the user typed. */
export interface Preferences {
  readonly mode: Mode;
  readonly format: Format;
  readonly as: string;
  readonly alphabet: Alphabet;
  readonly padding: boolean;
  /** Where the envelope forces the other alphabet, the user wants the opposite of that alphabet's usual padding. */
  readonly flipsPadding: boolean;
  readonly wrap: number;
  readonly lineEnding: '\n' | '\r\n';
  readonly steps: readonly string[];
}

export interface Settings extends Preferences {
  /** By envelope, since a PEM label makes a poor name for a Secret. */
  readonly fields: Readonly<Record<string, Partial<Record<FieldName, string>>>>;
  readonly lines: boolean;
  /** Of the input, where it is read as text. Here and below, an empty string means automatic. */
  readonly charset: string;
  /** The charset whose bytes are encoded, in place of the text's own. */
  readonly toCharset: string;
  /** Codecs in place of Base64, for encoding and for decoding. */
  readonly toCodec: string;
  readonly fromCodec: string;
  readonly digits: string;
  /** To sign or verify a token with. */
  readonly key: string;
  readonly alg: string;
  /** More fields for the header of a token that is signed, as JSON. */
  readonly header: string;
  readonly from: string;
  readonly pick: string;
  readonly strict: boolean;
  readonly undo: boolean;
}

export const MOST_STEPS = 16;
const WIDEST_WRAP = 1_000_000;

export const DEFAULT_SETTINGS: Settings = {
  mode: 'encode',
  format: 'plain',
  as: 'raw',
  alphabet: 'base64',
  padding: true,
  flipsPadding: false,
  wrap: 0,
  lineEnding: '\n',
  steps: MENUS.defaultSteps,
  fields: {},
  lines: false,
  charset: '',
  toCharset: '',
  toCodec: '',
  fromCodec: '',
  digits: '',
  key: '',
  alg: 'HS256',
  header: '',
  from: '',
  pick: '',
  strict: false,
  undo: false,
};

export function isWrap(value: unknown): boolean {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= WIDEST_WRAP;
}
