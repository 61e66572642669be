import { AcceleratedDecoder } from '../../codecs/base64/accelerated.js';
import { NOT_BASE64, PAD, VALUES } from '../../codecs/base64/alphabet.js';
import { ByteCollector } from '../../core/bytes.js';
import { discard } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { KERNEL } from '../../kernel/load.js';
import { type Line, LineGatherer, LineSplitter, placeInLine } from '../../text/line-splitter.js';
import { TextInput } from '../../text/text-input.js';
import { Feed } from '../feed.js';
import type { Source } from '../types.js';
import { openValue } from './open-value.js';
import { soleItem } from './picking.js';
import type { ItemSettings, Opened, OpenedItem, OpenSettings } from './types.js';
import { writeItem } from './write-item.js';

async function* batchesOf(source: Source, maxSize: number): AsyncGenerator<Line[]> {
  const gatherer = new LineGatherer(maxSize);
  const reader = new TextInput(new LineSplitter(gatherer, true), { fromString: source.fromString });
  for await (const chunk of source.chunks) {
    reader.push(chunk, discard);
    yield gatherer.lines.splice(0);
  }
  reader.finish(discard);
  yield gatherer.lines;
}

const NEWLINE = /* @__PURE__ */ Uint8Array.of(0x0a);

/** Decodes a line that is Base64 and nothing else, without the cost of looking for an envelope. */
function createShortcut({
  strict,
  alphabet,
}: OpenSettings): (text: Uint8Array, output: ByteCollector) => boolean {
  const create = (): AcceleratedDecoder => new AcceleratedDecoder({ strict, alphabet }, KERNEL);
  let decoder = create();
  const { alphabetFlag } = decoder;
  return (text, output) => {
    if (!text.every((byte, index) => VALUES[byte] < NOT_BASE64 || (byte === PAD && index >= text.length - 2)))
      return false;
    const { length } = output;
    try {
      decoder.alphabetFlag = alphabetFlag;
      decoder.push(text, output.add);
      decoder.finish(output.add);
      if (!decoder.hasTrailingBits) return true;
    } catch (error) {
      // The long way round words it.
      if (!(error instanceof SextetError)) throw error;
    }
    output.length = length;
    decoder = create();
    return false;
  };
}

async function* decodedLines(
  source: Source,
  settings: OpenSettings,
  itemSettings: ItemSettings,
  note: NoteSink,
): AsyncGenerator<Uint8Array> {
  const { peel, pretty, charset } = itemSettings;
  const isPlain =
    !peel &&
    !pretty &&
    charset === undefined &&
    settings.pick === undefined &&
    (settings.from ?? 'raw') === 'raw';
  const shortcut = isPlain ? createShortcut(settings) : undefined;
  const noted = new Set<string>();
  const output = new ByteCollector();
  for await (const batch of batchesOf(source, settings.maxSize ?? DEFAULT_MAX_SIZE)) {
    output.length = 0;
    for (const { place, text } of batch) {
      const noteOnce: NoteSink = ({ code, message }) => {
        if (!noted.has(message)) note({ code, message: `first on line ${place.number}: ${message}` });
        noted.add(message);
      };
      const lineStart = output.length;
      let hasOwnNewline = false;
      try {
        if (text.length > 0 && !shortcut?.(text, output)) {
          const opened = await openValue(
            { chunks: [text], fromString: source.fromString },
            settings,
            noteOnce,
          );
          const item = soleItem(opened, itemSettings);
          await item.write({ write: output.add, note: noteOnce }, itemSettings);
          hasOwnNewline = !!pretty || item === opened.document;
        }
      } catch (error) {
        yield output.view().subarray(0, lineStart);
        throw placeInLine(error, place);
      }
      if (!hasOwnNewline) output.add(NEWLINE);
    }
    yield output.view();
  }
}

/** Each line is read as an input of its own; the one item is their bytes, a line each. */
export function openLines(source: Source, settings: OpenSettings): Opened {
  const write: OpenedItem['write'] = (output, itemSettings = {}) => {
    const feed = new Feed(decodedLines(source, settings, itemSettings, output.note));
    return writeItem(
      { key: '1', sourceName: source.name, isOnlyItem: true, feed, facts: () => undefined },
      output,
    );
  };
  return { envelope: settings.from ?? 'raw', charset: 'utf-8', hasBom: false, items: [{ key: '1', write }] };
}
