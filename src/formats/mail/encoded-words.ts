import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { OptionError } from '../../core/options.js';
import { unescapeHex } from '../../text/hex.js';
import { isUnlocated } from '../../text/position.js';
import { utf8 } from '../../text/utf8.js';
import { fault, matchAt, quoted } from '../input-text.js';
import { Repairer } from '../repairs/repairer.js';
import type { Input, ReadSettings } from '../types.js';

/** RFC 2047 §2, with RFC 2231's language tag. Real words run far past the 75 characters allowed. */
export const ENCODED_WORD = /=\?([\w.:-]{1,40})(?:\*[\w-]{1,35})?\?([bq])\?([^?\s]{0,65536})\?=/gi;

/** Neighbouring words in one charset, read together because senders split characters between them. */
interface Run {
  readonly charset: string;
  readonly offset: number;
  readonly bytes: ByteCollector;
}

async function textOf({ charset, offset, bytes }: Run): Promise<Uint8Array> {
  const { readText } = await import('../../text/read-text.js');
  try {
    return utf8(readText(bytes.view(), { charset }));
  } catch (error) {
    const hint = 'decode the Base64 inside it alone to get the bytes';
    if (error instanceof OptionError)
      throw fault(offset, `this encoded word is in the unknown charset ${quoted(charset)}`, hint);
    if (error instanceof SextetError)
      throw fault(offset, `this encoded word is not valid ${charset}`, hint, 'invalid-text');
    throw error;
  }
}

/** A stretch of a header as UTF-8, unfolded, with its encoded words decoded. */
export async function decodeWords(
  input: Input,
  start: number,
  end: number,
  settings: ReadSettings,
  note: NoteSink,
): Promise<Uint8Array> {
  const text = input.text.slice(start, end);
  const output = new ByteCollector();
  const copy = (from: number, to: number): void =>
    output.add(
      input.bytes.subarray(start + from, start + to).filter((byte) => byte !== 0x0d && byte !== 0x0a),
    );
  let run: Run | undefined;
  let at = 0;
  for (let word = matchAt(ENCODED_WORD, text, 0); word; word = matchAt(ENCODED_WORD, text, at)) {
    const [whole, label, encoding, data] = word;
    // RFC 2047 §6.2: whitespace between two words is not shown.
    const isAdjacent = !!run && text.slice(at, word.index).trim() === '';
    if (!run || !isAdjacent || run.charset !== label.toLowerCase()) {
      if (run) output.add(await textOf(run));
      if (!isAdjacent) copy(at, word.index);
      run = { charset: label.toLowerCase(), offset: start + word.index, bytes: new ByteCollector() };
    }
    at = word.index + whole.length;
    const dataStart = start + at - 2 - data.length;
    const encoded = input.bytes.subarray(dataStart, dataStart + data.length);
    if (encoding.toLowerCase() === 'q') {
      run.bytes.add(
        unescapeHex(
          encoded.map((byte) => (byte === 0x5f ? 0x20 : byte)),
          '=',
        ),
      );
      continue;
    }
    try {
      const repairer = new Repairer({ spaces: 'whitespace' }, settings, note);
      repairer.push(encoded, run.bytes.add);
      repairer.finish(run.bytes.add);
    } catch (error) {
      throw isUnlocated(error) ? Object.assign(error, { offset: dataStart + error.offset }) : error;
    }
  }
  if (run) output.add(await textOf(run));
  copy(at, text.length);
  return output.view();
}
