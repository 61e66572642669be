import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { utf8 } from '../text/utf8.js';
import { type Invocation, parseArguments, wholeNumber } from './arguments.js';
import { createJob as createEncodeJob } from './commands/encode.js';
import { ClosedPipe, Failure, wrongUsage } from './failure.js';
import { isTerminal, STDIN, STDOUT } from './io/descriptor.js';
import { BufferedWriter } from './io/writer.js';
import { reportFailure, say, writeStderr } from './messages.js';
import { runJob } from './runner.js';
import { YIELDS_TO_A_FILE } from './table.js';

/** The built command is in dist/bin. */
const DIST = join(import.meta.dirname, '..');

/** For someone who typed the name alone, and is about to be waited for. */
const BRIEF_USAGE = `Usage: sextet encode FILE     to Base64, as sextet FILE does
       sextet decode FILE     and back, as sextet -d FILE does
       sextet inspect FILE    what some Base64 holds
       sextet --help          the other commands
`;

function print(text: string): 0 {
  const writer = new BufferedWriter(STDOUT, 'standard output');
  writer.write(utf8(text));
  writer.end();
  return 0;
}

async function serve({ flags, operands }: Invocation): Promise<0> {
  if (operands.length > 0) throw wrongUsage('ui takes no file', 'drop files on the page instead');
  const port = wholeNumber('port', flags.port, 65535);
  const { serveUi } = await import('./ui.js');
  await serveUi({ port, open: !flags['no-open'], pageDirectory: DIST, announce: say }).catch(
    (error: Error) => {
      throw new Failure(error.message);
    },
  );
  return 0;
}

/** Each command's code is loaded only when it runs, to keep the start quick. */
async function run(invocation: Invocation): Promise<number> {
  const { command, isShortForm, flags, operands } = invocation;
  if (flags.version)
    return print(`sextet ${JSON.parse(readFileSync(join(DIST, '../package.json'), 'utf8')).version}\n`);
  if (flags.help) {
    const { commandHelp, generalHelp } = await import('./help.js');
    return print(isShortForm ? generalHelp() : commandHelp(command));
  }
  if (process.argv.length === 2 && isTerminal(STDIN)) writeStderr(BRIEF_USAGE);
  switch (command) {
    case 'encode':
      if (flags.as === 'jwt')
        return runJob((await import('./commands/sign.js')).createJob(flags), invocation);
      return runJob(createEncodeJob(flags), invocation);
    case 'decode':
      return runJob((await import('./commands/decode.js')).createJob(flags), invocation);
    case 'inspect':
      return runJob((await import('./commands/inspect.js')).createJob(flags), invocation);
    case 'find':
      return (await import('./commands/find.js')).runFind(invocation);
    case 'reveal':
      return (await import('./commands/reveal.js')).runReveal(invocation);
    case 'set':
      return (await import('./commands/set.js')).runSet(invocation);
    case 'edit':
      return (await import('./commands/edit.js')).runEdit(invocation);
    case 'obfuscate':
    case 'deobfuscate':
      return runJob(
        (await import('./commands/pipeline.js')).createJob(flags, command === 'deobfuscate'),
        invocation,
      );
    case 'ui':
      return serve(invocation);
    case 'lsp':
      if (operands.some((operand) => operand !== '-'))
        throw wrongUsage('lsp takes no file', 'an editor starts it, and sends it the text');
      return (await import('./commands/lsp.js')).runLsp();
    case 'completions':
      return print((await import('./completions.js')).completionScript(operands));
  }
}

/** The name of a newer command, given alone, is a file's name if there is such a file. */
function withFileFirst(argv: readonly string[]): readonly string[] {
  const [word] = argv;
  if (argv.length !== 1 || !YIELDS_TO_A_FILE.includes(word)) return argv;
  if (!existsSync(word) || statSync(word).isDirectory()) return argv;
  say(`note: encoding the file named ${word}; for the command, give it a file, or - for standard input`);
  return ['--', word];
}

async function main(): Promise<void> {
  try {
    process.exitCode = await run(parseArguments(withFileFirst(process.argv.slice(2))));
  } catch (error) {
    process.exitCode = error instanceof ClosedPipe ? 0 : await reportFailure(error);
  }
}

void main();
