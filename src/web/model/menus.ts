import type { Envelope, Writer } from '../../formats/types.js';

export interface EnvelopeEntry extends Pick<Envelope, 'name' | 'title'> {
  readonly writer?: WriterEntry;
}

export interface WriterEntry extends Pick<Writer, 'fields' | 'fixed' | 'combines'> {
  /** The fields that describe the input, and not its destination. */
  readonly inputFields: readonly string[];
}

export interface StepEntry {
  readonly name: string;
  readonly summary: string;
  readonly writesText: boolean;
}

export interface Menus {
  readonly envelopes: readonly EnvelopeEntry[];
  readonly steps: readonly StepEntry[];
  readonly defaultSteps: readonly string[];
}

/** Filled in by the build: importing the lists here would put every codec in the page a second time. */
declare const BUILT_MENUS: Menus;

export const MENUS = BUILT_MENUS;

export function writerOf(envelope: string): WriterEntry | undefined {
  return MENUS.envelopes.find(({ name }) => name === envelope)?.writer;
}
