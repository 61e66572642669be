import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { checkGroupSize, type Parts, partsIn } from '../../formats/changing.js';
import type { Output, Source } from '../types.js';
import { allOf, collect, type Stored } from './bytes.js';
import { overlaps, type Stretch } from './ledger.js';
import { additionTo, addKey } from './new-key.js';
import { refusal } from './proof.js';
import { Revision } from './revision.js';
import type { SetSettings, Target, TokenPlace } from './target.js';
import { keyWithoutToken, openEncodedToken, resignedText, resignedValue } from './token-change.js';
import { changedText } from './value-change.js';

/** A new value, and the key of the one that it replaces. */
export interface Assignment {
  readonly pick?: string;
  readonly value: Source;
}

/** An assignment whose place has been found. */
interface Step {
  readonly target: Target;
  readonly value: Stored;
  /** For a token, what this and the other assignments to it give. */
  readonly parts?: Parts;
}

async function partsFor(token: TokenPlace, value: Stored, settings: SetSettings): Promise<Parts> {
  const text = await collect(allOf(value), 'the new token', settings.maxSize ?? DEFAULT_MAX_SIZE);
  try {
    return partsIn(text, token.part);
  } catch (error) {
    // Its place is in the value, and would be taken for one in the document.
    if (!(error instanceof SextetError) || error.offset === undefined) throw error;
    throw new SextetError(error.code, `the new token is not JSON: ${error.message}`, { hint: error.hint });
  }
}

function givenTwice(label: string): SextetError {
  return new SextetError('ambiguous', `${label} is given two new values`, { hint: 'pick it once' });
}

/** Adds a step to the others. A token's header and payload become one step, so that it is signed once. */
function addStep(steps: Step[], step: Step): void {
  const placeOf = ({ target }: Step): Stretch => target.token ?? target.site;
  const other = steps.find((earlier) => overlaps(placeOf(earlier), placeOf(step)));
  if (!other) steps.push(step);
  else if (!other.parts || !step.parts || Object.keys(step.parts).some((name) => name in (other.parts ?? {})))
    throw givenTwice(step.target.label);
  else Object.assign(other.parts, step.parts);
}

async function take(revision: Revision, { target, value, parts }: Step, note: NoteSink): Promise<void> {
  const now = revision.isChanged ? await revision.open(target.settings.pick, () => {}, target.site) : target;
  if (now.site.start !== target.site.start || now.site.end !== target.site.end)
    throw refusal(target, 'another change moved it', 'set the values one at a time');
  const text =
    now.token && parts
      ? await resignedText(now, now.token, parts, note)
      : await changedText(now, value, note);
  if (text) revision.text = text;
}

async function assign(
  revision: Revision,
  assignments: readonly Assignment[],
  adds: boolean,
  note: NoteSink,
): Promise<void> {
  const steps: Step[] = [];
  const newKeys = new Map<string, Stored>();
  for (const assignment of assignments) {
    const { pick } = assignment;
    const value = await revision.shelf.keep(assignment.value);
    const { change, existing } = adds && pick !== undefined ? await additionTo(revision, pick, value) : {};
    if (change && pick !== undefined) {
      if (newKeys.has(pick)) throw givenTwice(`the key ${quoted(pick)}`);
      newKeys.set(pick, value);
      continue;
    }
    const target = await revision.open(pick, note, existing);
    addStep(steps, {
      target,
      value,
      parts: target.token && (await partsFor(target.token, value, target.settings)),
    });
  }
  if (revision.settings.keys && !steps.some(({ parts }) => parts)) {
    if (assignments.length > 1 || steps.length === 0) throw keyWithoutToken('no value here is a token');
    const [{ target, value }] = steps;
    const inner = await openEncodedToken(target);
    steps[0] = {
      target,
      value: await resignedValue(inner, await partsFor(inner.token, value, inner.settings), note),
    };
  }
  // From the last to the first, so that no change moves or renumbers a value that is still to come.
  steps.sort((a, b) => b.target.site.start - a.target.site.start);
  for (const step of steps) await take(revision, step, note);
  for (const [pick, value] of newKeys) await addKey(revision, pick, value, note);
}

/**
 * Writes a document with some values replaced, and every other byte as it was. Nothing is written until all of them
 * have been read back. With `add`, a key that is not there is added. Returns whether anything changed.
 */
export async function setValues(
  document: Source,
  assignments: readonly Assignment[],
  settings: Omit<SetSettings, 'pick'> & { readonly add?: boolean },
  output: Output,
): Promise<boolean> {
  const groupSizes = new Map<string, number>();
  const revision = new Revision(document, { ...settings, groupSizes });
  try {
    // A refusal needs no notes, and each reading of the document repeats those on the document itself.
    const notes = new Map<string, Note>();
    await assign(revision, assignments, !!settings.add, (note) => void notes.set(note.message, note));
    for (const size of groupSizes.values()) checkGroupSize(size);
    for (const note of notes.values()) output.note(note);
    await revision.writeTo(output.write);
    return revision.isChanged;
  } finally {
    revision.close();
  }
}

/** The same for one value. */
export function setValue(
  document: Source,
  value: Source,
  settings: SetSettings & { readonly add?: boolean },
  output: Output,
): Promise<boolean> {
  return setValues(document, [{ pick: settings.pick, value }], settings, output);
}
