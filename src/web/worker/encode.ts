import { encodedFileName, encodeSources } from '../../jobs/encode/encode-job.js';
import type { Source } from '../../jobs/types.js';
import type { EncodeTask, Result } from '../protocol.js';
import { previewOfEncoded, sampleOf } from './previews.js';
import type { Run } from './run.js';

/** `isShown` is false for a result that is only archived. */
export async function encode(
  sources: Source[],
  { settings }: EncodeTask,
  run: Run,
  isShown: boolean,
): Promise<Result> {
  const output = run.capture(isShown ? (bytes) => previewOfEncoded({ bytes, isWhole: false }) : undefined);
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
  };
}
