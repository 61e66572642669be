import { AcceleratedEncoder } from '../../codecs/base64/accelerated.js';
import { PAD } from '../../codecs/base64/alphabet.js';
import type { Coder, Sink } from '../../core/coder.js';
import { DEFAULT_MAX_SIZE, KIB, overMaxSize } from '../../core/limits.js';
import { OptionError } from '../../core/options.js';
import { checkMediaType } from '../../formats/media-fields.js';
import type { Frame, Part, Writer, WriteSettings } from '../../formats/types.js';
import type { Identity } from '../../identify/identify.js';
import type { Kernel } from '../../kernel/types.js';
import { loadCharset } from '../../text/named-charset.js';
import type { TextInputOptions } from '../../text/text-input.js';
import { utf8 } from '../../text/utf8.js';
import { counting, Feed, type FirstBytes } from '../feed.js';
import type { Output, Source } from '../types.js';
import { resolveEncodeSettings } from './encode-settings.js';
import type { TextWork } from './text-work.js';
import type { EncodeReport, EncodeSettings } from './types.js';

/** Encodes one value after another, and keeps count for the report. */
class ValueEncoder implements Coder {
  encodedBytes = 0;
  padding = 0;

  constructor(
    private readonly encoder: Coder,
    private readonly hasPadding: boolean,
  ) {}

  push(chunk: Uint8Array, emit: Sink): void {
    this.encodedBytes += chunk.length;
    this.encoder.push(chunk, emit);
  }

  finish(emit: Sink): void {
    this.encoder.finish((end) => {
      if (this.hasPadding) for (let at = 0; at < end.length; at++) this.padding += Number(end[at] === PAD);
      emit(end);
    });
  }
}

/** The kernel is imported late: it is larger than the rest of `pack`, and does not speed up less than a KiB. */
async function kernelFor(sources: readonly Source[]): Promise<Kernel | undefined> {
  const isSmall = sources.every(({ size = Infinity }) => size < KIB);
  return isSmall ? undefined : (await import('../../kernel/load.js')).KERNEL;
}

/** What servers and forms state when they do not know the type. */
const GENERIC_TYPE = /^(?:text\/plain\b|[^;]*(?:octet-stream|download|unknown|binary$|urlencoded|\*))/i;

/** Whether a Blob's or a Response's own type says more than the content does. */
function isTelling(stated: string, found: Identity): boolean {
  try {
    checkMediaType(stated);
  } catch {
    // The caller did not write it, so one that is empty or malformed is no error.
    return false;
  }
  // Only its label can name the charset of text that is not Unicode.
  if (GENERIC_TYPE.test(stated))
    return !found.charset && /^text\/.*charset=/i.test(stated) && !found.isCertain;
  // A browser goes by the extension, and so calls TypeScript a video.
  return !(found.charset && /^video\//i.test(stated));
}

/** The given type, the stated one or the one found, with a charset for text that is not known to be ASCII. */
async function mediaTypeOf(
  { head, isWhole }: FirstBytes,
  source: Source,
  settings: WriteSettings,
  work: TextWork | undefined,
): Promise<string> {
  const { identify, typesDisagree } = await import('../../identify/identify.js');
  const found = await identify(head, { name: settings.name ?? source.name, isWhole });
  // Text that is minified or converted is no longer what its source said.
  const stated = work ? '' : (source.type ?? '');
  const given =
    settings.type ?? (isTelling(stated, found) && !typesDisagree(stated, found) ? stated : undefined);
  // Text in a named charset may look like binary.
  const foundType = work?.target && !found.charset ? 'text/plain' : found.mediaType;
  const type = given ?? (work?.isJson && !foundType.endsWith('json') ? 'application/json' : foundType);
  if (work?.target && !/charset=/i.test(type)) return `${type};charset=${work.target.name}`;
  const needsCharset = /^text\//i.test(type) && !/charset=/i.test(type) && !(found.isAscii && isWhole);
  return needsCharset && found.charset ? `${type};charset=${found.charset}` : type;
}

/** All frames are made before anything is written, so that a refusal leaves no partial result. */
async function framesOf(
  inputs: readonly { source: Source; feed: Feed }[],
  writer: Writer,
  settings: WriteSettings,
  work: TextWork | undefined,
  output: Output,
): Promise<Frame[]> {
  const frames: Frame[] = [];
  const earlier: Part[] = [];
  for (const { source, feed } of inputs) {
    if (!writer.frame) break;
    const start = await feed.peek();
    const mediaType = writer.fields.type ? await mediaTypeOf(start, source, settings, work) : '';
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

/** Sources → JSON → charset → codec → envelope. Only an envelope that `combines` takes several sources. */
export async function encodeSources(
  sources: readonly Source[],
  settings: EncodeSettings,
  output: Output,
): Promise<EncodeReport> {
  const { writer, write, codec } = resolveEncodeSettings(settings);
  if (sources.length !== 1 && !(writer.combines && sources.length > 0)) {
    throw new OptionError(
      'as',
      `the envelope ${settings.as ?? 'raw'} holds one input, not ${sources.length}`,
    );
  }
  const { relaxed, maxSize = DEFAULT_MAX_SIZE } = settings;
  const isText = settings.json || relaxed || settings.toCharset !== undefined;
  const work = isText ? await (await import('./text-work.js')).textWorkOf(settings) : undefined;
  const kernel = await kernelFor(sources);
  const charset = await loadCharset(settings.charset);
  const { padding, wrap, lineEnding, upperCase } = settings;
  const encoder = codec
    ? new ValueEncoder(
        (await codec.load()).createEncoder({ padding, wrap, lineEnding, upperCase, kernel }),
        !!codec.hasPadding,
      )
    : new ValueEncoder(new AcceleratedEncoder(write, kernel), true);
  let outputCharacters = 0;
  const emit: Sink = (chunk) => {
    outputCharacters += chunk.length;
    if (chunk.length > 0) output.write(chunk);
  };
  const emitText = (text = ''): void => {
    outputCharacters += [...text].length;
    if (text) output.write(utf8(text));
  };
  const reportOf = (inputBytes: number): EncodeReport => ({
    inputBytes,
    encodedBytes: encoder.encodedBytes,
    outputCharacters,
    padding: encoder.padding,
  });
  const textOptionsOf = ({ fromString }: Source): TextInputOptions => ({
    charset,
    fromString,
    advance: kernel?.advance,
  });

  if (settings.lines) {
    const { encodedLines } = await import('./encode-lines.js');
    const source = counting(sources[0]);
    for await (const batch of encodedLines(
      source.chunks,
      textOptionsOf(source),
      work,
      encoder,
      write.lineEnding,
    ))
      emit(batch);
    return reportOf(source.bytesRead);
  }
  const inputs = sources.map((source) => {
    if (relaxed && (source.size ?? 0) > maxSize) throw overMaxSize('relaxed JSON', maxSize);
    return { source, feed: new Feed(source.chunks, work?.createReader(textOptionsOf(source))) };
  });
  const frames = await framesOf(inputs, writer, write, work, output);
  for (const [index, { feed }] of inputs.entries()) {
    emitText(frames[index]?.before);
    await feed.drain((chunk) => {
      const step = output.encodeLength ?? chunk.length;
      for (let at = 0; at < chunk.length; at += step) encoder.push(chunk.subarray(at, at + step), emit);
    });
    encoder.finish(emit);
    emitText(frames[index]?.after);
  }
  return reportOf(inputs.reduce((sum, { feed }) => sum + feed.bytesRead, 0));
}

/** What to call a file that holds the result: `a.md` gives `a.md.b64`. */
export function encodedFileName(sourceName: string | undefined, settings: EncodeSettings): string {
  const { writer, codec } = resolveEncodeSettings(settings);
  const stem = writer.combines ? settings.name : sourceName;
  return `${stem || 'encoded'}.${(codec ?? writer).extension}`;
}
