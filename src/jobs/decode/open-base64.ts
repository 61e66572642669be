import { type Resemblance, resembledCodec, SAMPLE_LENGTH } from '../../codecs/resemblance.js';
import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import type { Note, NoteSink } from '../../core/notes.js';
import { readBom, utf16ByFirstCharacter } from '../../text/unicode-forms.js';
import type { Source } from '../types.js';
import { openValue } from './open-value.js';
import type { Opened, OpenedItem, OpenSettings } from './types.js';

/** Room for a sample in UTF-16, after its BOM. */
const SAMPLE_SIZE = 2 * SAMPLE_LENGTH + 2;

/** The codec that the start of an input looks like, unless the user has said that it is Base64. */
export function resemblanceOf(start: Uint8Array, { codec }: OpenSettings): Resemblance | undefined {
  if (codec !== undefined) return undefined;
  const charset = readBom(start)?.charset ?? utf16ByFirstCharacter(start);
  return resembledCodec(new TextDecoder(charset?.name).decode(start.subarray(0, SAMPLE_SIZE)));
}

const adviceOn = ({ codec, title }: Resemblance): string =>
  `looks like ${codec === 'hex' ? codec : title}, which --codec ${codec} reads`;

export function resemblanceNote(resemblance: Resemblance): Note {
  return { code: 'caution', message: `this was read as Base64, but it ${adviceOn(resemblance)}` };
}

function withAdvice(error: unknown, resemblance: Resemblance | undefined): unknown {
  if (!resemblance || !(error instanceof SextetError) || error.code === 'too-large') return error;
  const { codec, title } = resemblance;
  return Object.assign(error, {
    hint: `this ${adviceOn(resemblance)}${error.choices && error.hint ? `; otherwise ${error.hint}` : ''}`,
    choices: [{ label: `Read as ${title}`, options: { codec } }, ...(error.choices ?? [])],
  });
}

/** `openValue`, with a note or a hint where the input looks like another codec. */
export async function openBase64(source: Source, settings: OpenSettings, note: NoteSink): Promise<Opened> {
  const start = new ByteCollector();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.chunks) {
      start.add(chunk.subarray(0, SAMPLE_SIZE - start.length));
      yield chunk;
    }
  }
  const opened = await openValue({ ...source, chunks: chunks() }, settings, note).catch((error) => {
    throw withAdvice(error, resemblanceOf(start.view(), settings));
  });
  const resemblance = resemblanceOf(start.view(), settings);
  if (!resemblance) return opened;
  if (opened.items.length > 1) note(resemblanceNote(resemblance));
  const advised = (item: OpenedItem): OpenedItem => ({
    ...item,
    async write(output, itemSettings) {
      const report = await item.write(output, itemSettings).catch((error) => {
        throw withAdvice(error, resemblance);
      });
      if (opened.items.length === 1) output.note(resemblanceNote(resemblance));
      return report;
    },
  });
  return { ...opened, items: opened.items.map(advised) };
}
