import { SextetError } from '../core/errors.js';
import { OptionError } from '../core/options.js';
import { type Excerpt, excerptOf } from '../text/locator.js';
import { utf8 } from '../text/utf8.js';
import { Failure } from './failure.js';
import { isTerminal, STDERR, terminalWidth, writeAll } from './io/descriptor.js';
import { cellWidth, printable, printableLines } from './io/printable.js';
import { NotForTerminal } from './io/terminal-writer.js';
import { brokenAtSpaces } from './wrapping.js';

export function writeStderr(text: string): void {
  try {
    writeAll(STDERR, utf8(text));
  } catch {
    // There is nowhere left to say so; the exit status still tells.
  }
}

let stderrWidth: number | undefined;

/** A terminal would break a long line inside a word. Only a word that is wider, such as a path, is left to it. */
function writeProse(text: string): void {
  stderrWidth ??= isTerminal(STDERR) ? terminalWidth(STDERR) : Infinity;
  const width = stderrWidth;
  const lines = text.split('\n').flatMap((line) => (width < Infinity ? brokenAtSpaces(line, width) : line));
  writeStderr(`${lines.join('\n')}\n`);
}

export function say(message: string): void {
  writeProse(`sextet: ${printable(message)}`);
}

/** Characters shown on each side of a fault: together they fit 80 columns. */
const BEFORE = 48;
const AFTER = 28;

function drawExcerpt(excerpt: Excerpt): string {
  const [before, after] = [excerpt.before, excerpt.after].map((text) => [
    ...printable(text.replaceAll('\t', ' ')),
  ]);
  if (before.length + after.length === 0) return '';
  const left = (before.length > BEFORE ? '…' : '') + before.slice(-BEFORE).join('');
  const right = after.slice(0, AFTER).join('') + (after.length > AFTER ? '…' : '');
  return `${left}${right}\n${' '.repeat(cellWidth(left))}^\n`;
}

/** Tells the user of a failure, and returns the exit status. `label` names the input that was being read. */
export async function reportFailure(thrown: unknown, label?: string): Promise<1 | 2> {
  const error = thrown instanceof NotForTerminal ? await thrown.explain() : thrown;
  if (error instanceof SextetError) {
    const place = [label, ...(error.line ? [error.line, error.column] : [])].filter(Boolean).join(':');
    say(place ? `${place}: ${error.message}` : error.message);
    const excerpt = excerptOf(error);
    if (excerpt) writeStderr(drawExcerpt(excerpt));
  } else if (error instanceof Failure || error instanceof OptionError) say(error.message);
  else say(`unexpected failure: ${error instanceof Error ? error.message : String(error)}`);

  const { hint } = error as { hint?: string };
  if (hint) writeProse(`hint: ${printableLines(hint)}`);
  return error instanceof Failure ? error.exitCode : error instanceof OptionError ? 2 : 1;
}
