/** What went wrong, for programs. A code keeps its meaning in every release; messages may improve. */
export type ErrorCode =
  | 'invalid-character'
  | 'invalid-padding'
  | 'mixed-alphabets'
  | 'trailing-bits'
  | 'truncated'
  | 'invalid-text'
  | 'invalid-json'
  | 'invalid-compression'
  | 'invalid-envelope'
  | 'invalid-key'
  | 'invalid-signature'
  | 'expired'
  | 'not-yet-valid'
  | 'ambiguous'
  | 'not-found'
  | 'refused'
  | 'step-failed'
  | 'too-deep'
  | 'too-large';

/** A way forward from an error: call again with `options` added. */
export interface Choice {
  readonly label: string;
  readonly options: Readonly<Record<string, string | boolean>>;
}

export type ErrorDetails = Partial<
  Pick<SextetError, 'offset' | 'line' | 'column' | 'hint' | 'choices' | 'step' | 'cause'>
>;

/** Bad data. A wrong argument is a `TypeError` instead. */
export class SextetError extends Error {
  override name = 'SextetError';
  declare readonly code: ErrorCode;
  /**
   * Where the fault is, from 0: an index into a string, or a count of bytes. Absent, as are `line` and
   * `column`, only when no one place is at fault, as with a size limit.
   */
  declare readonly offset?: number;
  /** From 1. LF, CRLF and CR each end a line. */
  declare readonly line?: number;
  /** From 1, in Unicode code points. */
  declare readonly column?: number;
  /** What to try. It names the command's flags; where a function has such an option, it has the same name. */
  declare readonly hint?: string;
  /** The readings of ambiguous input, or options that would accept it. */
  declare readonly choices?: readonly Choice[];
  /** The name of the pipeline step that failed. */
  declare readonly step?: string;

  constructor(code: ErrorCode, message: string, details?: ErrorDetails) {
    super(message);
    Object.assign(this, { code }, details);
  }
}
