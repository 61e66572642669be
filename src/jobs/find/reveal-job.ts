import { discard, passThrough, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { counted, HEAD_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { TextInput } from '../../text/text-input.js';
import { UTF_8, UTF_16BE, UTF_16LE } from '../../text/unicode-forms.js';
import { utf8 } from '../../text/utf8.js';
import type { Site } from '../../values/site.js';
import { sourceOf } from '../feed.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { Placer } from '../reading/placer.js';
import { openForSearch, plainSiteOf } from '../reading/search.js';
import type { Source } from '../types.js';
import { Contents, detailsOf, MOST_LEVELS } from './content.js';
import { charsetLabelOf, readDeclaredText } from './declared-text.js';
import { noteAt } from './notes.js';
import type { Content, DeepSettings, Hasher } from './types.js';

export interface RevealSettings extends DeepSettings {
  /** Called when the input has paused and all that it held has been written. With it, no line waits for more. */
  readonly onPause?: () => void;
  /** With it, a binary value also shows the start of its SHA-256. */
  readonly createHasher?: () => Hasher;
  /** Told of each value whose bounds are a close call, with its line and column. */
  readonly note?: NoteSink;
}

const HASH_DIGITS = 16;

const OPENING = /* @__PURE__ */ utf8('«');
const CLOSING = /* @__PURE__ */ utf8('»');
const BOM = /* @__PURE__ */ utf8('\ufeff');

/** Where a site ends, less any line breaks at its end, which are the document's layout and must be copied. */
function endOf({ text }: OpenedInput, { start, end }: Site): number {
  const tail = text.view(Math.max(start, end - 8), end) ?? new Uint8Array();
  return end - (tail.length - 1 - tail.findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d));
}

async function showValue(
  contents: Contents,
  site: Site,
  content: Content,
  settings: RevealSettings,
  write: Sink,
  level: number,
): Promise<void> {
  const label = charsetLabelOf(site);
  const declared = label ? await readDeclaredText(label, content) : undefined;
  const shown = declared?.content ?? content;
  const { head, outputBytes: size } = shown;
  const { charset: name, description } = await contents.identify(site, shown);
  const charset = [UTF_8, UTF_16LE, UTF_16BE].find((known) => known.name === name);
  if (!charset) {
    const hasher = settings.createHasher?.();
    if (hasher) await contents.decode(site, '', hasher.update);
    const hash = hasher ? `, SHA-256 ${hasher.digest().slice(0, HASH_DIGITS)}` : '';
    const details = await detailsOf(shown);
    // A picture's size in bytes still shows that it has changed, when its width and height have not.
    const isSized = !details || details.kind === 'image';
    return write(
      utf8(`${details?.summary ?? description}${isSized ? `, ${counted(size, 'byte')}` : ''}${hash}`),
    );
  }
  if (settings.deep && size <= HEAD_SIZE && level < MOST_LEVELS)
    return revealSource(
      sourceOf(head),
      { ...settings, onPause: undefined, note: undefined },
      write,
      level + 1,
    );
  if (declared) return declared.convert((emit) => contents.decode(site, '', emit), write);
  const text = charset === UTF_8 ? passThrough : new TextInput(passThrough, { charset });
  if (size <= HEAD_SIZE) text.push(head, write);
  else await contents.decode(site, '', (chunk) => text.push(chunk, write));
  text.finish(write);
}

/** Writes the input as UTF-8, with `«the text»` or `«PNG image, 6 × 6, 182 bytes»` where each value was. */
export async function revealSource(
  source: Source,
  settings: RevealSettings,
  write: Sink,
  level = 0,
): Promise<void> {
  const input = await openForSearch(source, settings.maxSize, !!settings.onPause);
  const { text } = input;
  const contents = new Contents(input, settings);
  const placer = new Placer(input);
  const sites: Site[] = [];
  let copied = 0;
  const copyTo = async (end: number): Promise<void> => {
    if (end <= copied) return;
    const view = text.view(copied, end);
    if (view) write(view);
    else for await (const chunk of text.slices(copied, end)) write(chunk);
    copied = end;
  };
  const flush = async (): Promise<void> => {
    for (const site of sites.splice(0)) {
      // A YAML alias points back to a value that has been shown. A damaged value stays as it is.
      const content = site.start < copied ? undefined : await contentOf(contents, site);
      if (!content?.outputBytes) continue;
      if (site.rival) settings.note?.(noteAt(await placer.moveTo(site.start), site.rival.message));
      await copyTo(site.start);
      write(OPENING);
      await showValue(contents, site, content, settings, write, level);
      write(CLOSING);
      copied = endOf(input, site);
    }
    await copyTo(input.settled);
    if (settings.note) await placer.moveTo(copied);
    text.release(copied);
  };
  try {
    if (input.hasBom && input.charset === UTF_8 && level === 0) write(BOM);
    const site = (found: Site): void => void (found.evidence.basis && sites.push(found));
    for await (const isPaused of input.scan({ site }, await plainSiteOf(input))) {
      await flush();
      if (isPaused) settings.onPause?.();
    }
    await flush();
  } finally {
    await input.close();
  }
}

async function contentOf(contents: Contents, site: Site): Promise<Content | undefined> {
  try {
    return await contents.decode(site, '', discard);
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
}
