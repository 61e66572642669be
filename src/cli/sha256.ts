import { createHash } from 'node:crypto';
import type { Hasher } from '../jobs/find/types.js';

export function createSha256(): Hasher {
  const hash = createHash('sha256');
  return { update: (chunk) => void hash.update(chunk), digest: () => hash.digest('hex') };
}
