import type { SextetError } from '../../core/errors.js';
import { HEAD_SIZE, KIB } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import type { Announcement } from '../../formats/scan.js';
import { isUnlocated } from '../../text/position.js';
import type { Site } from '../../values/site.js';
import { Feed } from '../feed.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { Placer } from '../reading/placer.js';
import { labelled, labelOf, SiteReader } from '../reading/site-reader.js';
import type { Source } from '../types.js';
import { storedItem } from './items.js';
import { Selection } from './selection.js';
import type { OpenedItem } from './types.js';
import { writeItem } from './write-item.js';

/** A decoder's error may lie this far before the text that it was last given. */
const LOOK_BACK = 64 * KIB;

/** A part that has begun. Its `site` is provisional until `hasEnded`. */
interface Part {
  site: Site;
  hasEnded: boolean;
  readonly key: string;
  readonly isWanted: boolean;
  /** Its text, or the text before it, may be needed for a site that is still to come. */
  readonly isEnclosed: boolean;
  reached(): number;
}

/** Hands over a mail's attachments as they go by, so that none has to be held. */
export class MailParts {
  readonly #selection: Selection;
  readonly #placer: Placer;
  readonly #scanning: AsyncGenerator<boolean>;
  readonly #waiting: Part[] = [];
  readonly #faults: SextetError[] = [];
  readonly #counts = new Map<string, number>();
  #open?: Part;

  /** Each part's text goes through `pace` on its way to being decoded. */
  constructor(
    private readonly input: OpenedInput,
    private readonly pace: (chunks: Source['chunks']) => Source['chunks'],
  ) {
    this.#selection = new Selection(input);
    this.#placer = new Placer(input);
    const { listener } = this.#selection;
    this.#scanning = input.scan({
      ...listener,
      announce: (announcement) => this.#begin(announcement),
      site: (site) => {
        listener.site(site);
        this.#end(site);
      },
      fault: (error, mayHideValues) => {
        listener.fault?.(error, mayHideValues);
        this.#faults.push(error);
      },
    });
  }

  /** What `decode` would take. An item can be written only until the next is asked for. */
  async *items(note: NoteSink): AsyncGenerator<OpenedItem> {
    const given = new Set<number>();
    for (let goesOn = true; goesOn; ) {
      goesOn = await this.#step();
      for (let part = this.#waiting.shift(); part; part = this.#waiting.shift()) {
        if (part.isWanted) {
          given.add(part.site.start);
          yield this.#itemOf(part);
        } else if (!this.#mayPass(part, given.size > 0)) continue;
        while (!part.hasEnded && (await this.#step())) await this.#release(part.reached());
        await this.#release(part.site.end);
      }
    }
    // A mail without attachments gives its text, and only the end shows that it has none.
    const taken = await this.#selection.take(note).catch(this.#throwPlaced);
    for (const { site, key } of taken)
      if (!given.has(site.start)) yield this.#placing(storedItem(this.input, site, key, taken.length === 1));
  }

  /** Whether a part that is not wanted can be let go of, with all that is before it. */
  #mayPass({ site, isEnclosed }: Part, hasGiven: boolean): boolean {
    return !isEnclosed && (hasGiven || isAttachment(site));
  }

  #partOf({ site, isEnclosed, reached }: Announcement): Part {
    const { itemKey = '', name, alias } = site;
    const count = (this.#counts.get(itemKey) ?? 0) + 1;
    this.#counts.set(itemKey, count);
    const { pick } = this.input.settings;
    const key = count > 1 ? `${itemKey}#${count}` : itemKey;
    const names = [`${itemKey}#${count}`, ...(count > 1 ? [] : [itemKey, name]), alias];
    return {
      site,
      key,
      reached,
      isEnclosed,
      hasEnded: false,
      isWanted: pick === undefined ? isAttachment(site) : names.includes(pick),
    };
  }

  #begin(announcement: Announcement): void {
    this.#open = this.#partOf(announcement);
    this.#waiting.push(this.#open);
  }

  #end(site: Site): void {
    if (site.format !== this.input.format.name) return;
    const open = this.#open;
    if (open && !open.hasEnded && open.site.start === site.start && site.standing !== 'header')
      Object.assign(open, { site, hasEnded: true });
    else
      this.#waiting.push({
        ...this.#partOf({ site, isEnclosed: true, reached: () => site.end }),
        hasEnded: true,
      });
  }

  /** Scans one more piece. Returns false at the end. */
  async #step(): Promise<boolean> {
    const { done } = await this.#scanning.next();
    for (const fault of this.#faults.splice(0)) await this.#place(fault);
    return !done;
  }

  async #release(offset: number): Promise<void> {
    await this.#placer.moveTo(offset);
    this.input.text.release(offset);
  }

  async *#textOf(part: Part): AsyncGenerator<Uint8Array> {
    const { start } = part.site;
    for (let at = start; ; await this.#step()) {
      const end = part.hasEnded ? part.site.end : part.reached();
      if (part.site.fault) throw part.site.fault;
      if (end > at) yield* this.input.text.slices(at, end);
      if (part.hasEnded) return;
      at = Math.max(at, end);
      // The first MiB is read ahead before it is decoded, so its text is kept until any error in it has been placed.
      if (at - start > 2 * HEAD_SIZE) await this.#release(at - LOOK_BACK);
    }
  }

  #itemOf(part: Part): OpenedItem {
    const { key } = part;
    const { name, declaredType } = part.site;
    const { settings, source } = this.input;
    return this.#placing({
      ...{ key, name, declaredType },
      write: async (output, itemSettings) => {
        const text = new Feed(this.#textOf(part));
        const written = await text.peek();
        const { site } = part;
        const reader = await SiteReader.create(site, labelOf(site, key), written, settings, output.note);
        const feed = new Feed(this.pace(text.replay()), reader);
        const clues = {
          key,
          name,
          declaredType,
          isOnlyItem: settings.pick !== undefined,
          sourceName: source.name,
        };
        const report = await writeItem({ ...clues, feed, facts: () => reader.facts }, output, itemSettings);
        // The reader took the notes that the part had at its start.
        for (const { code, message } of (site !== part.site && part.site.notes) || [])
          output.note({ code, message: labelled(message, labelOf(site, key)) });
        return report;
      },
    });
  }

  #placing(item: OpenedItem): OpenedItem {
    return { ...item, write: (output, settings) => item.write(output, settings).catch(this.#throwPlaced) };
  }

  /** The text before an error is gone, so `OpenedInput` cannot place it. */
  async #place(error: unknown): Promise<unknown> {
    if (!isUnlocated(error)) return error;
    const { line, column, inputOffset } = await this.#placer.placeOf(
      Math.min(error.offset, this.input.text.length),
    );
    return Object.assign(error, { line, column, offset: inputOffset });
  }

  readonly #throwPlaced = async (error: unknown): Promise<never> => {
    throw await this.#place(error);
  };
}

function isAttachment({ standing }: Site): boolean {
  return standing === 'item';
}
