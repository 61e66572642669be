import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, HEAD_SIZE } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import {
  checkGroupSize,
  checkNotEncrypted,
  dependentChanges,
  isFoldable,
  type OldValue,
  planRewrite,
  type Rewrite,
  sizeGroupOf,
} from '../../formats/changing.js';
import { bytesOf } from '../../text/byte-string.js';
import { putLayersOn } from '../../values/layers.js';
import { allOf, areEqual, collect, decodedChunks, inMemory, type Stored } from './bytes.js';
import { headOf, noteDoubts } from './doubts.js';
import { peelOld, readOld } from './old-value.js';
import { type Draft, prove, unlessDamaged } from './proof.js';
import { spliced, spliceOf } from './splice.js';
import type { Target } from './target.js';

/** Enough of a new value to tell whether it could pass for a number. */
const FIRST_BYTES = 768;

async function draftOf(target: Target, rewrite: Rewrite, value: Stored): Promise<Draft> {
  const { start, end, opening, closing, writer } = rewrite;
  const { stored, add } = target.shelf.create();
  add(bytesOf(opening));
  for await (const chunk of allOf(value)) writer.push(chunk, add);
  writer.finish(add);
  const place = { start: start + opening.length, end: start + stored.length };
  add(bytesOf(closing));
  const others = await dependentChanges(target.host, target.site, rewrite, allOf(value));
  const splices = [{ start, end, text: stored }, ...others.map(spliceOf)];
  return { text: spliced(target.input.text, splices), splices, place, value };
}

/** A value of few lines can look like a list of values, or like words. On one line it cannot. */
async function provenDraft(target: Target, old: OldValue, value: Stored, note: NoteSink): Promise<Draft> {
  const first = await collect(value.slices(0, Math.min(value.length, FIRST_BYTES)));
  const attempt = async (isOneLine: boolean): Promise<Draft> => {
    const draft = await draftOf(target, planRewrite(old, first, isOneLine), value);
    await prove(target, draft, isFoldable(old), note);
    return draft;
  };
  try {
    return await attempt(false);
  } catch (error) {
    const isRefusal = error instanceof SextetError && error.code === 'refused';
    // Some formats insist on their width, but folding is a writer's choice.
    const mustWrap = old.site.spelling.wrap && !isFoldable(old);
    if (!isRefusal || mustWrap || value.length > HEAD_SIZE) throw error;
    const draft = await attempt(true).catch(unlessDamaged);
    if (!draft) throw error;
    const message = 'wrote the new value on one line; wrapped, it would not read as one value';
    note({ code: 'caution', message });
    return draft;
  }
}

/** The document's text with `given` as the target's value, read again and found right; `undefined` if it is no change. */
export async function changedText(
  target: Target,
  given: Stored,
  note: NoteSink,
): Promise<Stored | undefined> {
  const { input, host, site, label, settings } = target;
  const report = await readOld(target);
  const peeled = await peelOld(target, report);
  const isSame = peeled
    ? await areEqual([peeled.bytes], given)
    : report?.outputBytes === given.length && (await areEqual(decodedChunks(input, site), given));
  if (isSame) return undefined;

  const was = peeled
    ? await headOf(inMemory(peeled.bytes))
    : report && { head: report.head, isWhole: report.outputBytes <= HEAD_SIZE };
  const samples = { given: await headOf(given), was };
  if (!settings.force) checkNotEncrypted(host, target.old, label, samples);

  // A refusal needs no notes.
  const notes: Note[] = [];
  const hold: NoteSink = (held) => void notes.push(held);
  let value = given;
  if (peeled) {
    const inner = await collect(allOf(given), 'the layered value', settings.maxSize ?? DEFAULT_MAX_SIZE);
    value = inMemory(await putLayersOn(inner, peeled.layers));
    const names = peeled.layers.map(({ name }) => name).reverse();
    hold({ code: 'layers', message: `put ${names.join(', then ')} back on` });
  }
  if (sizeGroupOf(site) !== undefined) checkGroupSize(value.length);
  const old = { ...target.old, facts: report?.base64, isUnreadable: !report };
  const draft = await provenDraft(target, old, value, hold);
  await noteDoubts(target, draft, samples, hold);
  notes.forEach(note);
  return draft.text;
}
