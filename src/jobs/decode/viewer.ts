import { mayHaveView, viewOf } from '../../contents/contents.js';
import { faultInWords } from '../../contents/wording.js';
import { ByteCollector } from '../../core/bytes.js';
import { type Coder, runCoder, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { KIB, MIB, overMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { textCharsetOf } from '../../identify/text.js';
import { isJson } from '../../identify/text-content.js';
import { nameOf } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import { nextLayer } from '../../values/layers.js';
import type { ItemSettings } from './types.js';

/** Nothing else that has a view reads as JSON for so long. */
const TELLING_LENGTH = KIB;

/** A tree can take a hundred times the memory of its bytes. */
const MOST_VIEWED = 16 * MIB;

/** Lays JSON out as it comes, and holds anything else until its end, to write its view. */
export class Viewer {
  #held?: ByteCollector = new ByteCollector();
  #hasLooked: boolean;

  /** `toUtf8` is given where the user has named the charset of the bytes. */
  constructor(
    private readonly json: Coder,
    private readonly toUtf8: Coder | undefined,
    private readonly settings: ItemSettings,
  ) {
    this.#hasLooked = !!settings.view;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    const held = this.#held;
    if (!held) {
      this.json.push(chunk, emit);
      return;
    }
    held.add(chunk);
    if (held.length >= TELLING_LENGTH) this.#look(held.view(), false, emit);
    const { maxSize = MOST_VIEWED } = this.settings;
    if (this.#held && held.length > maxSize) throw overMaxSize('the data to be viewed', maxSize);
  }

  async finish(emit: Sink, note: NoteSink): Promise<void> {
    if (this.#held) this.#look(this.#held.view(), true, emit);
    const bytes = this.#held?.view();
    // A BOM tells the view that its text is UTF-8 now, whatever charset it declares.
    const text = bytes && this.toUtf8 && utf8(`\ufeff${nameOf(runCoder(this.toUtf8, bytes))}`);
    const view = bytes && (await viewOf(text ?? bytes, this.settings.view));
    if (view) {
      emit(utf8(view.text));
      if (view.fault)
        note({ code: 'caution', message: `only part could be read: ${faultInWords(view.fault)}` });
      return;
    }
    // The JSON reader says why these bytes cannot be laid out.
    try {
      if (bytes) this.json.push(bytes, emit);
      this.json.finish(emit);
    } catch (error) {
      const layer = bytes && this.#mayBePacked(bytes) && (await nextLayer(bytes, true));
      if (!layer || !(error instanceof SextetError)) throw error;
      const hint = 'add --deep to undo that first';
      throw new SextetError(error.code, `the decoded bytes are compressed with ${layer}`, {
        hint,
        cause: error,
      });
    }
  }

  #mayBePacked(bytes: Uint8Array): boolean {
    return !this.settings.peel && !this.toUtf8 && !textCharsetOf(bytes.subarray(0, TELLING_LENGTH), false);
  }

  #look(bytes: Uint8Array, isWhole: boolean, emit: Sink): void {
    if (this.#hasLooked) return;
    this.#hasLooked = true;
    const start = bytes.subarray(0, TELLING_LENGTH);
    // A key in JSON stays JSON, and if it is broken that is an error.
    const mayBeViewed = mayHaveView(start) || this.#mayBePacked(start);
    if (mayBeViewed && !isJson(start, isWhole) && !/^\s*\{\s*"/.test(nameOf(start))) return;
    this.#held = undefined;
    this.json.push(bytes, emit);
  }
}
