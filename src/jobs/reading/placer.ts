import { KERNEL } from '../../kernel/load.js';
import { type Place, START } from '../../text/position.js';
import { utf16Length } from '../../text/utf8.js';
import type { OpenedInput } from './opened-input.js';

/** A place in the text, with the offset that it has in the input as given. */
export interface InputPlace extends Place {
  readonly inputOffset: number;
}

/** Gives offsets in the text their line and column. It counts on from the last place, so it cannot go back. */
export class Placer {
  #place: InputPlace;

  constructor(private readonly input: OpenedInput) {
    this.#place = { ...START, inputOffset: input.origin.skipped };
  }

  /** No place before `offset` will be asked for after this. */
  async moveTo(offset: number): Promise<InputPlace> {
    this.#place = await this.placeOf(offset);
    return this.#place;
  }

  /** As `moveTo`, if the text on the way is in memory. Short values come by the million, and this spares them a wait. */
  tryMoveTo(offset: number): InputPlace | undefined {
    const view = offset > this.#place.offset && this.input.text.view(this.#place.offset, offset);
    if (view) this.#place = this.#step(this.#place, view);
    return view ? this.#place : undefined;
  }

  /** The offset in the input as given, if that takes no counting. */
  plainOffsetOf(offset: number): number | undefined {
    const { unitSize, skipped } = this.input.origin;
    return unitSize ? undefined : skipped + Math.min(offset, this.input.text.length);
  }

  async placeOf(offset: number): Promise<InputPlace> {
    let place = this.#place;
    if (offset <= place.offset) return place;
    const view = this.input.text.view(place.offset, offset);
    if (view) return this.#step(place, view);
    for await (const chunk of this.input.text.slices(place.offset, offset)) place = this.#step(place, chunk);
    return place;
  }

  #step(from: InputPlace, text: Uint8Array): InputPlace {
    const { unitSize } = this.input.origin;
    const { offset, line, column, afterCr } = KERNEL.advance(from, text);
    return {
      offset,
      line,
      column,
      afterCr,
      inputOffset: from.inputOffset + (unitSize ? unitSize * utf16Length(text) : text.length),
    };
  }
}
