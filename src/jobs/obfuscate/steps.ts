import { CODECS } from '../../codecs/list.js';

export interface ListedStep {
  readonly name: string;
  /** One line of help. */
  readonly summary: string;
  /** What `apply` gives is text, which a user may have saved with a BOM or as UTF-16. */
  readonly writesText: boolean;
}

/** In the order of the help and the menus. */
export const STEPS: readonly ListedStep[] = [
  { name: 'minify', writesText: true, summary: 'relaxed JSON to strict JSON without whitespace' },
  ...CODECS.map(({ name, summary, writes }) => ({ name, summary, writesText: writes !== 'bytes' })),
];

export const DEFAULT_STEPS: readonly string[] = ['minify', 'base64'];
