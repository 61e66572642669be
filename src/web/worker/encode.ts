import { encodedFileName, encodeSources } from '../../jobs/encode/encode-job.js';
import type { Source } from '../../jobs/types.js';
import type { EncodeTask, Payload, Result } from '../protocol.js';
import { previewOfEncoded, sampleOf } from './previews.js';
import { resemblanceOf } from './resemblance.js';
import type { Run } from './run.js';

/** `input` is given when the result is to be shown, and not only archived. */
export async function encode(
  sources: Source[],
  { settings }: EncodeTask,
  run: Run,
  input?: Payload,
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
    notes: run.notes.list(),
    savedByMinifying: isJson ? inputBytes - encodedBytes : undefined,
    resembles: input && !isJson ? await resemblanceOf(input) : undefined,
  };
}
