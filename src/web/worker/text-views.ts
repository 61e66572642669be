import { ByteCollector } from '../../core/bytes.js';
import { chain } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import { JsonPrettifier } from '../../json/prettifier.js';
import { createJsonReader } from '../../json/reader.js';
import { loadKernel } from '../../kernel/load.js';
import { utf8 } from '../../text/utf8.js';
import { MOST_COPIED, type TextView } from '../protocol.js';
import { MOST_SHOWN, shownStartOf } from '../text-area.js';

/** Indents can make JSON a thousand times longer, so it is laid out this much at a time. */
const JSON_STEP = 4 * KIB;

/** All of some bytes, or their start. */
export interface Sample {
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
}

/** Absent if the bytes are not text in that charset. A last character may be cut short by the sample. */
export function textOf({ bytes, isWhole }: Sample, charset = 'utf-8'): string | undefined {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes, { stream: !isWhole });
  } catch {
    return undefined;
  }
}

export function textView(text: string, isWhole: boolean): TextView {
  const shown = shownStartOf(text);
  return { shown, isCut: !isWhole || shown.length < text.length, whole: isWhole ? text : undefined };
}

/** Absent unless the text is an object or an array, as far as it is read. */
export function jsonView(text: string, isWhole: boolean): TextView | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const json = utf8(text);
  const coder = chain(createJsonReader({}, loadKernel()), new JsonPrettifier());
  const pretty = new ByteCollector();
  const hasRoom = (): boolean => pretty.length <= (isWhole ? MOST_COPIED : MOST_SHOWN);
  try {
    for (let at = 0; at < json.length && hasRoom(); at += JSON_STEP)
      coder.push(json.subarray(at, at + JSON_STEP), pretty.add);
    if (isWhole && hasRoom()) coder.finish(pretty.add);
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
  const isAll = isWhole && hasRoom();
  return textView(textOf({ bytes: pretty.view(), isWhole: isAll }) ?? '', isAll);
}

/** The bytes as a string, if they would come out of a text area the same. One turns CR into LF. */
export function editableText({ bytes, isWhole }: Sample): string | undefined {
  const text = isWhole && bytes.length <= MOST_SHOWN ? textOf({ bytes, isWhole }) : undefined;
  const hasLostBom = text !== undefined && utf8(text).length !== bytes.length;
  return hasLostBom || /[^\P{Cc}\t\n]/u.test(text ?? '') ? undefined : text;
}
