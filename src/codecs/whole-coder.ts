import { ByteCollector } from '../core/bytes.js';
import { type Coder, runCoder, type Sink } from '../core/coder.js';

/** A conversion that needs all of its input at once. */
export class WholeCoder implements Coder {
  #input = new ByteCollector();

  constructor(readonly convert: (input: Uint8Array) => Uint8Array) {}

  push(chunk: Uint8Array): void {
    this.#input.add(chunk);
  }

  finish(emit: Sink): void {
    const input = this.#input.view();
    this.#input = new ByteCollector();
    emit(this.convert(input));
  }
}

/** As `runCoder`, but spares a `WholeCoder` the copies of its input and output. */
export function runWhole(coder: Coder, input: Uint8Array): Uint8Array {
  return coder instanceof WholeCoder ? coder.convert(input) : runCoder(coder, input);
}
