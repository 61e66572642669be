import type { DecodeOptions } from '../codecs/base64/decoder.js';
import type { CodecChoice } from '../codecs/choice.js';
import { ByteCollector } from '../core/bytes.js';
import { type Note, type NoteSink, noteSinkOf } from '../core/notes.js';
import { checkBoolean, checkOption, checkOptionsObject, checkWellFormed } from '../core/options.js';
import type { EnvelopeName } from '../formats/list.js';
import { decodeUtf8 } from '../text/utf8.js';
import { openInput } from './decode/decode-job.js';
import type { OpenSettings } from './decode/types.js';
import { encodeSources } from './encode/encode-job.js';
import type { EncodeSettings } from './encode/types.js';
import { type Inspection, inspectSource } from './inspect/inspect-job.js';
import { bounded, type CallOptions, consume, type Streamable } from './stream-source.js';
import type { Source } from './types.js';

/** One key of a Secret. */
export interface NamedData {
  readonly name: string;
  readonly data: Streamable;
}

export interface PackOptions extends Omit<EncodeSettings, 'as' | 'lines'>, CallOptions {
  /** `raw` by default. */
  readonly as?: Exclude<EnvelopeName, 'jwt'>;
}

export interface InspectOptions extends DecodeOptions, CodecChoice, CallOptions {
  /** Skip all that is no digit, with a note, and look for no envelope. */
  readonly ignoreGarbage?: boolean;
  /** Found from the input by default. */
  readonly from?: EnvelopeName;
  /** Take only the item with this key, name or number; in JSON, a JSON Pointer. */
  readonly pick?: string;
  /** The most that is read whole or decompressed, in bytes; 256 MiB by default. */
  readonly maxSize?: number;
}

export interface UnpackOptions extends InspectOptions {
  /** Also peel nested Base64, gzip, zlib and deflate. */
  readonly deep?: boolean;
}

export interface Item {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** What `pick` takes to choose it. */
  readonly key: string;
  /** As the input gives it, if it does. Not safe as a path: use `fileName`. */
  readonly name?: string;
  /** One safe path segment: the item's own name, or one with an extension that fits the bytes. */
  readonly fileName: string;
  /** As the input declares it; otherwise found from the bytes and the name. */
  readonly mediaType: string;
}

export interface Unpacked {
  readonly envelope: EnvelopeName;
  /** At least one. */
  readonly items: readonly Item[];
  /** Each repair that was made, and anything else worth knowing. */
  readonly notes: readonly Note[];
}

function namedData(part: NamedData | File): NamedData {
  checkOption(typeof part?.name === 'string', 'input', 'a list of Files, or of { name, data }');
  checkWellFormed(part.name, 'name');
  return 'stream' in part ? { name: part.name, data: part } : part;
}

/**
 * Bytes or text as Base64 in an envelope. A File's name and type serve unless the options give others. A Secret also
 * takes a list, for a key each.
 *
 * @throws {TypeError} for an option that the destination would refuse.
 * @throws {SextetError} for data that it would refuse.
 */
export async function pack(
  data: Streamable | readonly (NamedData | File)[],
  options: PackOptions = {},
): Promise<string> {
  const note = noteSinkOf(options);
  const parts = Array.isArray(data) ? data.map(namedData) : undefined;
  return consume(parts?.map((part) => part.data) ?? [data as Streamable], options, async (...given) => {
    const sources = given.map((source, at) => ({
      ...bounded(source, options.maxSize),
      name: (parts?.[at] ?? source).name,
    }));
    const text = new ByteCollector();
    await encodeSources(sources, { ...options, lines: false }, { write: text.add, note });
    return decodeUtf8(text.view());
  });
}

export function openSettingsOf(options: InspectOptions): OpenSettings {
  checkOptionsObject(options);
  const { from, pick, strict, alphabet, maxSize, codec, digits, upperCase, ignoreGarbage } = options;
  return { from, pick, strict, alphabet, maxSize, codec, digits, upperCase, ignoreGarbage };
}

async function unpackSource(source: Source, options: UnpackOptions, onNote: NoteSink): Promise<Unpacked> {
  const notes: Note[] = [];
  const note: NoteSink = (given) => {
    notes.push(given);
    onNote(given);
  };
  const opened = await openInput(bounded(source, options.maxSize), openSettingsOf(options), note);
  const items: Item[] = [];
  const budget = { held: 0 };
  for (const item of opened.items) {
    const bytes = new ByteCollector();
    const report = await item.write(
      { write: bytes.add, note },
      { peel: options.deep ? Infinity : 0, maxSize: options.maxSize, budget },
    );
    const { fileName, mediaType } = await report.identify();
    const declared = report.layers.length > 0 ? undefined : item.declaredType;
    items.push({
      bytes: bytes.bytes(),
      key: item.key,
      name: item.name,
      fileName,
      mediaType: declared ?? mediaType,
    });
  }
  return { envelope: opened.envelope as EnvelopeName, items, notes };
}

/**
 * The bytes inside whatever was pasted. Finds the envelope, and repairs what transport did to it.
 *
 * @throws {SextetError} placed in the input as given; `ambiguous`, with `choices`, if it has two readings.
 */
export async function unpack(input: Streamable, options: UnpackOptions = {}): Promise<Unpacked> {
  const onNote = noteSinkOf(options);
  checkBoolean(options.deep, 'deep');
  return consume([input], options, (source) => unpackSource(source, options, onNote));
}

/** What an input is: its envelope, how its Base64 is written, its layers and what lies under them. */
export async function inspect(input: Streamable, options: InspectOptions = {}): Promise<Inspection> {
  const onNote = noteSinkOf(options);
  const inspection = await consume([input], options, (source) =>
    inspectSource(source, openSettingsOf(options)),
  );
  for (const note of inspection.notes) onNote(note);
  return inspection;
}
