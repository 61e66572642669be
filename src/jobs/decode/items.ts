import { ByteCollector } from '../../core/bytes.js';
import { type Coder, passThrough, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { hasLiteralPayload } from '../../formats/jwt/header.js';
import { tokenSiteOf } from '../../formats/jwt/token.js';
import { ClosingTrimmer } from '../../formats/paste/enclosure.js';
import type { Document } from '../../formats/scan.js';
import { byteString, bytesOf } from '../../text/byte-string.js';
import { locateIn } from '../../text/locator.js';
import { TextInput } from '../../text/text-input.js';
import { decodeUtf8, validUtf8Length } from '../../text/utf8.js';
import type { Site } from '../../values/site.js';
import { Feed } from '../feed.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { SiteReader } from '../reading/site-reader.js';
import type { Output } from '../types.js';
import { writeWithLooks } from './look-alikes.js';
import type { ItemReport, ItemSettings, OpenedItem, OpenSettings } from './types.js';
import { writeItem } from './write-item.js';

// The ways in which a site becomes an item that can be written.

const DOT = 0x2e;

/** The compact form of a token whose segments are these sites, or this one. */
export async function tokenIn({ text }: OpenedInput, sites: readonly Site[]): Promise<string> {
  const written = new ByteCollector();
  for await (const chunk of text.slices(sites[0].start, sites[sites.length - 1].end)) written.add(chunk);
  const joints = sites.flatMap(({ spelling }) => spelling.joints ?? []).sort((a, b) => b.length - a.length);
  const joined = joints.reduce((text, joint) => text.replaceAll(joint, ''), byteString(written.view()));
  const compact = joined.replace(/\s/g, '');
  if (joints.length > 0 || !hasLiteralPayload(compact)) return compact;
  // Whitespace is left out of a wrapped token, but in an unencoded payload it is signed like any other byte.
  const bytes = written.view();
  const payload = bytes.subarray(bytes.indexOf(DOT), bytes.lastIndexOf(DOT) + 1);
  if (validUtf8Length(payload) < payload.length)
    throw new SextetError('invalid-text', "the token's unencoded payload is not UTF-8");
  return compact.replace(/\..*\./, () => decodeUtf8(payload));
}

/** A class, because an input may have 100,000 items, and closures would take a kilobyte for each. */
class StoredItem implements OpenedItem {
  readonly name?: string;
  readonly declaredType?: string;
  readonly token?: () => Promise<string>;

  constructor(
    readonly stored: { readonly input: OpenedInput; readonly site: Site },
    readonly key: string,
    private readonly isOnlyItem: boolean,
  ) {
    const { input, site } = stored;
    const token = tokenSiteOf(site);
    this.name = site.name;
    this.declaredType = site.declaredType;
    this.token = token && (() => tokenIn(input, [token]));
  }

  async write(output: Output, settings?: ItemSettings): Promise<ItemReport> {
    const { key, name, declaredType, isOnlyItem } = this;
    const { input, site } = this.stored;
    const reader = await SiteReader.open(input, site, key, output.note);
    const feed = new Feed(input.text.slices(site.start, site.end), reader);
    const clues = { key, name, declaredType, isOnlyItem, sourceName: input.source.name };
    return writeItem({ ...clues, feed, facts: () => reader.facts }, output, settings);
  }
}

/** A site whose text has been stored. Its errors have only an offset in that text. */
export function storedItem(input: OpenedInput, site: Site, key: string, isOnlyItem: boolean): OpenedItem {
  return new StoredItem({ input, site }, key, isOnlyItem);
}

class PlacedItem implements OpenedItem {
  readonly key: string;
  readonly name?: string;
  readonly declaredType?: string;
  readonly token?: OpenedItem['token'];
  readonly stored?: OpenedItem['stored'];

  constructor(
    private readonly input: OpenedInput,
    private readonly item: OpenedItem,
    private readonly looks?: OpenSettings,
  ) {
    ({
      key: this.key,
      name: this.name,
      declaredType: this.declaredType,
      token: this.token,
      stored: this.stored,
    } = item);
  }

  write(output: Output, settings?: ItemSettings): Promise<ItemReport> {
    const { item, looks } = this;
    return (looks ? writeWithLooks(item, looks, output, settings) : item.write(output, settings)).catch(
      async (error) => {
        throw await this.input.locate(error);
      },
    );
  }
}

/** The same item, with its errors placed in the input. With `looks`, it also notes what else its digits look like. */
export function withPlaces(input: OpenedInput, item: OpenedItem, looks?: OpenSettings): OpenedItem {
  return new PlacedItem(input, item, looks);
}

/** Gives `coder` what `trimmer` lets through, less the envelope's header, which ends at `start`. */
function fromOffset(start: number, trimmer: Coder, coder: Coder): Coder {
  let toSkip = start;
  const forward = (text: Uint8Array, emit: Sink): void => {
    coder.push(toSkip > 0 ? text.subarray(toSkip) : text, emit);
    toSkip = Math.max(0, toSkip - text.length);
  };
  return {
    get mark() {
      return coder.mark;
    },
    push: (chunk, emit) => trimmer.push(chunk, (text) => forward(text, emit)),
    finish(emit) {
      trimmer.finish((text) => forward(text, emit));
      coder.finish(emit);
    },
  };
}

/** Places an error that lies in the input's head. */
export function locateInHead(error: unknown, { head, origin }: OpenedInput): unknown {
  return locateIn(error, bytesOf(head.text), origin);
}

/** A site that is all the rest of a stream. It is decoded as it arrives, and so can be written only once. */
export function streamedItem(input: OpenedInput, site: Site): OpenedItem {
  const { source, settings, head, intake, detected } = input;
  const { key = '1', name, declaredType } = site;
  return {
    ...{ key, name, declaredType },
    async write(output, itemSettings) {
      const written = { head: bytesOf(head.text.slice(site.start)), isWhole: false };
      const reader = await SiteReader.create(site, undefined, written, settings, output.note).catch(
        (error) => {
          throw locateInHead(error, input);
        },
      );
      const trimmer = settings.strict ? passThrough : new ClosingTrimmer(detected.enclosures, output.note);
      const textInput = new TextInput(fromOffset(site.start, trimmer, reader), {
        fromString: source.fromString,
        advance: settings.kernel?.advance,
      });
      const feed = new Feed(intake.replay(), textInput);
      return writeItem(
        {
          key,
          name,
          declaredType,
          isOnlyItem: true,
          sourceName: source.name,
          feed,
          facts: () => reader.facts,
        },
        output,
        itemSettings,
      );
    },
  };
}

/** All of an envelope's items as one text. */
export function documentItem(input: OpenedInput, { name, isJson, render }: Document): OpenedItem {
  return {
    key: name,
    name,
    async write(output, settings = {}) {
      const { pretty, ...forEach } = settings;
      const budget = settings.budget ?? { held: 0 };
      const decode = async (site: Site): Promise<Uint8Array> => {
        const bytes = new ByteCollector();
        await storedItem(input, site, site.key ?? '', false).write(
          { write: bytes.add, note: output.note },
          isJson ? {} : { ...forEach, budget },
        );
        return bytes.view();
      };
      const feed = new Feed([await render(decode)]);
      return writeItem({ key: name, name, isOnlyItem: true, feed, facts: () => undefined }, output, {
        pretty: isJson && pretty,
      });
    },
  };
}
