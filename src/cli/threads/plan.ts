import type { Alphabet } from '../../codecs/base64/alphabet.js';
import type { DecodeOptions } from '../../codecs/base64/decoder.js';
import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import { alphabetOf } from '../../codecs/choice.js';
import type { CodecName } from '../../codecs/list.js';
import { KIB, MIB } from '../../core/limits.js';
import type { Flags } from '../arguments.js';
import type { CommandName, FlagName } from '../table.js';

/** How a file is cut into blocks that are converted independently, each to a known offset in the output. */
export interface Plan {
  /** Exactly one of these two is present. */
  readonly encoding?: EncodeOptions;
  readonly decoding?: DecodeOptions;
  /** Of every block but the last, which takes what is left over as well. */
  readonly inputLength: number;
  readonly outputLength: number;
}

/** Larger than the first MiB, by which a job recognises its input, yet small enough that Ctrl-C acts at once. */
const BLOCK_LENGTH = 1.25 * MIB;

/** Where there are no lines, blocks start on the edge of a page, since the system is slower to fill part of one. */
const PAGE = 4 * KIB;

/** Wider lines are left to one thread. */
export const WIDEST_LINE = 65536;

/** With no flag but these, a job is plain Base64 from its first byte to its last, so threads can share it. */
const PLAIN_FLAGS: readonly string[] = [
  'output',
  'quiet',
  'force',
  'max-size',
  'decode',
  'strict',
  'url',
  'pad',
  'no-pad',
  'wrap',
  'crlf',
  'codec',
  'base64',
  'base64url',
] satisfies FlagName[];

/** Rounds a block up to whole units. A unit is whole lines and groups: `input` bytes that give `output` bytes. */
function inUnits(input: number, output: number): Plan {
  const count = Math.ceil(BLOCK_LENGTH / input);
  return { inputLength: count * input, outputLength: count * output };
}

function alphabetAskedFor({ url, codec }: Flags): Alphabet | undefined {
  return alphabetOf({ codec: codec as CodecName | undefined, alphabet: url && 'base64url' });
}

function planEncoding(flags: Flags): Plan | undefined {
  const wrap = Number(flags.wrap ?? 0);
  if (wrap > WIDEST_LINE) return undefined;
  const encoding: EncodeOptions = {
    alphabet: alphabetAskedFor(flags) ?? 'base64',
    padding: flags['no-pad'] ? false : (flags.pad ?? flags.base64url),
    wrap,
    lineEnding: flags.crlf ? '\r\n' : '\n',
  };
  if (wrap === 0) return { encoding, ...inUnits(3 * PAGE, 4 * PAGE) };
  // Four lines hold whole groups at any width.
  return { encoding, ...inUnits(3 * wrap, 4 * (wrap + (flags.crlf ? 2 : 1))) };
}

/** Assumes that every line is as long as the first. `BlockConverter` checks that by each block's decoded size. */
function planDecoding(flags: Flags, head: Uint8Array): Plan {
  const decoding: DecodeOptions = { alphabet: alphabetAskedFor(flags) };
  const lineLength = head.indexOf(0x0a) + 1;
  const width = lineLength - (head[lineLength - 2] === 0x0d ? 2 : 1);
  return { decoding, ...(width > 0 ? inUnits(4 * lineLength, 3 * width) : inUnits(4 * PAGE, 3 * PAGE)) };
}

/** `head` is the first `WIDEST_LINE` bytes of the input. */
export function planFor(command: CommandName, flags: Flags, head: Uint8Array): Plan | undefined {
  const isPlain = Object.entries({ ...flags, given: undefined }).every(
    ([name, value]) => value === undefined || PLAIN_FLAGS.includes(name),
  );
  if (!isPlain || !['base64', 'base64url'].includes(flags.codec ?? 'base64')) return undefined;
  if (command === 'encode') return planEncoding(flags);
  return command === 'decode' ? planDecoding(flags, head) : undefined;
}
