import type { InputName } from './everyday-inputs.js';

/** A bash command, given the quoted paths of its input and its output. */
export type Command = (input: string, output: string) => string;

export interface Row {
  readonly work: string;
  readonly input: InputName;
  readonly ours: Command;
  readonly peer: string;
  /** Where it is not Sextet's. */
  readonly peerInput?: InputName;
  readonly theirs: Command;
  /** The least ratio. */
  readonly target: number;
  /** The most peak memory, in MB. */
  readonly memoryTarget?: number;
  /** The most peak memory, as a share of the peer's. */
  readonly memoryShare?: number;
  /** The pipe's reader keeps the output only for the check. */
  readonly isPiped?: boolean;
  /** Throws unless the output files agree. By default they must be the same bytes. */
  readonly check?: (ours: string, theirs: string, input: string) => void;
}

export const tool =
  (command: string): Command =>
  (input, output) =>
    `${command} ${input} > ${output}`;
