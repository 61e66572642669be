import { counted } from '../../core/limits.js';
import { pipelineFileName, runPipeline } from '../../jobs/obfuscate/pipeline-job.js';
import { type Flags, maxSizeOf } from '../arguments.js';
import type { Job } from '../runner.js';

export function createJob(flags: Flags, undo: boolean): Job {
  const steps = flags.steps?.split(',').map((step) => step.trim());
  const settings = { steps, undo, charset: flags.charset, lines: flags.lines, maxSize: maxSizeOf(flags) };
  return {
    nameFor: ({ name }) => pipelineFileName(name, undo),
    resultsOf: async ([source]) => [
      async (output) => {
        const inflater = undo && steps ? (await import('../node-inflater.js')).NODE_INFLATER : undefined;
        const { inputBytes, sizes } = await runPipeline(source, { ...settings, inflater }, output);
        const after = sizes.map(
          ({ step, size }) => `, ${counted(size, 'byte')} after ${undo ? 'undoing ' : ''}${step}`,
        );
        return {
          stats: () => `${counted(inputBytes, 'byte')} in${after.join('')}`,
          fileName: () => pipelineFileName(source.name, undo),
        };
      },
    ],
  };
}
