import { pairsAmong } from '../../contents/pairs.js';
import type { InspectedItem, KeyMatch } from './types.js';

export function keyMatchesAmong(items: readonly Pick<InspectedItem, 'key' | 'details'>[]): KeyMatch[] {
  const named = (noun: string, key: string | undefined): string =>
    items.length > 1 && key ? `${noun} ${JSON.stringify(key)}` : noun;
  return pairsAmong(items.map(({ details }) => details)).map((pair) => {
    const { belongs, place } = pair;
    const { key } = items[pair.key];
    const holder = items[pair.certificate ?? -1] as (typeof items)[number] | undefined;
    const noun = holder?.details?.kind === 'certificate-request' ? 'the request' : 'the certificate';
    const ours = named('the private key', key);
    const theirs = holder ? named(noun, holder.key) : 'any of the certificates';
    const summary =
      belongs === undefined
        ? `whether ${ours} belongs to ${theirs} cannot be told: a public key is encrypted or missing`
        : `${ours} ${belongs ? 'belongs' : 'does not belong'} to ${theirs}${place ? `, but to number ${place + 1} in its chain and not to the first` : ''}`;
    return { key, certificate: holder?.key, belongs, summary };
  });
}
