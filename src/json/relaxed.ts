import { ByteCollector } from '../core/bytes.js';
import type { Coder, Sink } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../core/limits.js';
import { IN_STRING, NEXT_ELEMENT, NEXT_KEY, VALUE } from '../kernel/json-state.js';
import type { JsonPosition, Kernel } from '../kernel/types.js';
import { located, type Origin } from '../text/locator.js';
import { isUnlocated } from '../text/position.js';
import { COMMA, SPACE } from './grammar.js';
import { JsonMinifier } from './minifier.js';
import { Rewriter } from './rewriter.js';

/** Input is tried as strict JSON this much at a time, and output is gathered up to it. */
const WINDOW = 65536;

const A_SPACE = /* @__PURE__ */ Uint8Array.of(SPACE);

/**
 * Relaxed JSON to strict, minified JSON. Most of it is strict, and streams through the strict scanner. When that
 * fails, the rest is held, and rewritten from the last checkpoint: a place from which nothing later can change
 * what has been written.
 */
export class RelaxedMinifier implements Coder {
  /** Absent once it has failed. */
  #strict?: JsonMinifier;
  #checkpoint: JsonPosition = { state: VALUE, depth: 0, closers: new Uint8Array() };
  #checkpointOffset = 0;
  /** The input and the output since the checkpoint. */
  readonly #input = new ByteCollector();
  readonly #output = new ByteCollector();
  /** Counts lines and columns up to each checkpoint, so that `#fault` can be placed after that input is gone. */
  #locator?: Coder;
  #fault?: SextetError;

  /** The least input between two checkpoints. A short document then needs none. The fuzzer changes it. */
  checkpointGap = 1024;

  /** `originOf` is asked when the input's charset is known. */
  constructor(
    private readonly originOf: () => Origin,
    private readonly maxSize = DEFAULT_MAX_SIZE,
    private readonly kernel?: Kernel,
  ) {
    this.#strict = new JsonMinifier(kernel);
  }

  push(chunk: Uint8Array, emit: Sink): void {
    if (this.#checkpointOffset + this.#input.length + chunk.length > this.maxSize)
      throw overMaxSize('relaxed JSON', this.maxSize);
    let at = 0;
    while (this.#strict && at < chunk.length) {
      const window = chunk.subarray(at, at + WINDOW);
      // In a list of numbers, the only place for a checkpoint is before a comma.
      const end = window.lastIndexOf(COMMA);
      this.#tryStrict(this.#strict, end > 0 ? window.subarray(0, end) : window, end > 0, emit);
      at += end > 0 ? end : window.length;
    }
    this.#input.add(chunk.subarray(at));
  }

  finish(emit: Sink): void {
    const text = this.#input.view();
    const output = this.#output;
    if (!this.#passes(() => this.#strict?.finish())) {
      output.length = 0;
      // The rewriter works token by token; gathering spares the next coder millions of tiny chunks.
      const gather: Sink = (piece) => {
        output.add(piece);
        if (output.length >= WINDOW) this.#flush(emit);
      };
      try {
        new Rewriter(text, this.#checkpoint, gather).run();
      } catch (error) {
        if (!isUnlocated(error)) throw error;
        this.#fault = Object.assign(error, { offset: this.#checkpointOffset + error.offset });
        this.#follow(text);
      }
    }
    this.#flush(emit);
  }

  #tryStrict(strict: JsonMinifier, text: Uint8Array, isBeforeComma: boolean, emit: Sink): void {
    this.#input.add(text);
    const isStrict = this.#passes(() => {
      strict.push(text, this.#output.add);
      // A space ends a number or a word as the comma will. Inside an escape it fails as the comma would.
      if (isBeforeComma && strict.state > IN_STRING) strict.push(A_SPACE, this.#output.add);
    });
    const { state, depth, closers } = strict;
    // A comma may turn out to be a trailing one, and a token to be part of a key.
    if (!isStrict || state > IN_STRING || state === NEXT_KEY || state === NEXT_ELEMENT) return;
    if (this.#input.length < this.checkpointGap) return;
    this.#checkpoint = { state, depth, closers: closers.slice() };
    this.#checkpointOffset += this.#input.length;
    this.#follow(this.#input.view());
    this.#input.length = 0;
    this.#flush(emit);
  }

  /** Whether the input is still strict after this work of the strict scanner. */
  #passes(work: () => void): boolean {
    try {
      work();
      if (this.#strict?.hasFailed) this.#strict = undefined;
    } catch (error) {
      if (!(error instanceof SextetError)) throw error;
      this.#strict = undefined;
    }
    return !!this.#strict;
  }

  #follow(text: Uint8Array): void {
    const push = (): void => {
      if (this.#fault) throw this.#fault;
    };
    this.#locator ??= located({ push, finish() {} }, this.originOf(), this.kernel?.advance);
    this.#locator.push(text, () => {});
  }

  #flush(emit: Sink): void {
    const bytes = this.#output.view();
    this.#output.length = 0;
    if (bytes.length > 0) emit(bytes);
  }
}
