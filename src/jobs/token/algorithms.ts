import { OptionError } from '../../core/options.js';
import { quoted } from '../../core/wording.js';

const SIZES = [256, 384, 512];

const sized = (family: string): string[] => SIZES.map((size) => family + size);

export const HMAC_ALGORITHMS = /* @__PURE__ */ sized('HS');
export const PSS_ALGORITHMS = /* @__PURE__ */ sized('PS');

/** What each kind of key allows, by its JWK curve or type. The first is what it signs with unless told. */
export const ALGORITHMS_BY_KIND: ReadonlyMap<string | undefined, readonly string[]> = new Map([
  ['RSA', [...sized('RS'), ...PSS_ALGORITHMS]],
  ['P-256', ['ES256']],
  ['P-384', ['ES384']],
  ['P-521', ['ES512']],
  // RFC 9864 gives EdDSA on this curve a second name.
  ['Ed25519', ['EdDSA', 'Ed25519']],
]);

/** As `--alg` takes them. */
export const ALGORITHMS: readonly string[] = [...HMAC_ALGORITHMS, ...[...ALGORITHMS_BY_KIND.values()].flat()];

/** `purpose` is "sign" or "verify". */
export function checkAlgorithm(alg: unknown, option: string, purpose: string): void {
  if (!ALGORITHMS.includes(alg as string))
    throw new OptionError(
      option,
      `there is no algorithm ${quoted(String(alg))} to ${purpose} with`,
      `choose from ${ALGORITHMS.join(', ')}`,
    );
}
