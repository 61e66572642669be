import type { Sink } from '../../core/coder.js';
import type { Kernel } from '../../kernel/types.js';
import { Base64Decoder, type DecodeOptions, WINDOW } from './decoder.js';
import { Base64Encoder, type EncodeOptions } from './encoder.js';

// The plain coders, with clean input handed to the kernel if there is one. They are subclasses so that a
// bundle of the one-shot functions carries none of this.

export class AcceleratedEncoder extends Base64Encoder {
  constructor(
    options: EncodeOptions,
    private readonly kernel: Kernel | undefined,
  ) {
    super(options);
  }

  protected override writeGroups(groups: Uint8Array, emit: Sink): number {
    return this.kernel?.encode(groups, this.url, this.lines, emit) || super.writeGroups(groups, emit);
  }
}

export class AcceleratedDecoder extends Base64Decoder {
  /** A window that the kernel has declined is not offered again, or each repair in it would cost a window. */
  #declinedUntil = 0;

  constructor(
    options: DecodeOptions,
    private readonly kernel: Kernel | undefined,
  ) {
    super(options);
  }

  override readDigits(text: Uint8Array, emit: Sink): number {
    const { kernel, offset, count } = this;
    if (!kernel || this.padding > 0) return super.readDigits(text, emit);
    if (offset < this.#declinedUntil)
      return super.readDigits(text.subarray(0, this.#declinedUntil - offset), emit);
    // The kernel starts only between groups, so one cut by a chunk's edge is finished first.
    if (count > 0) {
      const taken = super.readDigits(text.subarray(0, 4 - count), emit);
      if (this.count === count) this.#declinedUntil = offset + Math.min(text.length, LONG_GAP);
      return taken;
    }
    const taken = kernel.decode(text, this.alphabetFlag, this.skipsLineBreaks, this.skipsSpaces, emit);
    this.offset += taken;
    if (taken > 0) return taken;
    this.#declinedUntil = offset + Math.min(text.length, WINDOW);
    return super.readDigits(text, emit);
  }
}

/** Whitespace inside a group is crossed in steps of this size, not a few bytes at a time. */
const LONG_GAP = 256;
