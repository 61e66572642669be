import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { editManifest } from '../../jobs/edit/edit-job.js';
import { setValue } from '../../jobs/edit/set-job.js';
import { Feed } from '../../jobs/feed.js';
import { HMAC_ALGORITHMS } from '../../jobs/token/algorithms.js';
import { membersOf } from '../../jobs/token/claims.js';
import type { KeyOptions } from '../../jobs/token/types.js';
import type { Output, Source } from '../../jobs/types.js';
import { createJsonReader } from '../../json/reader.js';
import { blobOf, exactTextOf } from '../exact-text.js';
import { MOST_EDITED } from '../limits.js';
import {
  type DecodeTask,
  type ItemList,
  keyOf,
  type ListedValue,
  type NewValue,
  type Payload,
  type Result,
} from '../protocol.js';
import { decode, listAnew, type Reopen, tokenAt } from './decode.js';
import { glimpseOf, identifySample, previewOfBytes, sampleOf } from './previews.js';
import { problemOf } from './problem.js';
import type { Run } from './run.js';
import { sourceOfFile, sourcesOf } from './sources.js';
import { keyOptionsOf, reportOn } from './token.js';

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
  // The changed value may have been either of a pair.
  return { ...list, values, keyMatches: [] };
}

/** Writes the manifest for an edited copy of it, as `sextet edit` does. */
async function setManifest(reopen: Reopen, copy: Source, output: Output): Promise<void> {
  const editing = await editManifest(reopen());
  if (!editing) throw new SextetError('refused', 'this document cannot be edited as a whole');
  try {
    const write = await editing.apply(copy, output.note);
    if (write) return await write(output.write);
    for await (const chunk of reopen().chunks) output.write(chunk);
  } finally {
    editing.close();
  }
}

/** The algorithm that an edited token names, which says whether the key's field holds a secret. */
async function algorithmIn(edited: Blob, key: string | undefined): Promise<string | undefined> {
  const members = membersOf(new Uint8Array(await edited.arrayBuffer())) ?? {};
  const { alg } = key?.endsWith('header') ? members : Object(members.header);
  return typeof alg === 'string' ? alg : undefined;
}

function keysFor(key: string | undefined, algorithm: string | undefined): KeyOptions {
  if (key) return keyOptionsOf(key, algorithm);
  const needed = HMAC_ALGORITHMS.includes(algorithm ?? '') ? 'a secret' : 'a private key';
  throw new SextetError('invalid-key', `give ${needed} under the input, to sign it again`);
}

/** Shows a new value, and gives the document that has it in place of the old one. */
export async function change(
  input: Payload,
  reopen: Reopen,
  task: DecodeTask,
  { item, value, isLaidOut }: NewValue,
  run: Run,
): Promise<Result> {
  const old = await decode(reopen, task, run);
  run.notes.clear();
  const key = keyOf(item);
  let bytes: Blob = 'text' in value ? blobOf(value) : value[0];
  // The old signature says nothing of the edited claims.
  let token: Result['token'] = old.token && { ...old.token, isVerified: undefined };
  let outcome: Pick<Result, 'document' | 'refusal'>;
  try {
    // A Blob would turn half a surrogate pair into U+FFFD, where this refuses it.
    const [source] = sourcesOf(value);
    if (isLaidOut) bytes = await minified(source);
    token &&= { ...token, algorithm: (await algorithmIn(bytes, key)) ?? token.algorithm };
    const output = run.capture();
    const replacement = sourceOfFile(new File([bytes], ''));
    const keys = token && keysFor(task.key, token.algorithm);
    if (key === undefined && !token) await setManifest(reopen, replacement, output);
    else await setValue(reopen(), replacement, { pick: key, deep: task.peel > 0, keys }, output);
    const { name } = 'text' in input ? input : input[0];
    outcome = { document: await documentOf(await output.blob.finish(), name) };
  } catch (error) {
    outcome = { refusal: problemOf(error) };
  }
  const sample = await sampleOf(bytes);
  const identity = await identifySample(sample);
  const preview = await previewOfBytes(sample, identity, { whole: bytes, wantsHex: run.wantsHex });
  const { document } = outcome;
  if (document && (key === undefined || token)) run.list = await listAnew(document, task);
  else if (document && key !== undefined && run.list) {
    const thumbnail = preview.media?.kind === 'image' ? preview.media.blob : undefined;
    const facts = { size: bytes.size, glimpse: await glimpseOf(sample, identity), thumbnail };
    run.list = shifted(run.list, key, task.peel > 0 ? {} : facts, lengthOf(document) - lengthOf(input));
  }
  if (document) run.measure(document);
  const signed = document && token && (await tokenAt(document, task));
  return {
    ...{ bytes, preview, ...outcome },
    token: signed ? await reportOn(signed, task.key) : token,
    fileName: 'text' in value ? old.fileName : value[0].name || old.fileName,
    notes: run.notes.list(),
    inputBytes: 0,
    trail: key === undefined ? old.trail : old.trail?.with(-1, identity.description),
  };
}
