import type { Coder, Sink } from '../core/coder.js';
import { byteString, bytesOf } from '../text/byte-string.js';

// A joint is what stands between two lines or string literals of one value. The segmenter finds joints, and this
// file removes them.

/** The source of a regular expression that matches just this text. */
export function patternFor(literal: string): string {
  return literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A number in a joint, such as a line's, may have this many more digits than the one that was kept. */
const NUMBER_GROWTH = 16;

/** The same for a joint, whatever its numbers are, and the spaces that align them. */
export function patternOfJoint(joint: string): string {
  // A number at its end, as in `%20`, is kept as it is. It would otherwise take in the value's next digits.
  return patternFor(joint).replace(/ *\d+(?!\d*$)/g, ' *\\d+');
}

/** A global pattern for these joints. The longest is tried first, because one may be the start of another. */
export function anyJointOf(joints: readonly string[]): RegExp {
  const longestFirst = joints.toSorted((a, b) => b.length - a.length);
  return new RegExp(longestFirst.map(patternOfJoint).join('|'), 'g');
}

/** Whitespace of the same length, so that offsets hold, with a line break so that the wrapping still shows. */
function blankFor(joint: string): string {
  const blank = joint.replace(/[^\r\n]/g, '\t');
  return /[\r\n]/.test(blank) ? blank : `\n${blank.slice(1)}`;
}

/** Turns a value's joints into whitespace. */
export class JointRemover implements Coder {
  readonly #pattern: RegExp;
  readonly #longest: number;
  /** The end of the last chunk, in which a joint may start. */
  #held = '';

  constructor(joints: readonly string[]) {
    this.#pattern = anyJointOf(joints);
    this.#longest = Math.max(...joints.map(({ length }) => length)) + NUMBER_GROWTH;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const text = this.#held + byteString(chunk);
    const sure = text.length - this.#longest;
    let end = Math.max(0, sure);
    const blanked = text.replace(this.#pattern, (joint, at: number) => {
      if (at >= sure) return joint;
      end = Math.max(end, at + joint.length);
      return blankFor(joint);
    });
    this.#held = text.slice(end);
    emit(bytesOf(blanked.slice(0, end)));
  }

  finish(emit: Sink): void {
    emit(bytesOf(this.#held.replace(this.#pattern, blankFor)));
  }
}
