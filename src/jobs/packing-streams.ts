import { ByteCollector } from '../core/bytes.js';
import { HEAD_SIZE, KIB } from '../core/limits.js';
import { type NoteSink, noteSinkOf } from '../core/notes.js';
import { checkBoolean } from '../core/options.js';
import { openInput } from './decode/decode-job.js';
import { decodedFileName, knownName } from './decode/decoded-name.js';
import { MailParts } from './decode/mail-parts.js';
import { bareCodecOf } from './decode/open-digits.js';
import { checkOpenSettings } from './decode/open-value.js';
import type { ItemIdentity, ItemSettings, OpenedItem, OpenSettings } from './decode/types.js';
import { encodeSources } from './encode/encode-job.js';
import { resolveEncodeSettings } from './encode/encode-settings.js';
import { type Item, openSettingsOf, type PackOptions, type UnpackOptions } from './packing.js';
import { PulledStream, paced } from './pulled-stream.js';
import { OpenedInput } from './reading/opened-input.js';
import { type Streamable, type StreamSource, streamSourceOf } from './stream-source.js';
import type { Source } from './types.js';

export type UnpackStreamOptions = UnpackOptions;

export interface StreamedItem extends Omit<Item, 'bytes'> {
  /** Its bytes. Read them before asking for the next item, which skips what is left of them. */
  readonly body: ReadableStream<Uint8Array<ArrayBuffer>>;
}

/** How far `packStream` runs ahead of its reader. */
const PACK_AHEAD = 64 * KIB;

/**
 * `pack` for any size: the UTF-8 of the envelope, as fast as it is read. Cancelling it cancels the input. A failure
 * of the input, or data that the destination would refuse, errors it.
 *
 * @throws {TypeError} at once, for an option that the destination would refuse.
 */
export function packStream(
  input: Streamable,
  options: PackOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const note = noteSinkOf(options);
  const settings = { ...options, lines: false };
  resolveEncodeSettings(settings);
  const source = streamSourceOf(input, options.signal, (reason) => stream.fail(reason));
  const stream: PulledStream = new PulledStream(PACK_AHEAD, source.cancel);
  const chunks = paced(source.chunks, () => stream.ready());
  encodeSources([{ ...source, chunks }], settings, { write: stream.write, note }).then(
    () => {
      stream.close();
      return source.cancel();
    },
    (error) => {
      stream.fail(error);
      return source.cancel(error);
    },
  );
  return stream.readable;
}

/** The items of one input, each decoded as fast as its body is read. */
class Unpacker {
  readonly #items: AsyncGenerator<OpenedItem>;
  /** The item that is being written. */
  #current?: { readonly body: PulledStream; readonly written: Promise<unknown> };
  /** No other item can follow it, so the input is of no use once its body is cancelled. */
  #isOnlyItem = false;

  constructor(
    private readonly source: StreamSource,
    settings: OpenSettings,
    private readonly itemSettings: ItemSettings,
    private readonly note: NoteSink,
  ) {
    this.#items = this.#open(settings);
  }

  async next(): Promise<StreamedItem | undefined> {
    await this.#leaveItem(new TypeError('this item was skipped; read its body before asking for the next'));
    const { done, value } = await this.#items.next();
    return done ? undefined : this.#start(value);
  }

  async cancel(reason: unknown): Promise<void> {
    this.#current?.body.fail(
      reason ?? new TypeError('the stream of items was cancelled before this body was read'),
    );
    await this.source.cancel(reason);
  }

  async *#open(settings: OpenSettings): AsyncGenerator<OpenedItem> {
    const { source, note } = this;
    const pace = (chunks: Source['chunks']): Source['chunks'] =>
      paced(chunks, () => this.#current?.body.ready());
    const { reread } = source;
    // A long mail that cannot be read twice is decoded part by part as it arrives, so its format is needed first.
    const input =
      reread || bareCodecOf(settings) || settings.ignoreGarbage
        ? undefined
        : await OpenedInput.open(source, settings);
    if (input?.format.reader.manner?.announces && !input.head.isWhole)
      return yield* new MailParts(input, pace).items(note);
    const pacedSource: Source = {
      ...source,
      chunks: pace(input?.intake.replay() ?? source.chunks),
      reread: reread && ((start, end) => pace(reread(start, end))),
    };
    const { items } = await openInput(pacedSource, settings, note);
    this.#isOnlyItem = items.length === 1;
    yield* items;
  }

  /** A fault in an item is the whole stream's too, so that a reader that skips the item still learns of it. */
  async #leaveItem(reason: unknown): Promise<void> {
    this.#current?.body.fail(reason);
    await this.#current?.written;
    this.#current = undefined;
  }

  async #start(item: OpenedItem): Promise<StreamedItem> {
    const { key, name } = item;
    // An item is identified by its first MiB, so that much is decoded before it is handed over.
    const body = new PulledStream(HEAD_SIZE + 1, (reason) => this.#isOnlyItem && this.source.cancel(reason));
    const head = new ByteCollector();
    const write = (chunk: Uint8Array): void => {
      head.add(chunk.subarray(0, HEAD_SIZE - head.length));
      body.write(chunk);
    };
    // Writing starts a tick later, after `#current` is set, because the input is paced by the current body.
    const written = Promise.resolve()
      .then(() => item.write({ write, note: this.note }, this.itemSettings))
      .then(
        (report) => {
          this.#current = undefined;
          body.close();
          return report;
        },
        async (error) => {
          if (body.isStopped) return undefined;
          body.fail(error);
          await this.source.cancel(error);
          throw error;
        },
      );
    this.#current = { body, written };
    const report = await Promise.race([written, body.whenFull]);
    const { fileName, mediaType } = await (report ? report.identify() : this.#identify(item, head.view()));
    const declared = report && report.layers.length > 0 ? undefined : item.declaredType;
    return { key, name, fileName, mediaType: declared ?? mediaType, body: body.readable };
  }

  async #identify({ key, name }: OpenedItem, head: Uint8Array): Promise<ItemIdentity> {
    const clues = { key, name, sourceName: this.source.name, isOnlyItem: this.#isOnlyItem };
    const { identify } = await import('../identify/identify.js');
    const identity = await identify(head, { name: knownName(clues, false), isWhole: false });
    return { ...identity, fileName: decodedFileName(clues, identity, false) };
  }
}

/**
 * `unpack` for any size: a stream of items, each with a stream of its bytes. Plain Base64, a data URI, a mail and
 * any Blob take constant memory; another envelope in a stream is held, up to `maxSize`, until its end shows its items.
 * A fault errors the item's body and the stream of items, after the bytes before it may have been given.
 *
 * @throws {TypeError} at once, for a wrong option.
 */
export function unpackStream(
  input: Streamable,
  options: UnpackStreamOptions = {},
): ReadableStream<StreamedItem> {
  const note = noteSinkOf(options);
  const settings = openSettingsOf(options);
  checkOpenSettings(settings);
  checkBoolean(options.deep, 'deep');
  const itemSettings = { peel: options.deep ? Infinity : 0, maxSize: options.maxSize };
  let items: ReadableStreamDefaultController<StreamedItem>;
  const source = streamSourceOf(input, options.signal, (reason) => {
    items.error(reason);
    void unpacker.cancel(reason);
  });
  const unpacker: Unpacker = new Unpacker(source, settings, itemSettings, note);
  return new ReadableStream(
    {
      start(controller) {
        items = controller;
      },
      async pull(controller) {
        try {
          const item = await unpacker.next();
          if (item) return controller.enqueue(item);
          await unpacker.cancel(undefined);
          controller.close();
        } catch (error) {
          await unpacker.cancel(error);
          throw error;
        }
      },
      cancel: (reason) => unpacker.cancel(reason),
    },
    // Asking for an item ends the one before it, so none may be asked for ahead of the reader.
    { highWaterMark: 0 },
  );
}
