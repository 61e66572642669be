import { partsOf } from './rows.js';
import type { Details } from './types.js';
import { isPrivateKey } from './wording.js';

/** Whether a private key belongs to a certificate beside it. Both are named by the index of the content that has them. */
export interface Pair {
  readonly key: number;
  /** The one that it belongs to; or else the only one that it could have belonged to. */
  readonly certificate?: number;
  /** Of the one that it belongs to, in its chain. A server needs that to be the first, 0. */
  readonly place?: number;
  /** Absent when the key's public half is not known, as when it is encrypted. */
  readonly belongs?: boolean;
}

/** One answer for each private key among the contents, if there is any certificate or request among them. */
export function pairsAmong(contents: readonly (Details | undefined)[]): Pair[] {
  const parts = contents.flatMap((details, index) =>
    partsOf(details).map((part, place) => ({ part, index, place })),
  );
  // A request must not vouch for a key that the certificate beside it does not have.
  const wanted = parts.some(({ part }) => part.kind === 'certificate')
    ? 'certificate'
    : 'certificate-request';
  const owners = new Map<string | undefined, Pick<Pair, 'certificate' | 'place'>>();
  const holders = new Set<number>();
  for (const { part, index, place } of parts) {
    if (part.kind !== wanted) continue;
    holders.add(index);
    if (!owners.has(part.key?.pairId)) owners.set(part.key?.pairId, { certificate: index, place });
  }
  if (holders.size === 0) return [];
  const [only] = holders.size === 1 ? holders : [];
  return parts.flatMap(({ part, index: key }): Pair[] => {
    if (part.kind !== 'key' || !isPrivateKey(part) || part.algorithm === 'symmetric') return [];
    const owner = part.pairId ? owners.get(part.pairId) : undefined;
    if (owner) return [{ key, ...owner, belongs: true }];
    return [{ key, certificate: only, belongs: part.pairId && !owners.has(undefined) ? false : undefined }];
  });
}
