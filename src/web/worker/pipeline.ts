import { pipelineFileName, runPipeline } from '../../jobs/obfuscate/pipeline-job.js';
import type { Source } from '../../jobs/types.js';
import type { PipelineTask, Result } from '../protocol.js';
import { identifySample, previewOfBytes, previewOfStart, sampleOf } from './previews.js';
import type { Run } from './run.js';

export async function runSteps(
  source: Source,
  { settings }: PipelineTask,
  run: Run,
  isShown: boolean,
): Promise<Result> {
  const output = run.capture(isShown ? previewOfStart : undefined);
  const { inputBytes, sizes, wasAlreadyJson } = await runPipeline(source, settings, output);
  if (wasAlreadyJson)
    output.note({ code: 'selection', message: 'this is plain JSON already, so nothing was undone' });
  const bytes = await output.blob.finish();
  const sample = await sampleOf(bytes);
  const preview = await previewOfBytes(sample, await identifySample(sample), {
    whole: bytes,
    wantsHex: run.wantsHex,
  });
  return {
    ...{ bytes, inputBytes },
    fileName: pipelineFileName(source.name, settings.undo),
    // Obfuscated text is for copying, and has no other view worth a switch.
    preview: !settings.undo && preview.text ? { text: preview.text } : preview,
    notes: run.notes.list(),
    stepSizes: sizes,
  };
}
