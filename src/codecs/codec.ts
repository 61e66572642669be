import type { Coder } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';
import type { Kernel } from '../kernel/types.js';
import type { Inflater } from './compression/inflate.js';

/** A reversible coding of bytes. `--codec`, the pipeline's steps and the layers of `--deep` are its three uses. */
export interface Codec {
  readonly name: string;
  /** After `finish` it can write another value. */
  createEncoder(options: EncoderOptions): Coder;
  /** Reads one value. */
  createDecoder(options: DecoderOptions): Coder;
}

/** Quicker ways to the same results. They are handed in, so that a small bundle need not carry them. */
export interface Engines {
  readonly kernel?: Kernel;
  readonly inflater?: Inflater;
}

/** A codec ignores those that it has no use for. */
export interface EncoderOptions extends Engines {
  /** By default, as the codec's standard has it. */
  readonly padding?: boolean;
  /** Characters per line; the last line ends too. */
  readonly wrap?: number;
  readonly lineEnding?: '\n' | '\r\n';
  /** Hex in capitals. */
  readonly upperCase?: boolean;
}

export interface DecoderOptions extends Engines {
  /** Only what the encoder writes, at any wrapping. */
  readonly strict?: boolean;
  readonly refusesLineBreaks?: boolean;
  /** Strict hex is in capitals. */
  readonly upperCase?: boolean;
  /** The most that decompression may produce, in bytes. */
  readonly maxSize?: number;
  readonly note?: NoteSink;
  /** If given, a byte that is no part of the codec is skipped and reported here, instead of being an error. */
  readonly onGarbage?: (offset: number, byte: number) => void;
}
