import { createInterface } from 'node:readline';
import { isTerminal, STDERR, STDIN } from '../io/descriptor.js';
import { writeStderr } from '../messages.js';

export function canAsk(): boolean {
  return isTerminal(STDIN) && isTerminal(STDERR);
}

/** Asks until `understand` makes something of the answer. `undefined` at the end of input. */
export async function ask<Answer>(
  question: string,
  understand: (typed: string) => Answer | undefined,
): Promise<Answer | undefined> {
  // The terminal edits the line itself, so Ctrl-C stays a signal.
  const lines = createInterface({ input: process.stdin, terminal: false });
  try {
    writeStderr(question);
    for await (const line of lines) {
      const answer = understand(line.trim());
      if (answer !== undefined) return answer;
      writeStderr(question);
    }
    writeStderr('\n');
    return undefined;
  } finally {
    lines.close();
  }
}

/** Enter means yes. */
export async function confirm(question: string): Promise<boolean> {
  const understand = (typed: string): boolean | undefined =>
    /^(?:y|yes|)$/i.test(typed) ? true : /^no?$/i.test(typed) ? false : undefined;
  return !process.stdin.readableEnded && !!(await ask(`${question} [Y/n] `, understand));
}
