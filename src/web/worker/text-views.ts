import { ByteCollector } from '../../core/bytes.js';
import { chain } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import { JsonPrettifier } from '../../json/prettifier.js';
import { createJsonReader } from '../../json/reader.js';
import { loadKernel } from '../../kernel/load.js';
import { utf8 } from '../../text/utf8.js';
import { MOST_SHOWN, START_SIZE } from '../limits.js';
import type { TextView } from '../protocol.js';

/** Indents can make JSON a thousand times longer, so it is laid out this much at a time. */
const JSON_STEP = 4 * KIB;

/** All of some bytes, or their start. */
export interface Sample {
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
}

/** Absent if the bytes are not text in that charset. A last character may be cut short by the sample. */
export function sampleText({ bytes, isWhole }: Sample, charset = 'utf-8'): string | undefined {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes, { stream: !isWhole });
  } catch {
    return undefined;
  }
}

export function textView(text: string, isWhole: boolean): TextView {
  return { text: isWhole ? text : text.slice(0, START_SIZE).replace(/\p{Cs}$/u, ''), isCut: !isWhole };
}

/** Absent unless the text is an object or an array, as far as it is read, and can be shown as fully as the text. */
export function jsonView(text: string, isWhole: boolean): TextView | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const json = utf8(text);
  const coder = chain(createJsonReader({}, loadKernel()), new JsonPrettifier());
  const pretty = new ByteCollector();
  const hasRoom = (): boolean => pretty.length <= (isWhole ? MOST_SHOWN : START_SIZE);
  try {
    for (let at = 0; at < json.length && hasRoom(); at += JSON_STEP)
      coder.push(json.subarray(at, at + JSON_STEP), pretty.add);
    if (isWhole && hasRoom()) coder.finish(pretty.add);
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
  if (isWhole && !hasRoom()) return undefined;
  return textView(sampleText({ bytes: pretty.view(), isWhole }) ?? '', isWhole);
}
