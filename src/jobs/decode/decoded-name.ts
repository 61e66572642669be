import { safeFileName } from '../../identify/file-name.js';
import type { Identity } from '../../identify/identify.js';

export interface NameClues {
  /** The name that the envelope gives the item. */
  readonly name?: string;
  readonly key: string;
  /** The name of the file that held the envelope. */
  readonly sourceName?: string;
  readonly isOnlyItem: boolean;
}

const BASE64_EXTENSION = /(?<=.)\.(?:b64|base64)(?:\.txt)?$/i;
const HAS_EXTENSION = /.\.[A-Za-z][A-Za-z\d]{0,7}$/;

/** The name that the item had before it was encoded, as far as that is known. */
export function knownName(
  { name, sourceName, isOnlyItem }: NameClues,
  isPeeled: boolean,
): string | undefined {
  const restored =
    isOnlyItem && sourceName && BASE64_EXTENSION.test(sourceName)
      ? sourceName.replace(BASE64_EXTENSION, '')
      : undefined;
  const known = safeFileName(name ?? '') ?? restored;
  return isPeeled ? known?.replace(/(?<=.)\.(?:gz|zz|b64)$/i, '').replace(/\.tgz$/i, '.tar') : known;
}

/** One safe path segment for a decoded item. */
export function decodedFileName(clues: NameClues, identity: Identity, isPeeled: boolean): string {
  const known = knownName(clues, isPeeled);
  // `LICENSE.b64` goes back to `LICENSE`, but `photo.b64` is more use as `photo.png`.
  const needsExtension = !clues.name && identity.isCertain && !identity.charset;
  if (known && (HAS_EXTENSION.test(known) || !needsExtension)) return safeFileName(known) ?? 'decoded';
  const sourceStem = clues.sourceName?.replace(/(?<=.)\.[^.]*$/, '') ?? 'decoded';
  const keyStem = clues.key.replace(/^\//, '').replace(/[\s/#]+/g, '-');
  const stem =
    known ?? (clues.isOnlyItem ? sourceStem : /^\d+$/.test(keyStem) ? `${sourceStem}-${keyStem}` : keyStem);
  const suffix = `.${identity.extension}`;
  return safeFileName(stem.endsWith(suffix) ? stem : stem + suffix) ?? `decoded${suffix}`;
}
