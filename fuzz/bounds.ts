import { readFileSync } from 'node:fs';
import { find } from '../src/find.js';

// The cases of test/values/bounds.txt. Each paragraph is a title, and an input as a JSON string with its values
// between ⟦ and ⟧. A value that is a close call ends in ?⟧.

export interface BoundsCase {
  readonly title: string;
  readonly marked: string;
}

export function readBoundsCases(): BoundsCase[] {
  return readFileSync('test/values/bounds.txt', 'utf8')
    .trim()
    .split('\n\n')
    .map((paragraph) => {
      const [title, input] = paragraph.split('\n');
      return { title, marked: JSON.parse(input) };
    });
}

/** The input with the values that `find` lists marked as in a case. */
export async function markedByFind(marked: string): Promise<string> {
  const input = Buffer.from(marked.replace(/⟦|\??⟧/g, ''));
  let [result, done, isCloseCall] = ['', 0, false];
  const onNote = ({ message }: { message: string }): void => {
    isCloseCall ||= message.includes('close call');
  };
  for await (const { start, end } of find(input, { onNote })) {
    result += `${input.subarray(done, start)}⟦${input.subarray(start, end)}${isCloseCall ? '?' : ''}⟧`;
    [done, isCloseCall] = [end, false];
  }
  return result + input.subarray(done);
}
