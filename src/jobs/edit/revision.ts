import type { Sink } from '../../core/coder.js';
import type { NoteSink } from '../../core/notes.js';
import type { Host } from '../../formats/changing.js';
import { OpenedInput } from '../reading/opened-input.js';
import type { Source } from '../types.js';
import { Shelf, type Stored, sourceOf } from './bytes.js';
import type { Stretch } from './ledger.js';
import { writeAsSaved } from './splice.js';
import { hostOf, openTarget, type SetSettings, type Target } from './target.js';

/** A document that takes several changes, one after another. Its source is read once. */
export class Revision {
  readonly shelf: Shelf;
  readonly #opened: { close(): void }[] = [];
  #first?: OpenedInput;
  #changed?: Stored;

  constructor(
    private readonly source: Source,
    readonly settings: SetSettings,
  ) {
    this.shelf = new Shelf(source, settings.maxSize);
  }

  get isChanged(): boolean {
    return !!this.#changed;
  }

  /** Known once `open` or `ask` has read the document. */
  get text(): Stored {
    return this.#changed ?? this.#input.text;
  }

  set text(text: Stored) {
    this.#changed = text;
  }

  /** Finds a value in the text as it is now. */
  async open(pick: string | undefined, note: NoteSink, within?: Stretch): Promise<Target> {
    // A short input is searched more closely, which must not depend on the changes made so far.
    const isPaste = this.#first?.settings.isPaste;
    const target = await openTarget(this.#current(), { ...this.settings, pick, isPaste, within }, note);
    this.#opened.push(target);
    this.#first ??= target.input;
    return target;
  }

  /** Puts a question to the formats about the text as it is now. */
  async ask<Answer>(question: (host: Host) => Promise<Answer>): Promise<Answer> {
    const input = await OpenedInput.open(this.#current(), { maxSize: this.settings.maxSize });
    this.#opened.push(input.text);
    this.#first ??= input;
    try {
      for await (const _ of input.scan({ site() {} }));
      return await question(hostOf(input));
    } catch (error) {
      throw await input.locate(error);
    }
  }

  writeTo(write: Sink): Promise<void> {
    return writeAsSaved(this.text, this.#input, write);
  }

  close(): void {
    for (const opened of [this.shelf, ...this.#opened]) opened.close();
  }

  get #input(): OpenedInput {
    if (!this.#first) throw new TypeError('the document has not been read');
    return this.#first;
  }

  #current(): Source {
    return this.#first ? sourceOf(this.text, this.source) : this.source;
  }
}
