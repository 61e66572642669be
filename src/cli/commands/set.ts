import { setValues } from '../../jobs/edit/set-job.js';
import { everyValue, type Flags, type Invocation, maxSizeOf, refuseTogether } from '../arguments.js';
import { wrongUsage } from '../failure.js';
import { isRepeated, onlyTheLast } from '../flag-checks.js';
import { isTerminal, STDIN } from '../io/descriptor.js';
import { type Input, openFile, textInput } from '../io/input.js';
import { tryStat } from '../io/paths.js';
import { say } from '../messages.js';
import { type Job, runJob } from '../runner.js';
import { keysIn } from './keys.js';

/** A `--pick` with its `--value` or `--value-file`. */
type Pair = Pick<Flags, 'pick' | 'value' | 'value-file'>;

const IN_PAIRS =
  'several values are set in pairs: --pick user --value ada --pick password --value-file pw.txt';

/** The nth `--pick` goes with the nth value. Where there is only one key or one value, the last of each counts. */
function pairsOf(flags: Flags): Pair[] {
  const picks = everyValue(flags, 'pick') ?? [];
  const values = (flags.given ?? []).filter(([name]) => name === 'value' || name === 'value-file');
  if (values.length === 0)
    throw wrongUsage('set needs the new value', 'give --value STRING, or --value-file FILE');
  if (picks.length === 0 && flags.add)
    throw wrongUsage('--add needs the name of the key', 'give it with --pick');
  if (new Set(picks).size <= 1 || values.length === 1) {
    refuseTogether(flags, 'value', 'value-file');
    for (const name of ['pick', 'value', 'value-file'] as const)
      if (isRepeated(flags, name) && !flags.quiet) say(`note: ${onlyTheLast(name)}; ${IN_PAIRS}`);
    return [flags];
  }
  if (values.length !== picks.length)
    throw wrongUsage('each --pick needs one --value or --value-file of its own', IN_PAIRS);
  return values.map(([name, value], index) => ({ pick: picks[index], [name]: value }));
}

function openValue({ value, 'value-file': path = '-' }: Pair, { quiet }: Flags): Input {
  if (value !== undefined) return textInput(value);
  if (path === '-' && isTerminal(STDIN) && !quiet)
    say('note: reading the new value as you type it; Ctrl-D twice ends it without a newline');
  return openFile(path, {}, 'to give the value itself, use --value');
}

function createJob(flags: Flags, pairs: readonly Pair[]): Job {
  const { deep, add, force } = flags;
  const maxSize = maxSizeOf(flags);
  return {
    resultsOf: async ([document]) => [
      async (output) => {
        const inflater = deep && (await import('../node-inflater.js')).NODE_INFLATER;
        const keys = await keysIn(flags);
        const values: Input[] = [];
        try {
          for (const pair of pairs) values.push(openValue(pair, flags));
          const assignments = pairs.map(({ pick }, index) => ({ pick, value: values[index].source }));
          const isChanged = await setValues(
            document,
            assignments,
            { deep, add, force, keys, maxSize, inflater },
            output,
          );
          return { fileName: () => document.name ?? '', isUnchanged: flags['in-place'] && !isChanged };
        } finally {
          for (const value of values) value.close();
        }
      },
    ],
  };
}

/** Returns the exit status. */
export function runSet(invocation: Invocation): Promise<number> {
  const { flags, operands } = invocation;
  const [path = '-'] = operands;
  refuseTogether(flags, 'in-place', 'output');
  if (operands.length > 1) throw wrongUsage('set takes one file', 'the new value goes after --value');
  const pairs = pairsOf(flags);
  if (pairs.some(({ value }) => value?.includes('\ufffd')) && !flags.quiet)
    say(
      'note: --value holds U+FFFD, which may stand for bytes that were not UTF-8; --value-file keeps those',
    );
  const files = [
    flags.text === undefined && path,
    flags.key,
    flags['secret-file'],
    ...pairs.map((pair) => pair['value-file']),
  ];
  if (files.filter((file) => file === '-' || file === '/dev/stdin').length > 1)
    throw wrongUsage('standard input can be read only once', 'name a file for all but one of the inputs');
  if (flags['in-place'] && path === '-') throw wrongUsage('--in-place needs a file');
  if (flags['in-place'] && tryStat(path)?.isFile() === false)
    throw wrongUsage(`--in-place needs a regular file, and ${path} is not one`);
  const output = flags['in-place'] ? path : flags.output;
  return runJob(createJob(flags, pairs), { ...invocation, flags: { ...flags, output } });
}
