import { utf8, utf16Length } from '../../text/utf8.js';
import { UNLIKELY } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import { sourceOf } from '../feed.js';
import { type Counted, Keyring } from '../reading/keyring.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { openForSearch, plainSiteOf } from '../reading/search.js';
import type { Source } from '../types.js';

// Browsing is for a face that has a whole document as a string, and asks about one place in it at a time.

/** Part of a string, in code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface IndexedValue extends Span {
  readonly site: Site;
  /** What `pick` takes. */
  readonly key: string;
}

/** Called between the steps of long work, so that other work can run. It throws to abandon the work. */
export type Pause = () => Promise<void> | undefined;

/** Turns the scanners' offsets, which count UTF-8 and leave out a BOM, into the string's. Near ones are quick. */
function createUnitCounter(text: string, bytes: Uint8Array): (offset: number) => number {
  if (bytes.length === text.length) return (offset) => Math.min(offset, text.length);
  let units = Number(text.startsWith('\ufeff'));
  const body = bytes.subarray(utf8(text.slice(0, units)).length);
  let at = 0;
  return (offset) => {
    units += offset >= at ? utf16Length(body.subarray(at, offset)) : -utf16Length(body.subarray(offset, at));
    at = offset;
    return units;
  };
}

/** One scan of a text, kept so that its values can be looked up by their places. */
export class ValueIndex {
  /** Those that `find --all` lists, and whole tokens, in order. */
  readonly values: readonly IndexedValue[];
  /** The string's offset for one that a site or an error has. */
  readonly unitsAt: (offset: number) => number;

  private constructor(
    readonly text: string,
    private readonly bytes: Uint8Array,
    readonly input: OpenedInput,
    found: readonly Counted[],
    keyring: Keyring,
    /** The segments, if the text is one token and nothing else. */
    readonly segments: readonly Site[],
  ) {
    this.unitsAt = createUnitCounter(text, bytes);
    this.values = found.map((counted) => ({
      site: counted.site,
      key: keyring.keyOf(counted),
      start: this.unitsAt(counted.site.start),
      end: this.unitsAt(counted.site.end),
    }));
  }

  /** `name` is the file's, without its folder. */
  static async of(text: string, name: string | undefined, pause?: Pause): Promise<ValueIndex> {
    const bytes = utf8(text);
    const input = await openForSearch({ ...sourceOf(bytes, name), fromString: true }, undefined, false);
    const keyring = new Keyring();
    const found: Counted[] = [];
    let isOneDocument = false;
    const listener = {
      site(site: Site): void {
        const counted = keyring.add(site);
        const isDoubtful = site.evidence.rank > UNLIKELY && !site.spelling.createDecoder;
        if (site.evidence.basis || site.isToken || isDoubtful) found.push(counted);
      },
      document(): void {
        isOneDocument = true;
      },
    };
    for await (const _ of input.scan(listener, await plainSiteOf(input))) await pause?.();
    found.sort((a, b) => a.site.start - b.site.start);
    const isToken = isOneDocument && found.every(({ site }) => site.isSigned);
    return new ValueIndex(text, bytes, input, found, keyring, isToken ? found.map(({ site }) => site) : []);
  }

  /** The text again, for a job that reads it anew. */
  get source(): Source {
    return { ...sourceOf(this.bytes, this.input.source.name), fromString: true };
  }

  /** The values that touch a span. */
  within({ start, end }: Span): IndexedValue[] {
    return this.values.filter((value) => value.start <= end && value.end >= start);
  }

  /** The value that has the character at `offset`, or else ends there. A token comes before its segments. */
  at(offset: number): IndexedValue | undefined {
    const touched = this.within({ start: offset, end: offset });
    return (
      touched.find(({ site }) => site.isToken) ?? touched.findLast(({ end }) => end > offset) ?? touched[0]
    );
  }
}
