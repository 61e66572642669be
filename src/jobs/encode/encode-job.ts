import { AcceleratedEncoder } from '../../codecs/base64/accelerated.js';
import { passThrough, type Sink } from '../../core/coder.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import { OptionError } from '../../core/options.js';
import type { Frame, Part, Writer, WriteSettings } from '../../formats/types.js';
import { createJsonReader, type JsonReaderOptions } from '../../json/reader.js';
import { KERNEL } from '../../kernel/load.js';
import { loadCharset } from '../../text/named-charset.js';
import { utf8 } from '../../text/utf8.js';
import { Feed, type Head } from '../feed.js';
import type { Output, Source } from '../types.js';
import { createLinesEncoder } from './encode-lines.js';
import { resolveEncodeSettings } from './encode-settings.js';
import type { EncodeReport, EncodeSettings } from './types.js';

/** The given type or the one found, with a charset for text that is not known to be ASCII. */
async function mediaTypeOf(
  { head, isWhole }: Head,
  name: string | undefined,
  given: string | undefined,
  isJson: boolean,
): Promise<string> {
  const { identify } = await import('../../identify/identify.js');
  const found = await identify(head, { name, isWhole });
  const type = given ?? (isJson && !found.mediaType.endsWith('json') ? 'application/json' : found.mediaType);
  const needsCharset = /^text\//i.test(type) && !/charset=/i.test(type) && !(found.isAscii && isWhole);
  return needsCharset && found.charset ? `${type};charset=${found.charset}` : type;
}

/** All frames are made before anything is written, so that a refusal leaves no partial result. */
async function framesOf(
  inputs: readonly { source: Source; feed: Feed }[],
  writer: Writer,
  settings: WriteSettings,
  isJson: boolean,
  output: Output,
): Promise<Frame[]> {
  const frames: Frame[] = [];
  const earlier: Part[] = [];
  for (const { source, feed } of inputs) {
    if (!writer.frame) break;
    const start = await feed.peek();
    const mediaType = writer.fields.type
      ? await mediaTypeOf(start, settings.name ?? source.name, settings.type, isJson)
      : '';
    const part = {
      ...start,
      fileName: source.name,
      mediaType,
      isOnly: inputs.length === 1,
      earlier: [...earlier],
    };
    frames.push(writer.frame(part, settings, output.note));
    earlier.push(part);
  }
  return frames;
}

/** Sources → JSON → Base64 → envelope. Only an envelope that `combines` takes several sources. */
export async function encodeSources(
  sources: readonly Source[],
  settings: EncodeSettings,
  output: Output,
): Promise<EncodeReport> {
  const { writer, write } = resolveEncodeSettings(settings);
  if (sources.length !== 1 && !(writer.combines && sources.length > 0)) {
    throw new OptionError(
      'as',
      `the envelope ${settings.as ?? 'raw'} holds one input, not ${sources.length}`,
    );
  }
  const { relaxed, maxSize = DEFAULT_MAX_SIZE } = settings;
  const isJson = !!(settings.json || relaxed);
  const charset = await loadCharset(settings.charset);
  const report = { inputBytes: 0, encodedBytes: 0, outputCharacters: 0, padding: 0 };
  const emit: Sink = (chunk) => {
    report.outputCharacters += chunk.length;
    output.write(chunk);
  };
  const emitText = (text = ''): void => {
    report.outputCharacters += [...text].length;
    if (text) output.write(utf8(text));
  };
  const countValue = (size: number): void => {
    report.encodedBytes += size;
    if (write.padding) report.padding += (3 - (size % 3)) % 3;
  };

  const inputs = sources.map((source) => {
    if (relaxed && !settings.lines && (source.size ?? 0) > maxSize)
      throw overMaxSize('relaxed JSON', maxSize);
    const json: JsonReaderOptions | undefined = isJson
      ? { relaxed, charset, maxSize, fromString: source.fromString }
      : undefined;
    const plain = json ? createJsonReader(json, KERNEL) : passThrough;
    return {
      source,
      feed: new Feed(
        source.chunks,
        settings.lines ? createLinesEncoder(write, json, KERNEL, countValue) : plain,
      ),
    };
  });
  const frames = await framesOf(inputs, writer, write, isJson, output);
  for (const [index, { feed }] of inputs.entries()) {
    if (settings.lines) await feed.drain(emit);
    else {
      const encoder = new AcceleratedEncoder(write, KERNEL);
      let size = 0;
      emitText(frames[index]?.before);
      await feed.drain((chunk) => {
        size += chunk.length;
        encoder.push(chunk, emit);
      });
      encoder.finish(emit);
      emitText(frames[index]?.after);
      countValue(size);
    }
    report.inputBytes += feed.bytesRead;
  }
  return report;
}

/** What to call a file that holds the result: `a.md` gives `a.md.b64`. */
export function encodedFileName(sourceName: string | undefined, settings: EncodeSettings): string {
  const { writer } = resolveEncodeSettings(settings);
  const stem = writer.combines ? settings.name : sourceName;
  return `${stem || 'encoded'}.${writer.extension}`;
}
