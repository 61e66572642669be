import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import type { CodecChoice } from '../../codecs/choice.js';

export interface EncodeSettings extends EncodeOptions, CodecChoice {
  /** The envelope's name; `raw` by default. */
  readonly as?: string;
  readonly json?: boolean;
  /** Implies `json`. */
  readonly relaxed?: boolean;
  /** The charset of the JSON being read, or of the text for `toCharset`. */
  readonly charset?: string;
  /** Reads the input as text, and encodes its bytes in this charset. */
  readonly toCharset?: string;
  /** Each line is its own value. */
  readonly lines?: boolean;
  readonly name?: string;
  /** A media type. */
  readonly type?: string;
  readonly field?: string;
  readonly namespace?: string;
  readonly maxSize?: number;
}

export interface EncodeReport {
  readonly inputBytes: number;
  /** What was left to encode after minifying. */
  readonly encodedBytes: number;
  /** All that was written, envelope included. */
  readonly outputCharacters: number;
  /** How many `=` were written as padding. */
  readonly padding: number;
}
