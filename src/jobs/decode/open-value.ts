import { checkDecodeOptions } from '../../codecs/base64/decoder.js';
import { ByteCollector } from '../../core/bytes.js';
import { type Coder, passThrough, type Sink } from '../../core/coder.js';
import { checkMaxSize, DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { checkOption } from '../../core/options.js';
import { byteString, nextIndex } from '../../formats/input-text.js';
import { detectEnvelope, envelopeNamed } from '../../formats/list.js';
import { raw } from '../../formats/raw.js';
import { blankWrapping, ClosingTrimmer, type Opening, readOpening } from '../../formats/repairs/wrapping.js';
import type { Document, Entry, Envelope, Input, ReadSettings } from '../../formats/types.js';
import { KERNEL } from '../../kernel/load.js';
import { locateIn } from '../../text/locator.js';
import { TextInput } from '../../text/text-input.js';
import { Feed, slicesOf } from '../feed.js';
import type { Source } from '../types.js';
import { EntryCoder } from './entry-coder.js';
import { pickEntries } from './picking.js';
import type { Opened, OpenedItem, OpenSettings } from './types.js';
import { writeItem } from './write-item.js';

/** The input as UTF-8, or its start. */
interface Text {
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
  readonly reader: TextInput;
}

/** One input being read: finds its envelope, and turns that envelope's entries into items. */
class Opener {
  readonly #named?: Envelope;
  readonly #settings: ReadSettings;

  constructor(
    private readonly source: Source,
    settings: OpenSettings,
    private readonly note: NoteSink,
  ) {
    const { from, strict, alphabet, pick, maxSize = DEFAULT_MAX_SIZE } = settings;
    // Strict input is Base64 alone, unless the user says what is around it.
    this.#named = from !== undefined ? envelopeNamed(from, 'from') : strict ? raw : undefined;
    this.#settings = { strict, alphabet, pick, maxSize, isNamed: from !== undefined, kernel: KERNEL };
  }

  async open(): Promise<Opened> {
    const feed = new Feed(this.source.chunks);
    const { head, isWhole } = await feed.peek();
    const start = await this.#readText([head], isWhole);
    if (isWhole) return this.#located(start, () => this.#openWhole(start));

    const { input, opening } = this.#unwrap(start);
    const envelope = this.#named ?? detectEnvelope(input);
    const { reader } = envelope;
    if ('open' in reader) {
      const entry = await this.#located(start, async () => reader.open(input, this.#settings, this.note));
      const items = pickEntries([entry], this.#settings.pick).map((picked) =>
        this.#streamedItem(picked, feed, start, opening),
      );
      return this.#opened(envelope, start, items);
    }
    this.#checkSize(envelope, this.source.size ?? 0);
    const whole = await this.#readText(feed.replay(), true, (size) => this.#checkSize(envelope, size));
    return this.#located(whole, () => this.#openWhole(whole));
  }

  async #readText(
    chunks: Source['chunks'],
    isWhole: boolean,
    checkSize?: (size: number) => void,
  ): Promise<Text> {
    const reader = new TextInput(passThrough, {
      fromString: this.source.fromString,
      advance: this.#settings.kernel?.advance,
    });
    const text = new ByteCollector();
    for await (const chunk of chunks) {
      reader.push(chunk, (part) => {
        checkSize?.(text.length + part.length);
        text.add(part);
      });
    }
    if (isWhole) reader.finish(text.add);
    return { bytes: text.view(), isWhole, reader };
  }

  #checkSize({ name }: Envelope, size: number): void {
    const { maxSize } = this.#settings;
    if (size > maxSize) throw overMaxSize(`this ${name} input, which must be read whole,`, maxSize);
  }

  async #located<T>(text: Text, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw locateIn(error, text.bytes, text.reader.origin);
    }
  }

  #unwrap({ bytes, isWhole }: Text): { input: Input; opening: Opening } {
    const { strict } = this.#settings;
    const given = { bytes, text: byteString(bytes) };
    const opening = readOpening(bytes, given.text, strict);
    const view = isWhole && !strict ? blankWrapping(bytes, given.text, opening, this.note) : given;
    const contentStart = opening.wrappers.length > 0 ? opening.start : 0;
    return {
      input: { ...view, isWhole, contentStart, start: nextIndex(/[^ \t\n\f\r]/g, view.text, contentStart) },
      opening,
    };
  }

  async #openWhole(text: Text): Promise<Opened> {
    const { input } = this.#unwrap(text);
    const envelope = this.#named ?? detectEnvelope(input);
    const { reader } = envelope;
    if ('read' in reader) this.#checkSize(envelope, text.bytes.length);
    const { entries, document } =
      'open' in reader
        ? { entries: [reader.open(input, this.#settings, this.note)], document: undefined }
        : await reader.read(input, this.#settings, this.note);
    const { pick } = this.#settings;
    const picked = pickEntries(entries, pick);
    const items = picked.map((entry) => this.#heldItem(entry, text, picked.length === 1));
    return {
      ...this.#opened(envelope, text, items),
      token:
        envelope.name === 'jwt'
          ? async () => entries.map(({ content }) => byteString(content.encoded).replace(/\s/g, '')).join('.')
          : undefined,
      document: document && pick === undefined ? this.#documentItem(document, text) : undefined,
    };
  }

  #opened({ name }: Envelope, { reader }: Text, items: OpenedItem[]): Opened {
    return { envelope: name, charset: reader.charset.name, hasBom: reader.hasBom, items };
  }

  /** `feedOf` sets the entry's coder to work on its bytes. */
  #item(
    entry: Entry,
    text: Text,
    isOnlyItem: boolean,
    feedOf: (coder: EntryCoder, note: NoteSink) => Feed,
  ): OpenedItem {
    const { key, name, declaredType } = entry;
    // Making the coder judges the head, so its errors lie in `text`. A stream's later ones are placed by its
    // own TextInput, as they pass through it.
    let isStreaming = false;
    const locate = (error: unknown): unknown =>
      isStreaming ? error : locateIn(error, text.bytes, text.reader.origin);
    return {
      key,
      name,
      declaredType,
      write: async (output, settings) => {
        const coder = new EntryCoder(entry, output.note, locate);
        isStreaming = !text.isWhole;
        const clues = { key, name, declaredType, isOnlyItem, sourceName: this.source.name };
        return writeItem(
          { ...clues, feed: feedOf(coder, output.note), facts: () => coder.facts },
          output,
          settings,
        );
      },
    };
  }

  #heldItem(entry: Entry, text: Text, isOnlyItem: boolean): OpenedItem {
    return this.#item(entry, text, isOnlyItem, (coder) => new Feed(slicesOf(entry.content.encoded), coder));
  }

  #streamedItem(entry: Entry, input: Feed, start: Text, { wrappers }: Opening): OpenedItem {
    const { strict, kernel } = this.#settings;
    return this.#item(entry, start, true, (coder, note) => {
      const trimmer = strict ? passThrough : new ClosingTrimmer(wrappers, note);
      const reader = fromOffset(entry.content.offsetOf(0), trimmer, coder);
      return new Feed(
        input.replay(),
        new TextInput(reader, { fromString: this.source.fromString, advance: kernel?.advance }),
      );
    });
  }

  #documentItem({ name, isJson, render }: Document, text: Text): OpenedItem {
    return {
      key: name,
      name,
      write: async (output, settings = {}) => {
        const { peel, charset, maxSize } = settings;
        const bytesOf = async (entry: Entry): Promise<Uint8Array> => {
          const bytes = new ByteCollector();
          await this.#heldItem(entry, text, false).write(
            { write: bytes.add, note: output.note },
            isJson ? {} : { peel, charset, maxSize },
          );
          return bytes.view();
        };
        const feed = new Feed([await this.#located(text, () => render(bytesOf))]);
        return writeItem({ key: name, name, isOnlyItem: true, feed, facts: () => undefined }, output, {
          pretty: isJson && settings.pretty,
        });
      },
    };
  }
}

/** Gives `coder` what `trimmer` lets through, less the envelope's header, which ends at `start`. */
function fromOffset(start: number, trimmer: Coder, coder: Coder): Coder {
  let toSkip = start;
  const forward = (text: Uint8Array, emit: Sink): void => {
    coder.push(toSkip > 0 ? text.subarray(toSkip) : text, emit);
    toSkip = Math.max(0, toSkip - text.length);
  };
  return {
    get mark() {
      return coder.mark;
    },
    push: (chunk, emit) => trimmer.push(chunk, (text) => forward(text, emit)),
    finish(emit) {
      trimmer.finish((text) => forward(text, emit));
      coder.finish(emit);
    },
  };
}

export function checkOpenSettings(settings: OpenSettings): void {
  checkDecodeOptions(settings);
  checkMaxSize(settings.maxSize);
  checkOption(settings.pick === undefined || typeof settings.pick === 'string', 'pick', 'a string');
  if (settings.from !== undefined) envelopeNamed(settings.from, 'from');
}

/** Reads one input as far as it takes to know its envelope and its items. */
export function openValue(source: Source, settings: OpenSettings, note: NoteSink): Promise<Opened> {
  return new Opener(source, settings, note).open();
}
