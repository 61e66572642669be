import { describe } from '../../contents/contents.js';
import {
  JWK_SPAN,
  LONGEST_MENTION,
  lastMentionOfJwk,
  namesPrivateMember,
  withoutPrivateKeys,
} from '../../contents/private-parts.js';
import type { Details } from '../../contents/types.js';
import type { Sink } from '../../core/coder.js';
import { type Identity, identify, identifyText, UNKNOWN_BYTES } from '../../identify/identify.js';
import { hasSignature } from '../../identify/signatures.js';
import { couldBeLegacyText, startOfText } from '../../identify/text.js';
import { byteString } from '../../text/byte-string.js';
import { hexOf } from '../../text/hex-string.js';
import { mayBeLayered } from '../../values/layers.js';
import type { Site } from '../../values/site.js';
import { decodedFileName, knownName } from '../decode/decoded-name.js';
import { storedItem } from '../decode/items.js';
import type { OpenedInput } from '../reading/opened-input.js';
import { ShortValues } from './short-values.js';
import type { Content, DeepSettings } from './types.js';

export type { Content };

/** Values inside values are followed this deep. */
export const MOST_LEVELS = 8;

/** In bytes: SHA-512, and most secret keys. */
const LONGEST_DIGEST = 64;

/** Of SHA-1, SHA-256, SHA-384 and SHA-512. */
const DIGEST_SIZES = [20, 32, 48, 64];

/** Decodes sites for a job that only looks at them: repairs need no note, and a damaged layer stays on. */
export class Contents {
  readonly #short: ShortValues;
  #searchedTo = 0;
  #lastJwk = -Infinity;

  constructor(
    private readonly input: OpenedInput,
    private readonly settings: DeepSettings,
  ) {
    this.#short = new ShortValues(input);
  }

  decode(site: Site, key: string, write: Sink): Content | Promise<Content> {
    const { deep, maxSize, inflater } = this.settings;
    const bytes = this.#short.decode(site);
    if (bytes && !(deep && mayBeLayered(bytes))) {
      write(bytes);
      return { head: bytes, outputBytes: bytes.length, layers: [] };
    }
    return storedItem(this.input, { ...site, declaredType: undefined }, key, false).write(
      { write, note() {} },
      { peel: deep ? Infinity : 0, keepsBadLayers: true, maxSize, inflater },
    );
  }

  identify(
    { name, evidence, declaredType }: Site,
    { head, outputBytes, layers }: Content,
  ): Identity | Promise<Identity> {
    const isWhole = outputBytes === head.length;
    const asText = !name && identifyText(head, isWhole);
    if (asText) return asText;
    // Bytes as short as a digest, with no common signature, are not worth checking against every file type.
    const isDigestLike =
      outputBytes <= LONGEST_DIGEST && evidence.basis === 'form' && !name && layers.length === 0;
    if (isDigestLike) return UNKNOWN_BYTES;
    // A lock file declares thousands of hashes, and trying every rare type on each takes most of the time.
    const isHash = DIGEST_SIZES.includes(outputBytes) && !name && !declaredType && layers.length === 0;
    if (isHash && !hasSignature(head) && !couldBeLegacyText(head)) return UNKNOWN_BYTES;
    return identify(head, {
      name: name && knownName({ name, key: '', isOnlyItem: false }, layers.length > 0),
      isWhole,
    });
  }

  /** Whether it is one of the secret numbers of a JWK, by its name and the text around it. */
  isPrivateMember({ start, end }: Site, key: string): boolean {
    if (!namesPrivateMember(key) || end - start > JWK_SPAN) return false;
    // Values come in order, so no text is searched twice, but for a word that the last search may have cut.
    const from = Math.max(0, start - JWK_SPAN, this.#searchedTo - LONGEST_MENTION);
    const around = this.input.text.view(from, end + JWK_SPAN);
    if (around) {
      const at = lastMentionOfJwk(byteString(around));
      if (at !== undefined) this.#lastJwk = from + at;
      this.#searchedTo = from + around.length;
    }
    return this.#lastJwk >= start - JWK_SPAN;
  }

  fileNameOf({ name }: Site, key: string, { layers }: Content, identity: Identity): string {
    // A bare number names it after its file. A key's escapes are no use in a name, and a first dot would hide it.
    const stem = key
      .replace(/^[#?](?=\d+$)/, '')
      .replaceAll('~1', '/')
      .replace(/^[./]+/, '');
    const clues = {
      key: stem || 'value',
      name,
      isOnlyItem: false,
      sourceName: this.input.source.name,
    };
    return decodedFileName(clues, identity, layers.length > 0);
  }
}

export function detailsOf({ head, outputBytes }: Content): ReturnType<typeof describe> {
  return describe(head, { isWhole: outputBytes === head.length });
}

export const PRIVATE_MEMBER: Details = {
  ...{ kind: 'key', summary: 'part of a private key', format: 'JWK' },
  ...{ isPrivate: true, isEncrypted: false },
};

/** The summary says more than hex does, or than the start of a certificate's text. A key's text may be a secret. */
export function previewOf(
  head: Uint8Array,
  charset: string | undefined,
  details: Details | undefined,
): string {
  return details && (!charset || /^(?:certificate|key)/.test(details.kind))
    ? details.summary
    : oneLinePreviewOf(head, charset);
}

const PREVIEW_CHARACTERS = 60;
const PREVIEW_BYTES = 12;

/** The start of some text, or of its bytes in hex if it has no `charset`. */
export function oneLinePreviewOf(head: Uint8Array, charset: string | undefined): string {
  if (!charset)
    return hexOf(head.subarray(0, PREVIEW_BYTES), ' ') + (head.length > PREVIEW_BYTES ? ' …' : '');
  const text = withoutPrivateKeys(startOfText(head, charset, 8 * PREVIEW_CHARACTERS))
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();
  if (text.length <= PREVIEW_CHARACTERS && head.length <= 8 * PREVIEW_CHARACTERS) return text;
  // The cut must not fall inside a surrogate pair.
  return `${text.slice(0, PREVIEW_CHARACTERS - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
