import { noteOn } from '../../jobs/find/notes.js';
import { revealSource } from '../../jobs/find/reveal-job.js';
import { type Invocation, maxSizeOf, pathsOf } from '../arguments.js';
import { ClosedPipe, wrongUsage } from '../failure.js';
import { isTerminal, STDIN } from '../io/descriptor.js';
import { type Destination, openDestination } from '../io/destination.js';
import { openFile, TYPING_NOTE, textInput } from '../io/input.js';
import { reportFailure, say } from '../messages.js';
import { heapKeeper } from '../search/small-heap.js';

/** Returns the exit status. */
export async function runReveal(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  const [path, other] = pathsOf(invocation);
  if (other !== undefined) throw wrongUsage('reveal takes one file', 'sextet find searches many');
  if (flags.output === '') throw wrongUsage('--output needs a path');
  const settings = {
    deep: flags.deep,
    maxSize: maxSizeOf(flags),
    inflater: flags.deep && (await import('../node-inflater.js')).NODE_INFLATER,
    createHasher: flags.hash && (await import('../sha256.js')).createSha256,
  };
  const note = (message: string): void => void (flags.quiet || say(`note: ${message}`));
  if (flags.text === undefined && path === '-' && isTerminal(STDIN)) note(TYPING_NOTE);
  const input =
    flags.text === undefined ? openFile(path, { isLive: true, onRead: heapKeeper() }) : textInput(flags.text);
  let destination: Destination | undefined;
  try {
    destination = openDestination(flags.output ?? '-', {
      inputs: [input],
      isByLine: true,
      showsAnything: true,
      note,
    });
    const { writer } = destination;
    const onPause = input.stats && !input.stats.isFile() ? () => writer.flushLines() : undefined;
    await revealSource(
      input.source,
      { ...settings, onPause, note: (given) => note(noteOn(input.label, given)) },
      (chunk) => writer.write(chunk),
    );
    input.close();
    await destination.commit();
    return 0;
  } catch (error) {
    destination?.discard();
    return error instanceof ClosedPipe ? 0 : await reportFailure(error, input.label);
  } finally {
    input.close();
  }
}
