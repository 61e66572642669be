import { utf8 } from '../text/utf8.js';
import type { Codec } from './codec.js';
import { Base85Decoder, groupAt, writeGroup } from './digits/base85.js';
import { CUT_SHORT, type DigitTable, LOST_OR_EXTRA, valuesOf } from './digits/decoder.js';
import { GroupEncoder, wrapped } from './digits/encoder.js';

const DIGITS = '!"#$%&\'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstu';
const CODES = /* @__PURE__ */ utf8(DIGITS);

const TABLE: DigitTable = {
  title: 'Ascii85',
  hint: 'Ascii85 has the characters from ! to u, and z for four zero bytes',
  values: /* @__PURE__ */ valuesOf(DIGITS),
};

const FOUR_ZEROS = 0x7a;
const TILDE = 0x7e;

// The "<" of <~ and the ">" of ~> are digits too, so they arrive as these values.
const LESS_THAN = 27;
const GREATER_THAN = 29;

function write(bytes: Uint8Array, output: Uint8Array): number {
  let to = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const group = groupAt(bytes, at);
    const length = Math.min(4, bytes.length - at);
    if (group === 0 && length === 4) output[to++] = FOUR_ZEROS;
    else {
      writeGroup(group, CODES, output, to);
      to += length + 1;
    }
  }
  return to;
}

class Ascii85Decoder extends Base85Decoder {
  #stage: 'start' | 'digits' | 'closing' | 'closed' = 'start';
  #isOpened = false;

  protected override readDigit(value: number): void {
    if (this.#stage === 'closing' && value === GREATER_THAN) {
      this.#stage = 'closed';
      return;
    }
    this.#checkIsOpen();
    if (this.count > 0) this.#stage = 'digits';
    if (this.options.strict && this.count === 4 && this.group + value === 0)
      this.fail('invalid-character', this.offset, '"!!!!!" is not strict Ascii85', 'four zero bytes are "z"');
    super.readDigit(value);
  }

  protected override readSyntax(byte: number): boolean {
    if (byte === FOUR_ZEROS) this.#readZeros();
    else if (byte === TILDE && !this.options.strict) this.#readTilde();
    else return super.readSyntax(byte);
    return true;
  }

  protected end(): void {
    if (this.#stage === 'closed') return;
    if (this.#isOpened || this.#stage === 'closing')
      this.fail('truncated', this.mark + 1, 'the closing "~>" is missing', CUT_SHORT);
    this.#endShortGroup();
  }

  #checkIsOpen(): void {
    if (this.#stage === 'closing')
      this.fail('invalid-character', this.offset, '"~" needs ">" after it', LOST_OR_EXTRA);
    if (this.#stage === 'closed')
      this.fail(
        'invalid-character',
        this.offset,
        'data follows the closing "~>"',
        '--lines reads a value a line',
      );
  }

  #readZeros(): void {
    this.#checkIsOpen();
    if (this.count > 0)
      this.fail('invalid-character', this.offset, '"z" cannot stand inside a group', LOST_OR_EXTRA);
    this.#stage = 'digits';
    this.endGroup(4, this.offset);
  }

  #readTilde(): void {
    this.#checkIsOpen();
    if (this.#stage === 'start' && this.count === 1 && this.group === LESS_THAN) {
      this.#isOpened = true;
      this.#stage = 'digits';
      this.group = this.count = 0;
    } else {
      this.#endShortGroup();
      this.#stage = 'closing';
    }
  }

  /** The missing digits count as the highest one, which makes up for what the encoder cut off. */
  #endShortGroup(): void {
    const { count, group } = this;
    if (count === 0) return;
    if (count === 1) this.fail('truncated', this.mark, 'the last digit is left over', CUT_SHORT);
    const scale = 85 ** (5 - count);
    this.group = group * scale + scale - 1;
    const kept = this.group - (this.group % 256 ** (5 - count));
    this.endGroup(count - 1, this.mark);
    if (Math.floor(kept / scale) === group) return;
    const message = 'no encoder ends with this digit';
    if (this.options.strict) this.fail('trailing-bits', this.mark, message, CUT_SHORT);
    this.noteOnce('trailing-bits', `the last digit is not one that an encoder would write; ${CUT_SHORT}`);
  }
}

/** As in PostScript and PDF. It is written without the marks `<~` and `~>`, and read with both, the last or none. */
export const ascii85: Codec = {
  name: 'ascii85',
  createEncoder: (options) => wrapped(new GroupEncoder({ groupBytes: 4, write }), options),
  createDecoder: (options) => new Ascii85Decoder(TABLE, options),
};
