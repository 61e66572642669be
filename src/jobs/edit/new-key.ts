import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { type Addition, additionOf } from '../../formats/changing.js';
import { isUtf8Text } from '../../identify/text.js';
import type { Stored } from './bytes.js';
import { headOf } from './doubts.js';
import { overlaps } from './ledger.js';
import type { Revision } from './revision.js';
import { spliced, spliceOf } from './splice.js';
import { changedText } from './value-change.js';

export async function additionTo(revision: Revision, pick: string, value: Stored): Promise<Addition> {
  const { head, isWhole } = await headOf(value);
  const isText = isUtf8Text(head, isWhole);
  return revision.ask((host) => additionOf(host, pick, isText, revision.settings.force));
}

/** Adds the key with a stand-in, and then sets that as any other value is set and proved. */
export async function addKey(revision: Revision, pick: string, value: Stored, note: NoteSink): Promise<void> {
  const { change } = await additionTo(revision, pick, value);
  const unread = new SextetError(
    'refused',
    `the key ${quoted(pick)} was not added, because it would not read back`,
    {
      hint: 'look for an unclosed quote or bracket before it',
    },
  );
  if (!change) throw unread;
  revision.text = spliced(revision.text, [spliceOf(change)]);
  const place = { start: change.start, end: change.start + change.text.length };
  const target = await revision.open(pick, note, place).catch((error) => {
    throw error instanceof SextetError ? unread : error;
  });
  if (!overlaps(target.site, place)) throw unread;
  revision.text = (await changedText(target, value, note)) ?? revision.text;
}
