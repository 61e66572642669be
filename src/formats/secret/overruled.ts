import { isNode } from 'yaml';
import { SextetError } from '../../core/errors.js';
import { Manifest, sectionOf } from './manifest-text.js';
import { keyOf, SECTIONS } from './yaml-manifest.js';

function reasonIn(manifest: Manifest, offset: number): string | undefined {
  const holds = (node: unknown): boolean => {
    const [start, end] = (isNode(node) && node.range) || [0, 0];
    return manifest.source.offsetOf(start) <= offset && offset < manifest.source.offsetOf(end);
  };
  for (const secret of manifest.secrets) {
    const section = secret.node.items.find((pair) => SECTIONS.includes(keyOf(pair)) && holds(pair.value));
    if (!section) continue;
    const name = keyOf(section);
    if (section !== sectionOf(secret, name))
      return `the Secret has a later "${name}" section, and kubectl takes only the last`;
    const entry = secret.data.find((value) => holds(secret.pairs.get(value)?.value));
    if (secret.stringData.some(({ key }) => key === entry?.key))
      return 'the same key under "stringData" overrules it';
  }
  return undefined;
}

/** Why Kubernetes never sees the value at `offset` of a manifest, if that is a Secret's and is overruled. */
export function whyOverruled(text: string, offset: number): string | undefined {
  try {
    return reasonIn(new Manifest(text), offset);
  } catch (error) {
    // A broken manifest has a note of its own.
    if (error instanceof SextetError) return undefined;
    throw error;
  }
}
