import { quoted } from '../../core/wording.js';
import type { Manifest } from './manifest-text.js';

const MOST_NAMED = 5;

/** Each value as it is written, by the key that `find` would print. */
function valuesOf(manifest: Manifest, isQualified: boolean): Map<string, unknown> {
  return new Map(
    manifest.secrets.flatMap((secret) =>
      manifest
        .entriesOf(secret)
        .map(({ key, node }) => [isQualified ? `${secret.name}/${key}` : key, node.value] as const),
    ),
  );
}

/** The text outside the Secrets' keys, less its whitespace and commas. */
function restOf(manifest: Manifest): string {
  const cuts = manifest.allEntries().map(({ keyStart, end }) => ({ start: keyStart, end, text: '' }));
  return manifest.changed(cuts).replace(/[\s,]/g, '');
}

/** Names the keys that differ, and never shows a value: `changed "password"; added "port"`. */
export function summaryOfChanges(old: Manifest, now: Manifest): string {
  const isQualified = old.secrets.length > 1 || now.secrets.length > 1;
  const [olds, news] = [valuesOf(old, isQualified), valuesOf(now, isQualified)];
  const keysBy = {
    changed: [...news.keys()].filter((key) => olds.has(key) && olds.get(key) !== news.get(key)),
    added: [...news.keys()].filter((key) => !olds.has(key)),
    removed: [...olds.keys()].filter((key) => !news.has(key)),
  };
  const clauses = Object.entries(keysBy).flatMap(([verb, keys]) => {
    const more = keys.length > MOST_NAMED ? ` and ${keys.length - MOST_NAMED} more` : '';
    return keys.length > 0 ? [`${verb} ${keys.slice(0, MOST_NAMED).map(quoted).join(', ')}${more}`] : [];
  });
  if (clauses.length === 0) return 'changed the manifest, but none of its values';
  return [...clauses, ...(restOf(old) === restOf(now) ? [] : ['changed other lines too'])].join('; ');
}
