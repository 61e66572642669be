// What can be read of a value that is cut off or damaged: the part before its fault.

import { Decompress } from 'fflate';
import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import { openInput } from '../../jobs/decode/decode-job.js';
import type { OpenSettings } from '../../jobs/decode/types.js';
import { sourceOf } from '../../jobs/feed.js';
import { findValues } from '../../jobs/find/find-job.js';
import { exactTextOf } from '../exact-text.js';
import { MOST_EDITED, MOST_SHOWN } from '../limits.js';
import type { DecodeTask, Fragment, Payload, Problem } from '../protocol.js';
import { identifySample, previewOfBytes } from './previews.js';
import { readWhole } from './read-blob.js';
import { bytesFrom } from './survey.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** The most characters that a cut can leave of a group and an escape after it, as in `Q%3`. */
const MOST_LEFT_OVER = 3;
const LEFT_OVER = /[\w+/=%\\-]/;

/** A value that stands after this is only the rest of one: a digit, or a full line of digits. */
const EARLIER_DIGITS = /(?:[+/]|[A-Za-z\d+/]{40}(?:\s|\\[rn])+)$/;
const LOOK_BACK = 80;

/** Deflate expands a thousandfold at most, so this much at a time stays near the limit of what is shown. */
const INFLATED_STEP = 4 * KIB;

/** The bytes of the value with which `text` ends. A doubtful one counts only if `isSure`. */
async function lastValueIn(
  text: string,
  settings: OpenSettings,
  isSure: boolean,
): Promise<Bytes | undefined> {
  try {
    if (settings.codec || settings.digits) {
      const { items } = await openInput(sourceOf(text), settings, () => {});
      return await bytesFrom((write) => items[0].write({ write, note() {} }));
    }
    for await (const { start, end, write } of findValues(
      sourceOf(text),
      { all: isSure, skipsNames: true },
      () => {},
    ))
      if (end >= text.length && !EARLIER_DIGITS.test(text.slice(Math.max(0, start - LOOK_BACK), start)))
        return await bytesFrom(write);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
  }
  return undefined;
}

/** A fault is placed where the digits stop, or at the start of what never ends, such as a PEM block. */
async function readable(
  text: string,
  at: number,
  settings: OpenSettings,
  isCut: boolean,
): Promise<Bytes | undefined> {
  const parts = [text.slice(0, at).trimEnd(), ...(isCut ? [text.slice(at + 1).trimEnd()] : [])];
  // What follows an opening that is never closed is the cut value, whatever stands before it.
  const isOpening =
    isCut && /\S/.test(text.slice(at + 1)) && !/[\w+/]$/.test(text.slice(Math.max(0, at - 1), at));
  // A string that is never closed is read best without the document around it.
  const lastString = parts[0].slice(parts[0].lastIndexOf('"') + 1);
  for (const part of new Set([...(isOpening ? parts.toReversed() : parts), lastString])) {
    for (let dropped = 0; dropped <= MOST_LEFT_OVER && dropped < part.length; dropped++) {
      if (dropped > 0 && !LEFT_OVER.test(part[part.length - dropped])) break;
      const bytes = await lastValueIn(part.slice(0, part.length - dropped), settings, isCut);
      if (bytes?.length) return bytes;
    }
  }
  return undefined;
}

async function fragmentFrom(bytes: Bytes, charset?: string): Promise<Fragment> {
  const sample = { bytes, isWhole: true };
  const whole = new Blob([bytes]);
  return {
    size: bytes.length,
    preview: await previewOfBytes(sample, await identifySample(sample), { charset, whole }),
  };
}

async function editableText(input: Payload): Promise<string | undefined> {
  if ('text' in input) return input.text;
  return input[0].size > MOST_EDITED ? undefined : exactTextOf(await readWhole(input[0]))?.text;
}

/** Absent where nothing before the fault is a value. */
export async function fragmentOf(
  input: Payload,
  task: DecodeTask,
  problem: Problem,
): Promise<Fragment | undefined> {
  const { line, column = 1, code, hint = '' } = problem;
  const text = line && code !== 'ambiguous' && code !== 'not-found' && (await editableText(input));
  if (!text) return undefined;
  const isCut = code === 'truncated' || /cut short|shortened/.test(hint);
  const bytes = await readable(text, indexOf(text, line, column), task.settings, isCut);
  return bytes && fragmentFrom(bytes, task.charset);
}

/** An offset may count bytes, but a line and a column mean the same in every form of the text. */
function indexOf(text: string, line: number, column: number): number {
  const lineEnds = /\r\n?|\n/g;
  let index = Number(text.startsWith('\ufeff'));
  for (let passed = 1; passed < line && lineEnds.test(text); passed++) index = lineEnds.lastIndex;
  for (let passed = 1; passed < column; passed++) index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return index;
}

/** What compressed bytes give before they end or go wrong. No checksum vouches for it. */
export async function fragmentInside(packed: Uint8Array, charset?: string): Promise<Fragment | undefined> {
  const inner = new ByteCollector();
  const inflater = new Decompress(inner.add);
  try {
    for (let at = 0; at < packed.length && inner.length < MOST_SHOWN / 2; at += INFLATED_STEP)
      inflater.push(packed.subarray(at, at + INFLATED_STEP));
  } catch {
    // The problem that is shown beside the fragment names this fault.
  }
  return inner.length > 0 ? fragmentFrom(inner.bytes(), charset) : undefined;
}
