import { describe, viewOf } from '../../contents/contents.js';
import { type Details, VIEW_NAMES } from '../../contents/types.js';
import { discard } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { KIB, MIB } from '../../core/limits.js';
import type { Note, NoteSink } from '../../core/notes.js';
import type { Identity } from '../../identify/identify.js';
import { startOfText, textCharsetOf } from '../../identify/text.js';
import { byteString } from '../../text/byte-string.js';
import type { Layer } from '../../values/layers.js';
import { storedItem, tokenIn } from '../decode/items.js';
import { type Content, Contents } from '../find/content.js';
import { charsetLabelOf, readDeclaredText } from '../find/declared-text.js';
import { factsOfToken, type JwtFacts } from '../token/claims.js';
import { type IndexedValue, type Pause, type Span, ValueIndex } from './value-index.js';

/** A layer that holds more stays on. Nobody asked for the value, so a glance at it must not fill the memory. */
const MOST_PEELED = 16 * MIB;

export const PEELING = { peel: Infinity, keepsBadLayers: true, maxSize: MOST_PEELED };

/** A view is made whole, which for more bytes would hold a hover up. */
const LARGEST_VIEWED = 64 * KIB;

/** What a value holds, under all of its layers. */
export interface Look {
  /** The first MiB. Text in a declared charset has been turned into UTF-8. */
  readonly head: Uint8Array;
  readonly isWhole: boolean;
  readonly size: number;
  readonly identity: Identity;
  readonly layers: readonly Layer[];
  readonly details?: Details;
  /** Bytes that are a tree of data, such as CBOR, as text. */
  readonly view?: string;
  readonly token?: JwtFacts;
  readonly notes: readonly Note[];
}

export function unlessBadData(error: unknown): undefined {
  if (error instanceof SextetError) return undefined;
  throw error;
}

async function isText({ input }: ValueIndex, { site, key }: IndexedValue): Promise<boolean> {
  const { head, outputBytes } = await new Contents(input, {}).decode(site, key, discard);
  return outputBytes > 0 && !!textCharsetOf(head, outputBytes === head.length);
}

/**
 * The value that a person points at. A doubtful one is taken if it decodes to text, and is padded or fills a field.
 * Text alone is too little, as names such as `SHA1` decode to it.
 */
export async function valueAt(index: ValueIndex, offset: number): Promise<IndexedValue | undefined> {
  const value = index.at(offset);
  if (!value || value.site.evidence.basis || value.site.isToken) return value;
  const isSetApart = value.site.standing === 'field' || index.text[value.end - 1] === '=';
  return isSetApart && (await isText(index, value).catch(unlessBadData)) ? value : undefined;
}

/** The token that a value is, or is a segment of. */
async function tokenOf({ input, segments }: ValueIndex, { site }: IndexedValue): Promise<string | undefined> {
  if (site.isToken) return tokenIn(input, [site]);
  return segments.length > 0 ? tokenIn(input, segments) : undefined;
}

/** A token gives its header and claims, whichever segment is asked for, and also from inside another value. */
async function lookAtToken(token: string): Promise<Look | undefined> {
  // After a word it is read as one value, where alone it would be three.
  const index = await ValueIndex.of(`token ${token}`, undefined);
  const value = index.values.find(({ site, start, end }) => site.isToken && end - start === token.length);
  return value && { ...(await lookInside(index, value)), token: await factsOfToken(token) };
}

async function lookInside({ input }: ValueIndex, { site, key }: IndexedValue): Promise<Look> {
  const notes: Note[] = site.rival ? [{ code: 'caution', message: site.rival.message }] : [];
  const note: NoteSink = (given) => given.code === 'layers' || notes.push(given);
  // With no noun, a note does not name the value, which is plain to see.
  const report = await storedItem(input, { ...site, noun: undefined }, key, false).write(
    { write: discard, note },
    PEELING,
  );
  const label = charsetLabelOf(site);
  const content: Content = (label && (await readDeclaredText(label, report))?.content) || report;
  const { head, layers } = content;
  const isWhole = content.outputBytes === head.length;
  const identity = await new Contents(input, {}).identify(site, content);
  const details = await describe(head, { isWhole });
  const tree =
    !identity.charset && head.length <= LARGEST_VIEWED && VIEW_NAMES.find((name) => name === details?.kind);
  const view = tree ? (await viewOf(head, tree))?.text : undefined;
  return { head, isWhole, size: report.outputBytes, identity, layers, details, view, notes };
}

/** @throws {SextetError} if the value does not decode. */
export async function lookAt(index: ValueIndex, value: IndexedValue): Promise<Look> {
  const token = await tokenOf(index, value);
  const asToken = token && (await lookAtToken(token).catch(unlessBadData));
  if (asToken) return asToken;
  const look = await lookInside(index, value);
  const text = look.isWhole && look.identity.charset ? byteString(look.head).trim() : '';
  const inner = /^[\w=-]+\.[\w=.-]*$/.test(text) && (await lookAtToken(text).catch(unlessBadData));
  return inner ? { ...inner, layers: look.layers, notes: [...look.notes, ...inner.notes] } : look;
}

/** Loads what a look needs, such as the tables of file types, so that the first real one need not wait for it. */
export async function prepareLooks(): Promise<void> {
  const index = await ValueIndex.of(`<a href="data:;name=a.b;base64,${'AP8B'.repeat(32)}">`, undefined);
  for (const value of index.values) await lookAt(index, value);
}

/** The values in a span that are surely Base64, and hold text of at most `longest` bytes. */
export async function shortTextsIn(
  index: ValueIndex,
  span: Span,
  longest: number,
  pause: Pause,
): Promise<{ value: IndexedValue; text: string }[]> {
  const contents = new Contents(index.input, {});
  const shortTextOf = async ({ site, key }: IndexedValue): Promise<string | undefined> => {
    const { head, outputBytes } = await contents.decode(site, key, discard);
    const charset = outputBytes <= longest ? textCharsetOf(head, true) : undefined;
    return charset && startOfText(head, charset.name, longest);
  };
  const texts = [];
  for (const value of index.within(span)) {
    await pause();
    const { evidence, rival, isSigned } = value.site;
    const text = evidence.basis && !rival && !isSigned && (await shortTextOf(value).catch(unlessBadData));
    if (text) texts.push({ value, text });
  }
  return texts;
}
