import { ByteCollector } from '../../core/bytes.js';
import type { Coder, Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { HEAD_SIZE } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { quoted } from '../../core/wording.js';
import { isUnlocated } from '../../text/position.js';
import type { Base64Facts, ReadSettings, Site, ValueDecoder } from '../../values/site.js';
import { createReader, type Written } from '../../values/spelling.js';
import type { OpenedInput } from './opened-input.js';

/** How messages name a site: `field "/content"`. */
export function labelOf({ noun, format, keySuffix, isNumbered }: Site, key: string): string | undefined {
  if (keySuffix && format) return `the ${key}`;
  return noun && `${noun} ${isNumbered && /^\d+$/.test(key) ? key : quoted(key)}`;
}

/** Decodes one site. Its notes and errors name the site, and the errors have an offset in the whole text. */
export class SiteReader implements Coder {
  private constructor(
    private readonly site: Site,
    private readonly label: string | undefined,
    private readonly decoder: ValueDecoder,
  ) {}

  static async create(
    site: Site,
    label: string | undefined,
    written: Written,
    settings: ReadSettings,
    note: NoteSink,
  ): Promise<SiteReader> {
    if (site.fault) {
      // A copy, because placing an error changes it, and a site may be read twice.
      const { code, message, offset, hint } = site.fault;
      throw new SextetError(code, message, { offset, hint });
    }
    const named: NoteSink = ({ code, message }) => note({ code, message: labelled(message, label) });
    site.notes?.forEach(named);
    try {
      return new SiteReader(site, label, await createReader(site.spelling, written, settings, named));
    } catch (error) {
      throw inSite(error, site, label);
    }
  }

  /** For a site whose text has been stored. */
  static async open(input: OpenedInput, site: Site, key: string, note: NoteSink): Promise<SiteReader> {
    const end = Math.min(site.end, site.start + HEAD_SIZE);
    let head = input.text.view(site.start, end);
    if (!head) {
      const older = new ByteCollector();
      for await (const chunk of input.text.slices(site.start, end)) older.add(chunk);
      head = older.view();
    }
    return SiteReader.create(
      site,
      labelOf(site, key),
      { head, isWhole: end === site.end },
      input.settings,
      note,
    );
  }

  get facts(): Base64Facts | undefined {
    return this.decoder.facts;
  }

  get mark(): number | undefined {
    const { mark = -1 } = this.decoder;
    return mark < 0 ? undefined : this.site.start + mark;
  }

  push(chunk: Uint8Array, emit: Sink): void {
    try {
      this.decoder.push(chunk, emit);
    } catch (error) {
      throw inSite(error, this.site, this.label);
    }
  }

  finish(emit: Sink): void {
    try {
      this.decoder.finish(emit);
    } catch (error) {
      throw inSite(error, this.site, this.label);
    }
  }
}

export function labelled(message: string, label: string | undefined): string {
  return label ? `in ${label}, ${message}` : message;
}

function inSite(error: unknown, { start }: Site, label: string | undefined): unknown {
  return isUnlocated(error)
    ? Object.assign(error, { offset: start + error.offset, message: labelled(error.message, label) })
    : error;
}
