import { isScalar } from 'yaml';
import type { NoteSink } from '../../core/notes.js';
import { fault, quoted } from '../../core/wording.js';
import { isBinary } from '../yaml/parsing.js';
import { isNull, type Manifest } from './manifest-text.js';
import type { YamlSecret } from './yaml-manifest.js';

/** As Kubernetes reads it: the standard alphabet, padded, with line breaks passed over. */
function isBase64(text: string): boolean {
  const digits = text.replace(/[\r\n]/g, '');
  return digits.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(digits);
}

export interface Earlier {
  /** What the Secret's `data` held, by key. */
  readonly digits: ReadonlyMap<string, string>;
  /** Every value that the readable copy showed as text. */
  readonly texts: ReadonlySet<string>;
  /** What the copy called `data`, if the Secret had that section. */
  readonly shownName?: string;
}

/**
 * Checks a `data` section that the user typed into the readable copy. Nothing in it is encoded, so it must be Base64.
 */
export function checkTypedData(edited: Manifest, secret: YamlSecret, earlier: Earlier, note: NoteSink): void {
  let isChanged = false;
  for (const { key, offset, place, pair } of secret.data) {
    const node = pair.value;
    if (isScalar(node) && isNull(node)) continue;
    // An alias has the place of its anchor's text.
    const text = isScalar(node) ? String(node.value) : edited.text.slice(place.start, place.end);
    const isTagged = isScalar(node) && isBinary(node);
    if (text === '' || (!isTagged && text === earlier.digits.get(key))) continue;
    const flaw = isTagged
      ? 'still has its !!binary'
      : earlier.texts.has(text)
        ? 'is still plain text'
        : !isBase64(text) && 'is not Base64';
    if (flaw)
      throw fault(
        offset,
        `the value of ${quoted(key)} is under "data", and ${flaw}`,
        earlier.shownName
          ? `keep the section's name ${earlier.shownName}; it is encoded and becomes "data" when you save`
          : 'text belongs under stringData',
        'refused',
      );
    isChanged = true;
  }
  if (isChanged)
    note({ code: 'caution', message: 'took what you wrote under "data" as Base64, and did not encode it' });
}
