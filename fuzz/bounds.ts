import { readFileSync } from 'node:fs';
import { unpack } from '../src/envelope.js';
import { find } from '../src/find.js';

// The cases of test/values/bounds.txt. Each paragraph is a title, and an input as a JSON string with its values
// between ⟦ and ⟧. A value that is a close call ends in ?⟧. A third line may say what `decode` gives: the size of
// each item, or `refused`.

export interface BoundsCase {
  readonly title: string;
  readonly marked: string;
  readonly decoded?: string;
}

export function readBoundsCases(): BoundsCase[] {
  return readFileSync('test/values/bounds.txt', 'utf8')
    .trim()
    .split('\n\n')
    .map((paragraph) => {
      const [title, input, decoded] = paragraph.split('\n');
      return { title, marked: JSON.parse(input), decoded };
    });
}

const unmarked = (marked: string): string => marked.replace(/⟦|\??⟧/g, '');

/** The input with the values that `find` lists marked as in a case. */
export async function markedByFind(marked: string): Promise<string> {
  const input = Buffer.from(unmarked(marked));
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

/** The case as Sextet reads it, which equals the case if all is well. */
export async function resultOf({ title, marked, decoded }: BoundsCase): Promise<BoundsCase> {
  const sizes = (): Promise<string> =>
    unpack(unmarked(marked)).then(
      ({ items }) => items.map(({ bytes }) => bytes.length).join(' '),
      () => 'refused',
    );
  return { title, marked: await markedByFind(marked), decoded: decoded && (await sizes()) };
}
