import { ByteCollector } from './bytes.js';

/** Takes output. The chunk is borrowed: it is overwritten after the call, so copy what you keep. */
export type Sink = (chunk: Uint8Array) => void;

/**
 * A synchronous, incremental conversion of bytes. Its result and its errors do not depend on where the
 * chunks are cut. It neither changes nor keeps a chunk.
 *
 * Its errors carry only an `offset` into its own input; `located` adds the line and column.
 */
export interface Coder {
  push(chunk: Uint8Array, emit: Sink): void;
  finish(emit: Sink): void;
  /** An offset that a later error may name, however far behind it lies by then. */
  readonly mark?: number;
}

export const discard: Sink = () => {};

export const passThrough: Coder = { push: (chunk, emit) => emit(chunk), finish() {} };

/** Feeds the output of `first` to `second`. */
export function chain(first: Coder, second: Coder): Coder {
  return {
    push: (chunk, emit) => first.push(chunk, (middle) => second.push(middle, emit)),
    finish(emit) {
      first.finish((middle) => second.push(middle, emit));
      second.finish(emit);
    },
  };
}

/** Passes its input on unchanged, once `checker` has taken it without an error. */
export function checkedBy(checker: Coder): Coder {
  return {
    push(chunk, emit) {
      checker.push(chunk, discard);
      emit(chunk);
    },
    finish: () => checker.finish(discard),
  };
}

/** The same conversion, which throws what `reword` makes of each error. */
export function rewording(coder: Coder, reword: (error: unknown) => unknown): Coder {
  const guarded = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      throw reword(error);
    }
  };
  return {
    push: (chunk, emit) => guarded(() => coder.push(chunk, emit)),
    finish: (emit) => guarded(() => coder.finish(emit)),
  };
}

/** Runs a coder over a whole input. */
export function runCoder(coder: Coder, input: Uint8Array): Uint8Array<ArrayBuffer> {
  const output = new ByteCollector();
  coder.push(input, output.add);
  coder.finish(output.add);
  return output.bytes();
}
