import { discard, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { type Charset, readBom, UTF_8 } from '../../text/unicode-forms.js';
import { allOf, collect, type Shelf, type Stored } from './bytes.js';
import { writeAsSaved } from './splice.js';

// Few editors know UTF-16 without a BOM, and line tools know none, so such a value is edited as UTF-8.

export interface Utf16Form {
  readonly charset: Charset;
  readonly hasBom: boolean;
}

async function bomOf(text: Stored): Promise<ReturnType<typeof readBom>> {
  return readBom(await collect(text.slices(0, Math.min(text.length, 3))));
}

/** Writes `value` as UTF-8, less its BOM. Writes nothing, and gives `undefined`, unless it can be put back exactly. */
export async function writeAsUtf8(
  value: Stored,
  charset: Charset,
  write: Sink,
): Promise<Utf16Form | undefined> {
  const hasBom = (await bomOf(value))?.charset === charset;
  const convert = async (emit: Sink): Promise<boolean> => {
    const transcoder = charset.createTranscoder?.();
    if (!transcoder) return false;
    for await (const chunk of value.slices(hasBom ? 2 : 0, value.length)) transcoder.push(chunk, emit);
    transcoder.finish(emit);
    return !transcoder.failed;
  };
  // A second BOM would pass for one that the editor added.
  const hasTwo =
    hasBom && readBom(await collect(value.slices(2, Math.min(value.length, 4))))?.charset === charset;
  return !hasTwo && (await convert(discard)) && (await convert(write)) ? { charset, hasBom } : undefined;
}

async function checkUtf8(copy: Stored): Promise<void> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const check = (chunk?: Uint8Array): void => {
    try {
      decoder.decode(chunk, { stream: !!chunk });
    } catch (cause) {
      throw new SextetError(
        'invalid-text',
        'the edited copy is not UTF-8, so it cannot become UTF-16 again',
        {
          hint: 'save it as UTF-8',
          cause,
        },
      );
    }
  };
  for await (const chunk of allOf(copy)) check(chunk);
  check();
}

/** The edited copy in the old value's form. */
export async function backInUtf16(copy: Stored, form: Utf16Form, shelf: Shelf): Promise<Stored> {
  await checkUtf8(copy);
  // Notepad may add a BOM.
  const skipped = (await bomOf(copy))?.charset === UTF_8 ? 3 : 0;
  const text: Stored = {
    length: copy.length - skipped,
    slices: (start, end) => copy.slices(start + skipped, end + skipped),
  };
  const { stored, add } = shelf.create();
  await writeAsSaved(text, form, add);
  return stored;
}
