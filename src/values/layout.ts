import type { Coder, Sink } from '../core/coder.js';
import { bytesOf } from '../text/byte-string.js';
import { COLOUR_CODE, escapeAt, LONGEST_ESCAPE } from './escapes.js';
import { anyJointOf } from './joints.js';
import { isDigit } from './segmenter/lexer.js';

// `survey` measures how an old value was laid out, and `LayoutWriter` lays out new Base64 in the same way.

/** How to lay digits down. All its texts are byte strings. */
export interface Layout {
  /** What is written for each of `+/-_=` that is not written as itself. */
  readonly escapes: Readonly<Record<string, string>>;
  readonly lines?: LineLayout;
  /** A terminal's colour codes that stood among the old digits. They follow the new ones, so later text keeps its colour. */
  readonly colours?: string;
}

export interface LineLayout {
  readonly firstWidth: number;
  readonly width: number;
  readonly firstJoint: string;
  /** Those that follow the first, each once, before `joint` repeats. They may differ in a line's number or time. */
  readonly laterJoints?: readonly string[];
  readonly joint: string;
}

/** What a value's text shows of how it was written. */
export interface Survey {
  /** Where its first digit starts and its last digit or `=` ends; both 0 if it has none. */
  readonly start: number;
  readonly end: number;
  /** How many characters each line has, once its escapes are undone, and what stands after each but the last. */
  readonly widths: readonly number[];
  readonly gaps: readonly string[];
  /** How each of `+/-_=` was first written. */
  readonly signs: Readonly<Record<string, string>>;
  /** The colour codes inside its lines. Those between lines are part of the gaps. */
  readonly colours: string;
}

const ONLY_COLOURS = new RegExp(`^(?:${COLOUR_CODE})+$`);

/** `text` is a byte string. With `hasLostPluses`, a space stands for a digit. */
export function survey(text: string, joints: readonly string[] = [], hasLostPluses = false): Survey {
  // A joint may hold digits, as `" + "` and `// ` do.
  const bare =
    joints.length > 0 ? text.replace(anyJointOf(joints), (joint) => '\t'.repeat(joint.length)) : text;
  const found = { start: 0, end: 0, widths: [] as number[], gaps: [] as string[], colours: '' };
  const signs: Record<string, string> = {};
  for (let at = 0, length = 1; at < bare.length; at += length) {
    const escaped = escapeAt(bare, at);
    const code = escaped?.byte ?? bare.charCodeAt(at);
    const character = String.fromCharCode(code);
    length = escaped?.length ?? 1;
    const isLostPlus = hasLostPluses && character === ' ' && !signs['='] && at === found.end;
    if (!isDigit(code) && character !== '=' && !isLostPlus) continue;
    if ('+/-_='.includes(character)) signs[character] ??= bare.slice(at, at + length);
    if (found.widths.length === 0) found.start = at;
    else if (at > found.end) {
      const gap = text.slice(found.end, at);
      if (ONLY_COLOURS.test(gap)) found.colours += gap;
      else found.gaps.push(gap);
    }
    if (found.widths.length === found.gaps.length) found.widths.push(0);
    found.widths[found.widths.length - 1]++;
    found.end = at + length;
  }
  return { ...found, signs };
}

/** The lines of a value that has several. */
export function lineLayoutOf({ widths, gaps }: Survey): LineLayout | undefined {
  if (gaps.length === 0) return undefined;
  // The first line may share its room with a label, and the last is as long as what was left.
  const later = widths.length > 2 ? widths.slice(1) : widths;
  return {
    firstWidth: widths[0],
    width: later.reduce((widest, width) => Math.max(widest, width)),
    firstJoint: gaps[0],
    joint: gaps[1] ?? gaps[0],
  };
}

export function withEscapes(digits: string, escapes: Layout['escapes']): string {
  return digits.replace(/[+/_=-]/g, (sign) => escapes[sign] ?? sign);
}

const WINDOW = 65536;

/** Lays out Base64 that comes on one line. No joint follows the last line. */
export class LayoutWriter implements Coder {
  /** By byte, what is written in its place. */
  readonly #escapes: (Uint8Array | undefined)[] = Array.from({ length: 128 });
  readonly #isPlain: boolean;
  readonly #width: number;
  readonly #joint: Uint8Array;
  /** The last first. */
  readonly #laterJoints: Uint8Array[];
  readonly #output: Uint8Array;
  readonly #colours: string;
  #nextJoint: Uint8Array;
  #room: number;

  constructor({ escapes, lines, colours = '' }: Layout) {
    this.#colours = colours;
    for (const [sign, written] of Object.entries(escapes))
      this.#escapes[sign.charCodeAt(0)] = bytesOf(written);
    this.#isPlain = !lines && Object.keys(escapes).length === 0;
    [this.#room, this.#width] = [lines?.firstWidth ?? Infinity, lines?.width ?? Infinity];
    [this.#nextJoint, this.#joint] = [bytesOf(lines?.firstJoint ?? ''), bytesOf(lines?.joint ?? '')];
    this.#laterJoints = (lines?.laterJoints ?? []).map((joint) => bytesOf(joint)).reverse();
    const joints = [this.#nextJoint, this.#joint, ...this.#laterJoints];
    const slack = joints.reduce((longest, { length }) => Math.max(longest, length), 0) + LONGEST_ESCAPE;
    this.#output = new Uint8Array(this.#isPlain ? 0 : WINDOW + slack);
  }

  push(chunk: Uint8Array, emit: Sink): void {
    if (this.#isPlain) emit(chunk);
    else for (let at = 0; at < chunk.length; ) at = this.#writeSome(chunk, at, emit);
  }

  finish(emit: Sink): void {
    if (this.#colours) emit(bytesOf(this.#colours));
  }

  /** Returns where it stopped. */
  #writeSome(chunk: Uint8Array, start: number, emit: Sink): number {
    const [output, escapes] = [this.#output, this.#escapes];
    let [at, to] = [start, 0];
    while (at < chunk.length && to < WINDOW) {
      if (this.#room === 0) {
        for (const byte of this.#nextJoint) output[to++] = byte;
        [this.#room, this.#nextJoint] = [this.#width, this.#laterJoints.pop() ?? this.#joint];
      }
      const [from, stop] = [at, Math.min(chunk.length, at + this.#room)];
      for (; at < stop && to < WINDOW; at++) {
        const written = escapes[chunk[at]];
        if (written === undefined) output[to++] = chunk[at];
        else for (const byte of written) output[to++] = byte;
      }
      this.#room -= at - from;
    }
    emit(output.subarray(0, to));
    return at;
  }
}
