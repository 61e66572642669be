import { SextetError } from '../../core/errors.js';
import { formatSize, HEAD_SIZE } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import { byteString } from '../input-text.js';
import type { ReadSettings } from '../types.js';
import type { EscapeKind } from './escapes.js';
import { Repairer, type Spaces, waysWithSpaces } from './repairer.js';

export interface SpaceQuestion {
  /** The value, or its start. */
  readonly sample: Uint8Array;
  readonly isWhole: boolean;
  readonly native?: EscapeKind;
  /** The envelope that would settle it as whitespace; absent for raw Base64. */
  readonly envelope?: string;
}

interface Trial {
  readonly spaces: Spaces;
  readonly size: number;
  readonly lacksPadding: boolean;
}

/** The outcome of one reading, if it is valid. */
function attempt(spaces: Spaces, question: SpaceQuestion, settings: ReadSettings): Trial | undefined {
  const repairer = new Repairer({ spaces, native: question.native }, settings, () => {});
  let size = 0;
  const count = (chunk: Uint8Array): void => {
    size += chunk.length;
  };
  try {
    repairer.push(question.sample, count);
    if (question.isWhole) repairer.finish(count);
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
  return { spaces, size, lacksPadding: repairer.facts.lacksPadding };
}

/** The better valid reading with spaces as `+`. Those at a line's ends count only if the length asks for them. */
function attemptPlus(question: SpaceQuestion, settings: ReadSettings): Trial | undefined {
  const inner = attempt('inner-plus', question, settings);
  if (inner && !inner.lacksPadding) return inner;
  const all = attempt('all-plus', question, settings);
  return all && !all.lacksPadding ? all : inner;
}

function mayHaveSpaces({ sample, isWhole }: SpaceQuestion): boolean {
  return sample.includes(0x20) || (isWhole && sample.includes(0x25));
}

/** For a value from a URL, where a space can only be a lost `+`. */
export function spacesInQuery(question: SpaceQuestion, settings: ReadSettings): Spaces {
  return (mayHaveSpaces(question) && attemptPlus(question, settings)?.spaces) || 'inner-plus';
}

/** Groups of one length, as when lines are joined by spaces. A lone gap shows that only after whole groups. */
function areEvenlySpaced(text: string): boolean {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim().split(/(?: |%20)+/));
  const width = lines.find((groups) => groups.length > 1)?.[0].length ?? 0;
  const gaps = lines.reduce((sum, groups) => sum + groups.length - 1, 0);
  const fits = (group: string, index: number, groups: string[]): boolean =>
    index < groups.length - 1 ? group.length === width : group.length <= width;
  return (gaps > 1 || width % 4 === 0) && lines.every((groups) => groups.every(fits));
}

const LAST_SPACE: Note = {
  code: 'caution',
  message: 'skipped a space at the end; if it was a "+", a byte is missing, and --from query restores it',
};

/** Editors leave spaces at the end too, so this is no ground to refuse. */
function mayEndInPlus(question: SpaceQuestion, settings: ReadSettings): boolean {
  const ending = byteString(question.sample.subarray(-16));
  return (
    /[A-Za-z\d/](?: |%20){1,2}[\r\n]*$/.test(ending) &&
    attempt('all-plus', question, settings)?.lacksPadding === false
  );
}

/** Whether spaces are whitespace or lost `+` signs. Throws if both readings are valid and neither is evident. */
export function judgeSpaces(question: SpaceQuestion, settings: ReadSettings, note: NoteSink): Spaces {
  if (!mayHaveSpaces(question)) return 'unexpected';
  const text = byteString(question.sample.subarray(0, HEAD_SIZE * 4));
  const gap = /[\w+/-](?: +|%20)[\w+/%\\&-]/.exec(text);
  if (!gap && !question.isWhole) return 'unexpected';
  const asWhitespace = attempt('whitespace', question, settings);
  if (asWhitespace && !gap) {
    if (asWhitespace.lacksPadding && mayEndInPlus(question, settings)) note(LAST_SPACE);
    return 'whitespace';
  }
  const asPlus = attemptPlus(question, settings);
  if (!asWhitespace || !asPlus) return asPlus?.spaces ?? 'whitespace';
  if (areEvenlySpaced(text)) return 'whitespace';

  const size = (trial: Trial): string => (question.isWhole ? ` (${formatSize(trial.size)})` : '');

  throw new SextetError(
    'ambiguous',
    `the spaces could be whitespace${size(asWhitespace)} or lost "+" signs${size(asPlus)}`,
    {
      offset: (gap?.index ?? -1) + 1,
      ...waysWithSpaces(question.envelope),
    },
  );
}
