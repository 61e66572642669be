import { type Resemblance, resembledCodec, SAMPLE_LENGTH } from '../../codecs/resemblance.js';
import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import type { Note } from '../../core/notes.js';
import { byteString } from '../../text/byte-string.js';
import { readBom, utf16ByFirstCharacter } from '../../text/unicode-forms.js';
import { cautionOnLine } from '../../values/segmenter/whole.js';
import type { Site } from '../../values/site.js';
import type { Output } from '../types.js';
import type { ItemReport, ItemSettings, OpenedItem, OpenSettings } from './types.js';

// Notes and hints for digits that were read as Base64, but look like something else.

/** Room for a sample in UTF-16, after its BOM. */
export const SAMPLE_SIZE = 2 * SAMPLE_LENGTH + 2;

/** The codec that the start of an input looks like, unless the user has said that it is Base64. */
export function resemblanceOf(start: Uint8Array, { codec }: OpenSettings): Resemblance | undefined {
  if (codec !== undefined) return undefined;
  const charset = readBom(start)?.charset ?? utf16ByFirstCharacter(start);
  return resembledCodec(new TextDecoder(charset?.name).decode(start.subarray(0, SAMPLE_SIZE)));
}

const adviceOn = ({ codec, title }: Resemblance): string =>
  `looks like ${codec === 'hex' ? codec : title}, which --codec ${codec} reads`;

export function resemblanceNote(resemblance: Resemblance): Note {
  return { code: 'caution', message: `read as Base64, but it ${adviceOn(resemblance)}` };
}

export function withAdvice(error: unknown, resemblance: Resemblance | undefined): unknown {
  if (!resemblance || !(error instanceof SextetError) || error.code === 'too-large') return error;
  const { codec, title } = resemblance;
  return Object.assign(error, {
    hint: `this ${adviceOn(resemblance)}${error.choices && error.hint ? `; otherwise ${error.hint}` : ''}`,
    choices: [{ label: `Read as ${title}`, options: { codec } }, ...(error.choices ?? [])],
  });
}

const hasLooks = ({ format, evidence, spelling }: Site): boolean =>
  !format && evidence.basis !== 'declared' && !spelling.createDecoder && !spelling.joints;

/** A value in a document gets the notes that the same digits would get alone, unless the document declares it. */
export async function writeWithLooks(
  item: OpenedItem,
  settings: OpenSettings,
  output: Output,
  itemSettings?: ItemSettings,
): Promise<ItemReport> {
  if (!item.stored || !hasLooks(item.stored.site)) return item.write(output, itemSettings);
  const { start, end } = item.stored.site;
  const digits = new ByteCollector();
  for await (const chunk of item.stored.input.text.slices(start, Math.min(end, start + SAMPLE_LENGTH)))
    digits.add(chunk);
  const resemblance = resemblanceOf(digits.view(), settings);
  const report = await item.write(output, itemSettings).catch((error) => {
    throw withAdvice(error, resemblance);
  });
  const message = end - start < SAMPLE_LENGTH && cautionOnLine(byteString(digits.view()));
  if (resemblance) output.note(resemblanceNote(resemblance));
  else if (message) output.note({ code: 'caution', message });
  return report;
}
