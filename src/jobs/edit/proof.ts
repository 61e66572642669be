import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { checkGroupSize, sizeGroupOf } from '../../formats/changing.js';
import { UNLIKELY } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import { OpenedInput } from '../reading/opened-input.js';
import { plainSiteOf } from '../reading/search.js';
import { areEqual, decodedChunks, type Stored, sourceOf } from './bytes.js';
import { entryOf, fingerprintOf, isListed, overlaps, type Stretch } from './ledger.js';
import type { Splice } from './splice.js';
import type { Target } from './target.js';

/** A document with a new value in it. */
export interface Draft {
  readonly text: Stored;
  /** The value's own comes first. */
  readonly splices: readonly Splice[];
  /** Where the new value's text is, inside any quotes that it was given. */
  readonly place: Stretch;
  readonly value: Stored;
}

/** A value that is read as more pieces than this is not read as one. */
const MOST_CANDIDATES = 16;

export function refusal({ label }: Target, reason: string, hint: string): SextetError {
  return new SextetError('refused', `${label} was not changed, because ${reason}`, { hint });
}

export function unlessDamaged(error: unknown): false {
  if (error instanceof SextetError) return false;
  throw error;
}

/** The fingerprint of the places that the other values must have in the draft. */
async function expectedOthers(target: Target, { splices }: Draft): Promise<number> {
  const { site, ledger } = target;
  let sum = 0;
  let atSamePlace = 0;
  await ledger.visit((other) => {
    if (other.start === site.start && other.end === site.end) atSamePlace++;
    if (overlaps(other, site)) return;
    let shift = 0;
    for (const { start, end, text } of splices) if (end <= other.start) shift += text.length - (end - start);
    sum += fingerprintOf({ ...other, start: other.start + shift, end: other.end + shift });
  });
  if (atSamePlace > 1)
    throw refusal(target, 'an alias gives another key the same value', 'write the alias out first');
  return sum;
}

async function sizeOf(input: OpenedInput, sites: readonly Site[]): Promise<number> {
  let size = 0;
  const count = async (site: Site): Promise<void> => {
    for await (const { length } of decodedChunks(input, site)) size += length;
  };
  for (const site of sites) await count(site).catch(unlessDamaged);
  return size;
}

function hintFor(isFoldable: boolean, otherwise: string): string {
  return isFoldable ? 'check how the lines around it are folded' : otherwise;
}

/** Reads the draft as a new document, and gives the sites in the new value's place. Throws if any other has changed. */
export async function reread(
  target: Target,
  draft: Draft,
  isFoldable: boolean,
): Promise<{ input: OpenedInput; candidates: Site[] }> {
  const { site: old, input: first } = target;
  const { text, place } = draft;
  const { pick, maxSize, isPaste } = first.settings;
  // A short input is searched more closely, which must not pass for a change in its values.
  const input = await OpenedInput.open(sourceOf(text, first.source), { pick, maxSize, isPaste });
  const growth = draft.splices[0].text.length - (draft.splices[0].end - draft.splices[0].start);
  const whole = { start: Math.min(old.start, place.start), end: Math.max(old.end + growth, place.end) };
  const group = sizeGroupOf(old);
  const [candidates, inGroup]: Site[][] = [[], []];
  let others = 0;
  let flaw: SextetError | undefined;
  const site = (found: Site): void => {
    if (group !== undefined && sizeGroupOf(found) === group) inGroup.push(found);
    if (!overlaps(found, whole)) others += isListed(found) ? fingerprintOf(entryOf(found)) : 0;
    else if (candidates.length < MOST_CANDIDATES) candidates.push(found);
  };
  const fault = (error: SextetError): void => {
    flaw ??= error;
  };
  for await (const _ of input.scan({ site, fault }, await plainSiteOf(input)));

  if (flaw && !target.isBroken)
    throw refusal(target, `the result could not be read: ${flaw.message}`, 'try a value that fits there');
  if (others !== (await expectedOthers(target, draft)))
    throw refusal(
      target,
      'the new value would change how other values are read',
      hintFor(isFoldable, 'put quotes or a blank line between it and its neighbours'),
    );
  const size = await sizeOf(input, inGroup);
  if (group !== undefined && target.settings.groupSizes) target.settings.groupSizes.set(group, size);
  else checkGroupSize(size);
  return { input, candidates };
}

/**
 * Throws unless the draft holds the new value, and every other as it was. `isFoldable` is for a value that has no
 * quotes and ends with its line.
 */
export async function prove(
  target: Target,
  draft: Draft,
  isFoldable: boolean,
  note: NoteSink,
): Promise<void> {
  const { site: old } = target;
  const { place, value } = draft;
  const { input, candidates } = await reread(target, draft, isFoldable);
  const holdsValue = (found: Site): Promise<boolean> =>
    areEqual(decodedChunks(input, found), value).catch(unlessDamaged);
  for (const found of candidates) if (await holdsValue(found)) return;
  // An empty block has no place of its own: it is found where the space around it ends.
  if (value.length === 0 && candidates.length === 0) return;
  // In free text a short value shows no sign of being Base64. That is no fault, but a wrong reading is.
  const isMisread = candidates.some(
    ({ evidence, key, spelling }) =>
      !spelling.createDecoder && (evidence.basis || (evidence.rank > UNLIKELY && key && key === old.key)),
  );
  if (isMisread || old.spelling.createDecoder || !(await holdsValue({ ...old, ...place })))
    throw refusal(
      target,
      'the new value would not read back from there',
      hintFor(isFoldable, 'nothing marks where it starts or ends; put it in quotes, or on lines of its own'),
    );
  const message = `nothing shows that the new ${target.label} is Base64, so sextet find will not list it`;
  note({ code: 'caution', message });
}
