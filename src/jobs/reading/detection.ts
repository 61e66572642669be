import { SextetError } from '../../core/errors.js';
import type { Note } from '../../core/notes.js';
import { detectFormat, isFreeText } from '../../formats/list.js';
import { type Opening, readClosing, readOpening } from '../../formats/paste/enclosure.js';
import { raw } from '../../formats/paste/raw.js';
import type { Head } from '../../formats/scan.js';
import type { Format } from '../../formats/types.js';
import { nextIndex } from '../../text/byte-string.js';

/** An input's format, and the quotes or fence around it. */
export interface Detected {
  readonly format: Format;
  readonly head: Head;
  readonly enclosures: Opening['enclosures'];
  /** They say what was removed from the ends of a whole input. */
  readonly notes: readonly Note[];
  /** Quotes or a fence open a value, and do not close. */
  readonly fault?: SextetError;
}

export interface DetectionSettings {
  readonly named?: Format;
  readonly strict?: boolean;
  readonly name?: string;
}

/** `text` is a byte string: the input, or unless `isWhole` its start. */
export function detect(text: string, isWhole: boolean, { named, strict, name }: DetectionSettings): Detected {
  // The opening quote or fence is blanked, not cut off, so that offsets stay those of the input.
  const within = (contentStart: number, end: number): Pick<Detected, 'format' | 'head'> => {
    const blanked =
      contentStart === 0
        ? text.slice(0, end)
        : text.slice(0, contentStart).replace(/[^\r\n]/g, ' ') + text.slice(contentStart, end);
    const head = {
      text: blanked,
      start: nextIndex(/[^ \t\n\f\r]/g, blanked, contentStart),
      contentStart,
      isWhole,
      name,
    };
    // Strict input is Base64 alone, unless the user says what is around it.
    return { head, format: named ?? (strict ? raw : detectFormat(head)) };
  };
  const bare = (): Detected => ({ ...within(0, text.length), enclosures: [], notes: [] });
  if (strict) return bare();
  const { start, enclosures } = readOpening(text);
  const contentStart = enclosures.length > 0 ? start : 0;
  const notes: Note[] = [];
  let end = text.length;
  try {
    if (isWhole)
      end = Math.max(
        contentStart,
        readClosing(text, 0, enclosures, (note) => notes.push(note)),
      );
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    // Other text may start with a quote too.
    return { ...bare(), fault: within(contentStart, end).format.reader.open ? error : undefined };
  }
  const inner = within(contentStart, end);
  // Text may also start with one string and end with another.
  const hasMore =
    enclosures.length > 0 &&
    enclosures[enclosures.length - 1].closers.some((closer) => inner.head.text.includes(closer));
  const isAround = !isFreeText(inner.format) || !!named || !hasMore;
  return isAround ? { ...inner, enclosures, notes } : bare();
}
