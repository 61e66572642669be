import { setValue } from '../../jobs/edit/set-job.js';
import { type Flags, type Invocation, maxSizeOf, refuseTogether } from '../arguments.js';
import { wrongUsage } from '../failure.js';
import { isTerminal, STDIN } from '../io/descriptor.js';
import { type Input, openFile, textInput } from '../io/input.js';
import { tryStat } from '../io/paths.js';
import { say } from '../messages.js';
import { type Job, runJob } from '../runner.js';

function openValue({ value, 'value-file': path = '-', quiet }: Flags): Input {
  if (value !== undefined) return textInput(value);
  if (path === '-' && isTerminal(STDIN) && !quiet)
    say('note: reading the new value as you type it; Ctrl-D twice ends it without a newline');
  return openFile(path, {}, 'to give the value itself, use --value');
}

function createJob(flags: Flags): Job {
  const { pick, deep } = flags;
  const maxSize = maxSizeOf(flags);
  return {
    resultsOf: async ([document]) => [
      async (output) => {
        const inflater = deep && (await import('../node-inflater.js')).NODE_INFLATER;
        const value = openValue(flags);
        try {
          const isChanged = await setValue(document, value.source, { pick, deep, maxSize, inflater }, output);
          return { fileName: () => document.name ?? '', isUnchanged: flags['in-place'] && !isChanged };
        } finally {
          value.close();
        }
      },
    ],
  };
}

/** Returns the exit status. */
export function runSet(invocation: Invocation): Promise<number> {
  const { flags, operands } = invocation;
  const [path = '-'] = operands;
  refuseTogether(flags, 'value', 'value-file');
  refuseTogether(flags, 'in-place', 'output');
  if (operands.length > 1) throw wrongUsage('set takes one file', 'the new value goes after --value');
  if (flags.value === undefined && flags['value-file'] === undefined)
    throw wrongUsage('set needs the new value', 'give --value STRING, or --value-file FILE');
  if (flags.value?.includes('\ufffd') && !flags.quiet)
    say(
      'note: --value holds U+FFFD, which may stand for bytes that were not UTF-8; --value-file keeps those',
    );
  if (flags['value-file'] === '-' && path === '-' && flags.text === undefined)
    throw wrongUsage('standard input can be read only once', "name the document's file");
  if (flags['in-place'] && path === '-') throw wrongUsage('--in-place needs a file');
  if (flags['in-place'] && tryStat(path)?.isFile() === false)
    throw wrongUsage(`--in-place needs a regular file, and ${path} is not one`);
  const output = flags['in-place'] ? path : flags.output;
  return runJob(createJob(flags), { ...invocation, flags: { ...flags, output } });
}
