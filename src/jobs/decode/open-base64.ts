import { ByteCollector } from '../../core/bytes.js';
import type { NoteSink } from '../../core/notes.js';
import type { Source } from '../types.js';
import { resemblanceNote, resemblanceOf, SAMPLE_SIZE, withAdvice } from './look-alikes.js';
import { openValue } from './open-value.js';
import type { Opened, OpenedItem, OpenSettings } from './types.js';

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
