import type { ListedCodec } from '../../codecs/list.js';
import type { Format, Writer } from '../../formats/types.js';

export interface EnvelopeEntry extends Pick<Format, 'name' | 'title'> {
  readonly writer?: WriterEntry;
}

export interface WriterEntry extends Pick<Writer, 'fields' | 'fixed' | 'combines'> {
  /** The fields that describe the input, and not its destination. */
  readonly inputFields: readonly string[];
}

export type CodecEntry = Pick<ListedCodec, 'name' | 'title' | 'hasPadding'>;

export interface StepEntry {
  readonly name: string;
  readonly summary: string;
  readonly writesText: boolean;
}

export interface Menus {
  readonly envelopes: readonly EnvelopeEntry[];
  readonly codecs: readonly CodecEntry[];
  readonly steps: readonly StepEntry[];
  readonly defaultSteps: readonly string[];
}

/** Filled in by the build: importing the lists here would put every codec in the page a second time. */
declare const BUILT_MENUS: Menus;

export const MENUS = BUILT_MENUS;

/** The envelope that is written by signing. */
export const SIGNED = 'jwt';

/** Stands in the menus like a codec. */
export const OWN_DIGITS = 'digits';

export const OTHER_CODECS: readonly CodecEntry[] = [
  ...MENUS.codecs,
  { name: OWN_DIGITS, title: 'Base64 with other digits', hasPadding: true },
];

export function codecOf(codec: string): CodecEntry | undefined {
  return OTHER_CODECS.find(({ name }) => name === codec);
}

export function writerOf(envelope: string): WriterEntry | undefined {
  return MENUS.envelopes.find(({ name }) => name === envelope)?.writer;
}
