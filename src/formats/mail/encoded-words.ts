import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { OptionError } from '../../core/options.js';
import { fault, quoted } from '../../core/wording.js';
import { byteString, bytesOf, matchAt } from '../../text/byte-string.js';
import { unescapeHex } from '../../text/hex.js';
import { isUnlocated } from '../../text/position.js';
import { readText } from '../../text/read-text.js';
import { utf8 } from '../../text/utf8.js';
import { Repairer } from '../../values/repairer.js';
import type { ReadSettings } from '../../values/site.js';
import { ENCODED_WORD } from './word-landmark.js';

/** Neighbouring words in one charset, read together because senders split characters between them. */
interface Phrase {
  readonly charset: string;
  readonly offset: number;
  readonly bytes: ByteCollector;
}

/** Each ISO-2022 word ends by switching back to ASCII, and decoders refuse two switches in a row. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a switch starts with ESC
const NEEDLESS_SWITCH = /\x1b\([BJ](?=\x1b)/g;

function utf8Of({ charset, offset, bytes }: Phrase): Uint8Array {
  const joined = charset.includes('2022')
    ? bytesOf(byteString(bytes.view()).replace(NEEDLESS_SWITCH, ''))
    : bytes.view();
  try {
    return utf8(readText(joined, { charset }));
  } catch (error) {
    const hint = 'decode the Base64 inside it alone to get the bytes';
    if (error instanceof OptionError)
      throw fault(offset, `this encoded word is in the unknown charset ${quoted(charset)}`, hint);
    if (error instanceof SextetError)
      throw fault(offset, `this encoded word is not valid ${charset}`, hint, 'invalid-text');
    throw error;
  }
}

/** A header's value, given as a byte string, as UTF-8: unfolded, and with its encoded words decoded. */
export function decodeWords(text: string, settings: ReadSettings, note: NoteSink): Uint8Array {
  const output = new ByteCollector();
  const copy = (from: number, to: number): void =>
    output.add(bytesOf(text.slice(from, to).replace(/[\r\n]/g, '')));
  let phrase: Phrase | undefined;
  let at = 0;
  for (let word = matchAt(ENCODED_WORD, text, 0); word; word = matchAt(ENCODED_WORD, text, at)) {
    const [whole, label, encoding, data] = word;
    // RFC 2047 §6.2: whitespace between two words is not shown.
    const isAdjacent = !!phrase && text.slice(at, word.index).trim() === '';
    if (!phrase || !isAdjacent || phrase.charset !== label.toLowerCase()) {
      if (phrase) output.add(utf8Of(phrase));
      if (!isAdjacent) copy(at, word.index);
      phrase = { charset: label.toLowerCase(), offset: word.index, bytes: new ByteCollector() };
    }
    at = word.index + whole.length;
    if (encoding.toLowerCase() === 'q') {
      phrase.bytes.add(unescapeHex(bytesOf(data.replaceAll('_', ' ')), '='));
      continue;
    }
    try {
      const repairer = new Repairer({ spaces: 'whitespace' }, settings, note);
      repairer.push(bytesOf(data), phrase.bytes.add);
      repairer.finish(phrase.bytes.add);
    } catch (error) {
      throw isUnlocated(error)
        ? Object.assign(error, { offset: at - 2 - data.length + error.offset })
        : error;
    }
  }
  if (phrase) output.add(utf8Of(phrase));
  copy(at, text.length);
  return output.view();
}
