import { ByteCollector } from '../../core/bytes.js';
import { setValue } from '../../jobs/edit/set-job.js';
import { Feed } from '../../jobs/feed.js';
import type { Source } from '../../jobs/types.js';
import { createJsonReader } from '../../json/reader.js';
import { blobOf, exactTextOf } from '../exact-text.js';
import { MOST_EDITED } from '../limits.js';
import type { DecodeTask, ItemList, ListedValue, NewValue, Payload, Result } from '../protocol.js';
import { decode, type Reopen } from './decode.js';
import { glimpseOf, identifySample, previewOfBytes, sampleOf } from './previews.js';
import { problemOf } from './problem.js';
import type { Run } from './run.js';
import { sourceOfFile, sourcesOf } from './sources.js';

async function minified(source: Source): Promise<Blob> {
  const bytes = new ByteCollector();
  await new Feed(source.chunks, createJsonReader({ fromString: source.fromString })).drain(bytes.add);
  return new Blob([bytes.view().slice()]);
}

async function documentOf(bytes: Blob, name = ''): Promise<Payload> {
  const exact =
    bytes.size <= MOST_EDITED ? exactTextOf(new Uint8Array(await bytes.arrayBuffer())) : undefined;
  return exact ? { ...exact, name: name || undefined } : [new File([bytes], name)];
}

/** In the units of a job's offsets. */
function lengthOf(input: Payload): number {
  if (!('text' in input)) return input[0].size;
  return input.text.length * (input.charset === 'utf-8' ? 1 : 2);
}

/** The list as it is after one value has changed. A new search might not find a value that has become short. */
function shifted(list: ItemList, key: string, facts: Partial<ListedValue>, growth: number): ItemList {
  const oldEnd = list.values.find((value) => value.key === key)?.place?.end ?? Infinity;
  const moved = (offset: number): number => (offset >= oldEnd ? offset + growth : offset);
  const values = list.values.map((value) => ({
    ...value,
    ...(value.key === key && facts),
    place: value.place && { start: moved(value.place.start), end: moved(value.place.end) },
  }));
  return { ...list, values };
}

/** Shows a new value, and gives the document that has it in place of the old one. */
export async function change(
  input: Payload,
  reopen: Reopen,
  task: DecodeTask,
  given: NewValue,
  run: Run,
): Promise<Result> {
  const old = await decode(reopen, task, run);
  run.notes.clear();
  const { key, value, isLaidOut } = given;
  let bytes: Blob = 'text' in value ? blobOf(value) : value[0];
  let outcome: Pick<Result, 'document' | 'refusal'>;
  try {
    // A Blob would turn half a surrogate pair into U+FFFD, where this refuses it.
    const [source] = sourcesOf(value);
    if (isLaidOut) bytes = await minified(source);
    const output = run.capture();
    const document = reopen();
    await setValue(document, sourceOfFile(new File([bytes], '')), { pick: key, deep: task.peel > 0 }, output);
    outcome = { document: await documentOf(await output.blob.finish(), document.name) };
  } catch (error) {
    outcome = { refusal: problemOf(error) };
  }
  const sample = await sampleOf(bytes);
  const identity = await identifySample(sample);
  const preview = await previewOfBytes(sample, identity, { whole: bytes, wantsHex: run.wantsHex });
  if (outcome.document) {
    const facts = task.peel > 0 ? {} : { size: bytes.size, glimpse: glimpseOf(sample.bytes, identity) };
    run.list &&= shifted(run.list, key, facts, lengthOf(outcome.document) - lengthOf(input));
    run.measure(outcome.document);
  }
  return {
    ...{ bytes, preview, ...outcome },
    fileName: 'text' in value ? old.fileName : value[0].name || old.fileName,
    notes: run.notes.list(),
    inputBytes: 0,
    trail: old.trail?.with(-1, identity.description),
  };
}
