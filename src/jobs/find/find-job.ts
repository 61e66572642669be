import { ByteCollector } from '../../core/bytes.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, HEAD_SIZE, KIB, MIB } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { otherCompressionOf } from '../../identify/signatures.js';
import { textCharsetOf } from '../../identify/text.js';
import { UNLIKELY } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import { sourceOf } from '../feed.js';
import { type Counted, Keyring } from '../reading/keyring.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { Placer } from '../reading/placer.js';
import { openForSearch, plainSiteOf } from '../reading/search.js';
import type { Source } from '../types.js';
import { Contents, detailsOf, MOST_LEVELS, PRIVATE_MEMBER, previewOf } from './content.js';
import { charsetLabelOf, type DeclaredText, readDeclaredText } from './declared-text.js';
import { Matcher } from './matcher.js';
import { noteAt } from './notes.js';
import type { Content, FindSettings, ListedValue } from './types.js';

/**
 * Only the end of a document shows whether a key occurs twice, so its values are held until then. Past these
 * limits, or after a pause, they are given as they come, and every key ends in its count: `KEY#1`.
 */
const MOST_HELD_VALUES = 10_000;
const MOST_HELD_TEXT = 32 * MIB;

/** A value of up to this size keeps its bytes, and so can be written at any time. */
const MOST_KEPT = 64 * KIB;

/** Stands for each value under `onlyCounts`. */
const UNDESCRIBED: ListedValue = {
  ...{ key: '', line: 0, column: 0, start: 0, end: 0, size: 0, sha256: '', mediaType: '', preview: '' },
  ...{ evidence: 'doubtful', layers: [], description: '', fileName: '', isSigned: false, async write() {} },
};

/** Turns the sites of one input into listed values. */
class Lister {
  readonly keyring = new Keyring();
  readonly placer: Placer;
  readonly #contents: Contents;
  /** A log may have a million such values, and one note says it all. */
  readonly #notedCompressions = new Set<string>();

  constructor(
    input: OpenedInput,
    private readonly settings: FindSettings,
    private readonly note: NoteSink,
    private readonly level: number,
  ) {
    this.placer = new Placer(input);
    this.#contents = new Contents(input, settings);
  }

  /** `undefined` for a value that is empty, filtered out or cannot be decoded. */
  async list(counted: Counted, isFinal: boolean): Promise<ListedValue | undefined> {
    const { settings } = this;
    const { site } = counted;
    const { match, minSize = 1, createHasher } = settings;
    // Four digits give three bytes, and only layers can give more.
    if (
      !settings.deep &&
      !site.fault &&
      site.evidence.basis !== 'declared' &&
      (site.end - site.start) * 0.75 < minSize
    )
      return undefined;
    const key = this.keyring.keyOf(counted, isFinal);
    const {
      line,
      column,
      inputOffset: start,
    } = this.placer.tryMoveTo(site.start) ?? (await this.placer.moveTo(site.start));
    const hasher = createHasher?.();
    const matcher = match && new Matcher(match);
    const look = (chunk: Uint8Array): void => {
      hasher?.update(chunk);
      matcher?.push(chunk);
    };
    let content: Content;
    try {
      const decoded = this.#contents.decode(site, key, look);
      content = decoded instanceof Promise ? await decoded : decoded;
    } catch (error) {
      if (!(error instanceof SextetError)) throw error;
      if (site.evidence.basis === 'declared')
        this.note(noteAt(await this.placer.placeOf(error.offset ?? site.start), error.message));
      return undefined;
    }
    const { head, outputBytes: size, layers } = content;
    if (size < Math.max(1, minSize)) return undefined;
    const write = size <= MOST_KEPT ? writerOf(head) : this.#rereaderOf(site, key);
    const label = charsetLabelOf(site);
    const text = label ? await readDeclaredText(label, content) : undefined;
    const isMatch = !match || (text ? await matchesText(match, text, write) : matcher?.finish());
    if (!isMatch && !(await this.#matchesInside(content, write))) return undefined;
    const rival = site.rival && noteAt({ line, column }, site.rival.message);
    if (settings.onlyCounts && !settings.isOfType) {
      if (rival) this.note(rival);
      return UNDESCRIBED;
    }
    const shown = text?.content ?? content;
    const identified = this.#contents.identify(site, shown);
    const identity = identified instanceof Promise ? await identified : identified;
    const described = this.#contents.isPrivateMember(site, key) ? PRIVATE_MEMBER : detailsOf(shown);
    const details = described instanceof Promise ? await described : described;
    if (settings.isOfType?.({ site, content: shown, identity, details }) === false) return undefined;
    if (rival) this.note(rival);
    const compression = settings.deep && otherCompressionOf(head);
    if (compression && !this.#notedCompressions.has(compression)) {
      this.#notedCompressions.add(compression);
      const message = `this value is compressed with ${compression}, which --deep cannot undo; "${compression} -d" can`;
      this.note(noteAt({ line, column }, message));
    }
    const { mediaType, description, charset } = identity;
    const end = this.placer.plainOffsetOf(site.end) ?? (await this.placer.placeOf(site.end)).inputOffset;
    // Written out in full, because an object spread would take longer than decoding a short value does.
    return {
      key,
      line,
      column,
      start,
      end,
      size,
      sha256: hasher?.digest() ?? '',
      mediaType,
      evidence: site.evidence.basis ?? 'doubtful',
      layers,
      preview: previewOf(shown.head, charset, details),
      summary: details?.summary,
      description,
      charset: text?.charset ?? charset,
      fileName: settings.skipsNames ? '' : this.#contents.fileNameOf(site, key, content, identity),
      isSigned: !!site.isSigned,
      write,
    };
  }

  #rereaderOf(site: Site, key: string): ListedValue['write'] {
    return async (emit) => void (await this.#contents.decode(site, key, emit));
  }

  async #matchesInside({ head, outputBytes }: Content, write: ListedValue['write']): Promise<boolean> {
    const { deep, maxSize = DEFAULT_MAX_SIZE } = this.settings;
    if (!deep || this.level >= MOST_LEVELS || outputBytes > maxSize) return false;
    if (!textCharsetOf(head, outputBytes === head.length)) return false;
    const whole = new ByteCollector();
    if (outputBytes > HEAD_SIZE) await write(whole.add);
    const settings = {
      ...this.settings,
      createHasher: undefined,
      isOfType: undefined,
      onlyCounts: true,
      minSize: 1,
      isLive: false,
      onPause: undefined,
    };
    for await (const _ of findValues(
      sourceOf(outputBytes > HEAD_SIZE ? whole.view() : head),
      settings,
      () => {},
      this.level + 1,
    ))
      return true;
    return false;
  }
}

async function matchesText(
  pattern: RegExp,
  text: DeclaredText,
  write: ListedValue['write'],
): Promise<boolean> {
  const matcher = new Matcher(pattern);
  await text.convert(write, matcher.push);
  return matcher.finish();
}

function writerOf(bytes: Uint8Array): ListedValue['write'] {
  return async (emit) => emit(bytes);
}

/** A token is listed as its segments, and a value that is not Base64 not at all. */
function isListed({ evidence, spelling }: Site, all?: boolean): boolean {
  return !!evidence.basis || (!!all && evidence.rank > UNLIKELY && !spelling.createDecoder);
}

/**
 * Every Base64 value in an input, in order. A note gives the place of each declared one that does not decode,
 * and of each whose bounds are a close call.
 */
export async function* findValues(
  source: Source,
  settings: FindSettings,
  note: NoteSink,
  level = 0,
): AsyncGenerator<ListedValue> {
  const input = await openForSearch(source, settings.maxSize, settings.isLive || !!settings.onPause);
  const lister = new Lister(input, settings, note, level);
  const held: Counted[] = [];
  const limits: SextetError[] = [];
  const listener = {
    site(site: Site): void {
      const counted = lister.keyring.add(site);
      if (isListed(site, settings.all)) held.push(counted);
    },
    // A broken document is searched as text, which changes only its keys. Only a limit gets a note.
    fault: (error: SextetError) => void (error.code.startsWith('too-') && limits.push(error)),
  };
  /** Whether the input has paused after each piece; `undefined` at its end. */
  async function* steps(): AsyncGenerator<boolean | undefined> {
    yield* input.scan(listener, await plainSiteOf(input));
    yield undefined;
  }
  try {
    let scanned = 0;
    let isStreaming = !!settings.onlyCounts;
    for await (const isPaused of steps()) {
      const isEnd = isPaused === undefined;
      settings.onPiece?.(input.text.length - scanned);
      scanned = input.text.length;
      isStreaming ||=
        !isEnd &&
        (held.length > MOST_HELD_VALUES ||
          (held.length > 0 && (isPaused || input.text.length - held[0].site.start > MOST_HELD_TEXT)));
      if (isStreaming || isEnd) {
        for (const { message } of limits.splice(0))
          note({ code: 'caution', message: `${message}; it was still searched, but its keys may differ` });
        for (const counted of held.splice(0).sort((a, b) => a.site.start - b.site.start)) {
          const { start, end } = counted.site;
          // A held value's text may have left memory. One read brings it back with that of the next values.
          if (!input.text.view(start, end)) await input.text.recall(start);
          const value = await lister.list(counted, !isStreaming);
          if (value) yield value;
        }
      }
      if (isEnd) return;
      if (isPaused) settings.onPause?.();
      const needed = Math.min(input.settled, held[0]?.site.start ?? Infinity);
      await lister.placer.moveTo(needed);
      input.text.release(needed);
    }
  } finally {
    await input.close();
  }
}
