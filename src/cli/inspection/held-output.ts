import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Sink } from '../../core/coder.js';

/** Output that waits for its job to succeed. It is held compressed, as a report can be many times its input's size. */
export class HeldOutput {
  readonly #packed: Uint8Array[] = [];

  readonly add: Sink = (chunk) => {
    // A copy, because zlib's result keeps a far larger buffer alive.
    this.#packed.push(new Uint8Array(deflateRawSync(chunk, { level: constants.Z_BEST_SPEED })));
  };

  release(write: Sink): void {
    for (const packed of this.#packed) write(inflateRawSync(packed));
  }
}
