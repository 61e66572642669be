import { SextetError } from '../../core/errors.js';
import { Manifest, sectionOf } from './manifest-text.js';
import { SECTIONS } from './secret.js';
import { keyOf } from './yaml-manifest.js';

function reasonIn(manifest: Manifest, offset: number): string | undefined {
  const holds = (node: unknown): boolean => {
    const { start, end } = manifest.source.spanOf(node);
    return start <= offset && offset < end;
  };
  for (const secret of manifest.secrets) {
    const section = secret.node.items.find((pair) => SECTIONS.includes(keyOf(pair)) && holds(pair.value));
    if (!section) continue;
    const name = keyOf(section);
    if (section !== sectionOf(secret, name))
      return `the Secret has a later "${name}" section, and kubectl takes only the last`;
    const entry = secret.data.find(({ pair }) => holds(pair.value));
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
