import { discard, type Sink } from '../../core/coder.js';
import { counted } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { changedParts, mayBeReadable, partsIn, readableOf, shownParts } from '../../formats/changing.js';
import { byteString, bytesOf } from '../../text/byte-string.js';
import { locateIn } from '../../text/locator.js';
import { readBom, UTF_8, UTF_16BE, UTF_16LE } from '../../text/unicode-forms.js';
import { storedItem } from '../decode/items.js';
import type { ItemReport } from '../decode/types.js';
import { OpenedInput } from '../reading/opened-input.js';
import type { Source } from '../types.js';
import { allOf, byteStringAt, collect, inMemory, type Stored } from './bytes.js';
import { readOld } from './old-value.js';
import { writeAsSaved } from './splice.js';
import { hostOf, openTarget, type SetSettings, type Target } from './target.js';
import {
  openEncodedToken,
  readToken,
  resignedText,
  resignedValue,
  type TokenTarget,
} from './token-change.js';
import { backInUtf16, type Utf16Form, writeAsUtf8 } from './utf16-copy.js';
import { changedText } from './value-change.js';

export interface Result {
  /** Writes the changed document. */
  (write: Sink): Promise<void>;
  /** Says what changed, and shows no value. */
  summary(): string;
}

function resultOf(text: Stored, input: OpenedInput, summary: () => string): Result {
  return Object.assign((write: Sink) => writeAsSaved(text, input, write), { summary });
}

/** A part of a document, decoded for a person to change. */
export interface Editing {
  /** Writes the plain copy, and returns a safe file name whose extension fits it. */
  writeCopy(write: Sink): Promise<string>;
  /** `undefined` if the copy asks for no change. An error's place is one in the copy. */
  apply(copy: Source, note: NoteSink): Promise<Result | undefined>;
  close(): void;
}

/** The longer first. */
const NEWLINES = ['\r\n', '\n'];
const LONGEST_NEWLINE = 2;

/** Most editors end a file with a newline, which in a password is a fault that nobody sees. */
async function withoutAddedNewline(copy: Stored, oldEnd: string, note: NoteSink): Promise<Stored> {
  const end = await byteStringAt(copy, copy.length - LONGEST_NEWLINE, copy.length);
  const added = NEWLINES.find((newline) => end.endsWith(newline));
  if (!added || oldEnd.endsWith('\n')) return copy;
  note({
    code: 'repair',
    message: 'dropped the newline that the editor added at the end; the old value had none',
  });
  return { length: copy.length - added.length, slices: (start, stop) => copy.slices(start, stop) };
}

function editBytes(target: Target, note: NoteSink): Editing {
  const { input, site, key, label, settings } = target;
  const { deep, maxSize, inflater } = settings;
  let oldEnd = '';
  let isText = true;
  let utf16: Utf16Form | undefined;
  const decodeTo = (write: Sink, tell: NoteSink): Promise<ItemReport> =>
    storedItem(input, site, key, false).write(
      { write, note: tell },
      { peel: deep ? Infinity : 0, maxSize, inflater },
    );
  return {
    async writeCopy(write) {
      // A placeholder opens empty.
      const old = await readOld(target);
      if (!old) return 'value.txt';
      const watch: Sink = (chunk) => {
        oldEnd = (oldEnd + byteString(chunk.subarray(-LONGEST_NEWLINE))).slice(-LONGEST_NEWLINE);
        write(chunk);
      };
      const { charset } = await (deep ? await decodeTo(discard, () => {}) : old).identify();
      const wide = [UTF_16LE, UTF_16BE].find(({ name }) => name === charset);
      const aside = wide && target.shelf.create();
      const report = await decodeTo(aside?.add ?? watch, note);
      if (wide && aside) {
        utf16 = await writeAsUtf8(aside.stored, wide, watch);
        if (!utf16) for await (const chunk of allOf(aside.stored)) watch(chunk);
      }
      const identity = await report.identify();
      if (report.outputBytes === 0) return site.name?.includes('.') ? identity.fileName : 'value.txt';
      isText = wide ? !!utf16 : !!identity.charset;
      return identity.fileName;
    },
    async apply(copy, tell) {
      const saved = await target.shelf.keep(copy);
      const trimmed = isText ? await withoutAddedNewline(saved, oldEnd, tell) : saved;
      if (trimmed.length === 0 && oldEnd === '') return undefined;
      const value = utf16 ? await backInUtf16(trimmed, utf16, target.shelf) : trimmed;
      const text = await changedText(target, value, tell);
      return (
        text &&
        resultOf(text, input, () => `changed ${label}, which now has ${counted(value.length, 'byte')}`)
      );
    },
    close: target.close,
  };
}

/** Notepad may add a BOM. */
async function savedBytes(copy: Source): Promise<Uint8Array> {
  const saved = await collect(copy.chunks);
  return saved.subarray(readBom(saved)?.charset === UTF_8 ? 3 : 0);
}

/** A token's header, its payload or both, laid out. */
async function editToken(target: Target): Promise<Editing> {
  const encoded = target.token ? undefined : await openEncodedToken(target);
  const holder = encoded ?? (target as TokenTarget);
  const { token } = holder;
  const old = await readToken(holder, token);
  return {
    async writeCopy(write) {
      write(shownParts(old, token.part));
      return `${token.part ?? 'token'}.json`;
    },
    async apply(copy, note) {
      const parts = changedParts(partsIn(await savedBytes(copy), token.part), old);
      const names = Object.keys(parts);
      if (names.length === 0) return undefined;
      const text = encoded
        ? await changedText(target, await resignedValue(encoded, parts, note), note)
        : await resignedText(target, token, parts, note);
      return (
        text &&
        resultOf(text, target.input, () => `changed the token's ${names.join(' and ')}, and signed it again`)
      );
    },
    close: target.close,
  };
}

export async function editValue(source: Source, settings: SetSettings, note: NoteSink): Promise<Editing> {
  const target = await openTarget(source, settings, note);
  try {
    return settings.keys ? await editToken(target) : editBytes(target, note);
  } catch (error) {
    target.close();
    throw error;
  }
}

/** All of a document, with its text values readable. `undefined` if its format has no such form. */
export async function editManifest(
  source: Source,
  { force }: Pick<SetSettings, 'force'> = {},
): Promise<Editing | undefined> {
  const input = await OpenedInput.open(source, {});
  if (!mayBeReadable({ ...hostOf(input), length: source.size ?? Infinity })) return undefined;
  for await (const _ of input.scan({ site() {} }));
  const original = await byteStringAt(input.text, 0, Infinity);
  const readable = await readableOf(hostOf(input), force).finally(() => input.text.close());
  if (!readable) return undefined;
  const { form, fileName } = readable;
  return {
    async writeCopy(write) {
      write(bytesOf(form.text));
      return fileName;
    },
    async apply(copy, note) {
      const bytes = await savedBytes(copy);
      const edited = byteString(bytes);
      let text: string;
      try {
        text = form.restore(original.endsWith('\n') ? edited : edited.replace(/\r?\n$/, ''), note);
      } catch (error) {
        throw locateIn(error, bytes, { skipped: 0 });
      }
      return text === original
        ? undefined
        : resultOf(inMemory(bytesOf(text)), input, () => form.summaryOf(text));
    },
    close() {},
  };
}
