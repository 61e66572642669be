import assert from 'node:assert/strict';
import type { NoteSink } from '../src/core/notes.js';
import { type FoundValue, find, replace } from '../src/find.js';
import { DOCUMENTS, newValueOf, oldValueOf, sampleOf } from '../test/support/documents.js';
import { refusalOf } from './outcome.js';
import type { Random } from './random.js';

const TOKENS = ['"', "'", '\n', '\r\n', ' ', '=', '\\', '%2B', '#', ': ', '&', ',', '-----', 'aGk='];

async function valuesIn(input: Uint8Array, onNote?: NoteSink): Promise<FoundValue[]> {
  const values: FoundValue[] = [];
  for await (const value of find(input, { onNote })) values.push(value);
  return values;
}

/** Sets one of the values that `find` lists in a damaged document. */
export async function fuzzSet(random: Random): Promise<void> {
  const { before, after, spell } = sampleOf(random.pick(Object.keys(DOCUMENTS)), random);
  const input = random.mutate(Buffer.from(before + spell(oldValueOf(random)) + after), TOKENS);
  let hasCloseCall = false;
  const onNote: NoteSink = ({ message }) => {
    hasCloseCall ||= message.includes('close call');
  };
  const values = await valuesIn(input, onNote).catch((error) => refusalOf(error) && []);
  if (values.length === 0) return;
  const old = random.pick(values);
  const data = newValueOf(random);
  const { bytes: result, error } = await replace(input, old.key, data).then(
    (bytes) => ({ bytes: Buffer.from(bytes), error: undefined }),
    refusalOf,
  );
  // Damage can leave two fair readings. That may stop a change only if `find` has said so.
  if (!result)
    return assert.ok(
      error.code === 'refused' || (error.code === 'ambiguous' && hasCloseCall),
      `a listed value was not taken: ${error.message}`,
    );
  const end = old.end + result.length - input.length;
  assert.deepEqual(result.subarray(0, old.start), input.subarray(0, old.start));
  assert.deepEqual(result.subarray(end), input.subarray(old.end));
  // A short input is searched more closely, so its list may differ from a long one's.
  if (input.length > 4096 !== result.length > 4096) return;
  const now = await valuesIn(result);
  const isOther = (value: FoundValue): boolean => value.end <= old.start || value.start >= end;
  assert.deepEqual(
    now.filter(isOther).map(({ sha256 }) => sha256),
    values.filter((value) => value !== old).map(({ sha256 }) => sha256),
  );
  for (const value of now.filter((found) => !isOther(found)))
    assert.deepEqual(Buffer.from(await value.bytes()), data);
}
