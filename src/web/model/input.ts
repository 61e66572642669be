import { counted, exactSize } from '../../core/limits.js';
import { blobOf, type ExactText } from '../exact-text.js';
import { MOST_EDITED } from '../limits.js';
import type { Measure, Payload } from '../protocol.js';
import { type Draft, draftOf, exactOf } from './draft.js';

/** Text in the editor, or at least one file. A paste that is too long to edit is a file with no name. */
export type Input = Draft | readonly File[];

export function isDraft(input: Input): input is Draft {
  return 'editor' in input;
}

export function isEmpty(input: Input): boolean {
  return isDraft(input) && input.editor.doc.length === 0 && !input.hasBom && !input.name;
}

export function inputOf(given: string | ExactText): Input {
  const exact: ExactText = typeof given === 'string' ? { text: given, charset: 'utf-8' } : given;
  // A file would turn half a surrogate pair into U+FFFD, where the job should refuse it.
  const isHeld = exact.text.length > MOST_EDITED && !/\p{Cs}/u.test(exact.text);
  return isHeld ? [new File([blobOf(exact)], exact.name ?? '')] : draftOf(exact);
}

/** The same for an input and all its edits. */
export function subjectOf(input: Input): object {
  return isDraft(input) ? input.origin : input[0];
}

export function namesOf(input: Input): string[] {
  return (isDraft(input) ? [input] : input).flatMap(({ name }) => name || []);
}

export function payloadOf(input: Input): Payload {
  return isDraft(input) ? exactOf(input) : input;
}

export function countsOf(input: Input, measure?: Measure): string[] {
  if (isDraft(input))
    return measure ? [counted(measure.characters, 'character'), exactSize(measure.bytes)] : [];
  const size = exactSize(input.reduce((sum, file) => sum + file.size, 0));
  return input.length > 1 ? [counted(input.length, 'file'), size] : [size];
}
