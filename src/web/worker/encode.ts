import { HEAD_SIZE } from '../../core/limits.js';
import { encodedFileName, encodeSources } from '../../jobs/encode/encode-job.js';
import type { Source } from '../../jobs/types.js';
import { utf8 } from '../../text/utf8.js';
import { nextLayer } from '../../values/layers.js';
import type { EncodeTask, Input, Result } from '../protocol.js';
import { previewOfEncoded, sampleOf } from './previews.js';
import type { Run } from './run.js';
import { editableText, jsonView, type Sample, textOf } from './text-views.js';

/** A guess to offer the user, never to act on. */
async function resemblanceOf(input: Input): Promise<Result['resembles']> {
  if (typeof input !== 'string' && input.length > 1) return undefined;
  const sample: Sample =
    typeof input === 'string'
      ? { bytes: utf8(input.slice(0, HEAD_SIZE)), isWhole: input.length <= HEAD_SIZE }
      : await sampleOf(input[0], HEAD_SIZE);
  if (jsonView(textOf(sample) ?? '', sample.isWhole)) return 'json';
  return (await nextLayer(sample.bytes, sample.isWhole))?.startsWith('base64') ? 'base64' : undefined;
}

/** `input` is given when the result is to be shown, and not only archived. */
export async function encode(
  sources: Source[],
  { settings }: EncodeTask,
  run: Run,
  input?: Input,
): Promise<Result> {
  const output = run.capture(input ? (bytes) => previewOfEncoded({ bytes, isWhole: false }) : undefined);
  const { inputBytes, encodedBytes, outputCharacters, padding } = await encodeSources(
    sources,
    settings,
    output,
  );
  const bytes = await output.blob.finish();
  const sample = await sampleOf(bytes);
  const isJson = settings.json || settings.relaxed;
  return {
    ...{ bytes, inputBytes, outputCharacters, padding },
    fileName: encodedFileName(sources[0].name, settings),
    preview: previewOfEncoded(sample),
    editable: editableText(sample),
    notes: run.notes.list(),
    savedByMinifying: isJson ? inputBytes - encodedBytes : undefined,
    resembles: input && !isJson ? await resemblanceOf(input) : undefined,
  };
}
