import { alphabetOf, otherCodecOf } from '../../codecs/choice.js';
import type { Codec } from '../../codecs/codec.js';
import { codecNamed, type ListedCodec } from '../../codecs/list.js';
import type { Coder } from '../../core/coder.js';
import type { NoteSink } from '../../core/notes.js';
import { checkBoolean, OptionError } from '../../core/options.js';
import { formatNamed, isPlain } from '../../formats/list.js';
import { KERNEL } from '../../kernel/load.js';
import { TextInput } from '../../text/text-input.js';
import { readBom, UTF_8, utf16ByFirstCharacter } from '../../text/unicode-forms.js';
import { Feed } from '../feed.js';
import type { Source } from '../types.js';
import { GarbageLog } from './garbage.js';
import type { Opened, OpenedItem, OpenSettings } from './types.js';
import { type ItemStream, writeItem } from './write-item.js';

/** Whether the settings name an envelope or a key, so that the input cannot be digits alone. */
export function asksForSyntax({ from, pick }: OpenSettings): boolean {
  return pick !== undefined || (from !== undefined && !isPlain(formatNamed(from)));
}

/** The codec of input that the settings declare to be digits alone, with no envelope to look for. */
export function bareCodecOf(settings: OpenSettings): ListedCodec | undefined {
  const { ignoreGarbage, strict, pick, digits } = settings;
  checkBoolean(ignoreGarbage, 'ignoreGarbage');
  const other = otherCodecOf(settings);
  if (!other && !ignoreGarbage) return undefined;
  if (ignoreGarbage && strict)
    throw new OptionError('ignoreGarbage', '--ignore-garbage and --strict cannot be used together');
  if (asksForSyntax(settings)) {
    const flag = !other ? '--ignore-garbage' : digits ? '--digits' : `--codec ${other.name}`;
    const option = pick === undefined ? 'from' : 'pick';
    throw new OptionError(option, `${flag} reads digits alone, in no envelope`, `leave out --${option}`);
  }
  return other ?? codecNamed(alphabetOf(settings) ?? 'base64');
}

/** Makes the decoders for one input, and gives one note for all the garbage that they skip. */
export class DigitReader {
  readonly #garbage = new GarbageLog();

  constructor(
    private readonly codec: Codec,
    private readonly settings: OpenSettings,
  ) {}

  /** For the value that starts on this line. */
  createDecoder(note: NoteSink, line?: number): Coder {
    const { strict, upperCase, ignoreGarbage } = this.settings;
    const options = { strict, upperCase, note, kernel: KERNEL };
    if (!ignoreGarbage) return this.codec.createDecoder(options);
    return this.#garbage.watch((onGarbage) => this.codec.createDecoder({ ...options, onGarbage }), line);
  }

  finish(note: NoteSink): void {
    this.#garbage.report(note);
  }
}

/** The one item of an input that has no envelope. */
export function onlyItem(feed: Feed, sourceName?: string, codec?: ListedCodec): ItemStream {
  // A file's name is restored by taking off ".b64", so `a.txt.hex` is given as `a.txt.b64`.
  const isOwn = codec && sourceName?.toLowerCase().endsWith(`.${codec.extension}`);
  const asBase64 = isOwn ? sourceName?.replace(/[^.]*$/, 'b64') : sourceName;
  return { key: '1', sourceName: asBase64, isOnlyItem: true, feed, facts: () => undefined };
}

/** Opens input that is all one value of this codec. */
export async function openDigits(
  source: Source,
  listed: ListedCodec,
  settings: OpenSettings,
): Promise<Opened> {
  const codec = await listed.load();
  const input = new Feed(source.chunks);
  const { head, isWhole } = await input.peek();
  const write: OpenedItem['write'] = async (output, itemSettings) => {
    const reader = new DigitReader(codec, settings);
    const { fromString } = source;
    const text = new TextInput(reader.createDecoder(output.note), { fromString, advance: KERNEL.advance });
    const feed = new Feed(isWhole ? [head] : input.replay(), text);
    const report = await writeItem(onlyItem(feed, source.name, listed), output, itemSettings);
    reader.finish(output.note);
    return report;
  };
  const bom = readBom(head);
  const charset = bom?.charset ?? utf16ByFirstCharacter(head) ?? UTF_8;
  return { envelope: 'raw', charset: charset.name, hasBom: !!bom, items: [{ key: '1', write }] };
}
