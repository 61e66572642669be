import { STATED, UNLIKELY } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';

/** What the JSON writer puts beside the content. */
export const OWN_FIELDS = ['name', 'content_type', 'encoding'];

const NAME_KEY = /^(?:file_?)?name$/i;
const TYPE_KEY = /^(?:(?:content|mime|media)[_-]?)?type$/i;
const ENCODING_KEY = /^(?:content[_-]?)?(?:transfer[_-]?)?encoding$/i;
export const CONTENT_KEY = /^(?:content|data|body|value|text|payload)$/i;

/** The members of a JSON Web Key that are base64url (RFC 7518 §6). */
export const KEY_PARTS = /^(?:[nexydpqk]|d[pq]|qi|x5t(?:#S256)?)$/;

/** Whether a member's text may say something of its siblings. */
export function mayDescribe(key: string): boolean {
  return NAME_KEY.test(key) || TYPE_KEY.test(key) || ENCODING_KEY.test(key);
}

/** What the members of one object or mapping say of each other. */
export class Siblings {
  #name?: { key: string; text: string };
  #type?: { key: string; text: string };
  #encodingKey?: string;
  #isFlagged = false;
  #otherCount = 0;
  #onlyKey?: string;
  #contentKey?: string;

  /** `text` is needed only where the key `mayDescribe`. */
  add(key: string, text = ''): void {
    if (text && !this.#name && NAME_KEY.test(key)) this.#name = { key, text };
    if (text && !this.#type && TYPE_KEY.test(key) && /^\w+\/./.test(text))
      this.#type = { key, text: text.slice(0, 512) };
    if (
      text &&
      !this.#encodingKey &&
      ENCODING_KEY.test(key) &&
      /^(?:base64(?:url)?|b64|(?:gz|gzip)\+(?:b64|base64))$/i.test(text)
    )
      this.#encodingKey = key;
    else if (!OWN_FIELDS.includes(key)) {
      this.#onlyKey = this.#otherCount++ === 0 ? key : undefined;
      if (!this.#contentKey && CONTENT_KEY.test(key)) this.#contentKey = key;
    }
  }

  /** Records AWS Lambda's `"isBase64Encoded": true`. */
  flag(): void {
    this.#isFlagged = true;
  }

  /** The member that is said to be Base64. */
  get declaredKey(): string | undefined {
    return this.#encodingKey || this.#isFlagged ? (this.#onlyKey ?? this.#contentKey) : undefined;
  }

  /** A member's site, with what the others say of it. */
  describe(key: string, site: Site): Site {
    const [name, type] = [this.#name, this.#type];
    if (!name && !type && !this.#encodingKey && !this.#isFlagged) return site;
    const isDescription = key === name?.key || key === type?.key || key === this.#encodingKey;
    const isStated = key === this.declaredKey && !site.isToken;
    return {
      ...site,
      evidence: isStated
        ? { rank: STATED, basis: site.spelling.createDecoder ? undefined : 'declared' }
        : isDescription
          ? { rank: UNLIKELY, basis: site.evidence.basis === 'content' ? 'content' : undefined }
          : site.evidence,
      name: (name?.key !== key ? name?.text : undefined) ?? site.name,
      declaredType: site.declaredType ?? (type?.key !== key ? type?.text : undefined),
    };
  }
}

/** RFC 6901. */
export function pointerTo(parent: string, key: string): string {
  return `${parent}/${/[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key}`;
}
