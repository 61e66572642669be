import { PlainLineDecoder } from '../../codecs/base64/plain-lines.js';
import type { ListedCodec } from '../../codecs/list.js';
import { passThrough } from '../../core/coder.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { KERNEL } from '../../kernel/load.js';
import { TextInput } from '../../text/text-input.js';
import { mayHaveAffix } from '../../values/segmenter/whole.js';
import { Feed } from '../feed.js';
import { convertedLines, type LineConverter } from '../lines.js';
import type { Source } from '../types.js';
import { resemblanceNote, resemblanceOf } from './look-alikes.js';
import { openBase64 } from './open-base64.js';
import { asksForSyntax, DigitReader, onlyItem } from './open-digits.js';
import { soleItem } from './picking.js';
import type { ItemSettings, Opened, OpenedItem, OpenSettings } from './types.js';
import { writeItem } from './write-item.js';

const LF = 0x0a;
const NEWLINE = /* @__PURE__ */ Uint8Array.of(LF);

/** Gives the sink for the notes of one line. */
type LineNotes = (number: number) => NoteSink;

/** Bounds the messages that are remembered: those with a count or a place in them may differ on every line. */
const MOST_NOTES = 1000;

/** Passes on each message only for the first line that has it. */
function firstOfEach(note: NoteSink): LineNotes {
  const noted = new Set<string>();
  return (number) =>
    ({ code, message }) => {
      if (!noted.has(message)) note({ code, message: `first on line ${number}: ${message}` });
      if (noted.size < MOST_NOTES) noted.add(message);
    };
}

function isPlain({ peel, pretty, charset }: ItemSettings): boolean {
  return !peel && !pretty && charset === undefined;
}

/** Each line is opened as an input of its own, unless it is plain Base64. */
function base64Lines(settings: OpenSettings, itemSettings: ItemSettings, notesOf: LineNotes): LineConverter {
  const convert: LineConverter['convert'] = async (line, emit, number) => {
    if (line.length === 0) return emit(NEWLINE);
    const note = notesOf(number);
    const opened = await openBase64({ chunks: [line] }, settings, note);
    const item = soleItem(opened, itemSettings);
    await item.write({ write: emit, note }, itemSettings);
    if (!itemSettings.pretty && item !== opened.document) emit(NEWLINE);
  };
  if (!isPlain(itemSettings) || asksForSyntax(settings)) return { convert };
  const decoder = new PlainLineDecoder(settings, mayHaveAffix);
  return {
    convert,
    convertRun(text, start, emit, number) {
      const run = decoder.decode(text, start, emit);
      // A list is in one codec, so only its first line is checked for another.
      const resemblance =
        number === 1 && run.lineCount > 0 && resemblanceOf(text.subarray(start, text.indexOf(LF)), settings);
      if (resemblance) notesOf(number)(resemblanceNote(resemblance));
      return run;
    },
  };
}

function digitLines(reader: DigitReader, itemSettings: ItemSettings, notesOf: LineNotes): LineConverter {
  return {
    convert(line, emit, number) {
      const note = notesOf(number);
      const decoder = reader.createDecoder(note, number);
      if (line.length > 0 && !isPlain(itemSettings)) {
        const written = writeItem(onlyItem(new Feed([line], decoder)), { write: emit, note }, itemSettings);
        return written.then(() => (itemSettings.pretty ? undefined : emit(NEWLINE)));
      }
      decoder.push(line, emit);
      decoder.finish(emit);
      emit(NEWLINE);
    },
  };
}

/** Each line is read as a value of its own; the one item is their bytes, a line each. */
export function openLines(source: Source, codec: ListedCodec | undefined, settings: OpenSettings): Opened {
  const write: OpenedItem['write'] = async (output, itemSettings = {}) => {
    const notesOf = firstOfEach(output.note);
    const reader = codec && new DigitReader(await codec.load(), settings);
    const lines = convertedLines(
      source.chunks,
      new TextInput(passThrough, { fromString: source.fromString, advance: KERNEL.advance }),
      reader ? digitLines(reader, itemSettings, notesOf) : base64Lines(settings, itemSettings, notesOf),
      settings.maxSize ?? DEFAULT_MAX_SIZE,
    );
    const report = await writeItem(onlyItem(new Feed(lines), source.name, codec), output);
    reader?.finish(output.note);
    return report;
  };
  return { envelope: settings.from ?? 'raw', charset: 'utf-8', hasBom: false, items: [{ key: '1', write }] };
}
