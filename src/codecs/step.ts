export interface StepContext {
  /** The most that a step may hold or produce by expansion, in bytes. */
  readonly maxSize: number;
}

/** A reversible change. It is always given bytes, and may answer with bytes or with text, which stands for its UTF-8. */
export interface Step<Applied extends StepResult = StepResult, Undone extends StepResult = StepResult> {
  /** Names it in errors, and in `--steps`. */
  readonly name: string;
  apply(bytes: Uint8Array, context: StepContext): Applied;
  undo(bytes: Uint8Array, context: StepContext): Undone;
}

export type StepResult = string | Uint8Array;
