// A private key that is only part of what is previewed. One that is all of it has a summary instead.

/** In the text of settings or a script: the rest of a string, or else of the text. */
const PRIVATE_PART = /(?<=BEGIN [A-Z ]{0,12}PRIVATE KEY(?: BLOCK)?-----)(?:\\[rn][^\n]*|.+)/gs;

/** In a JWK inside other JSON. Its string may be cut. */
const PRIVATE_MEMBER = /(?<="(?:[dkpq]|d[pq]|qi)": ?")[\w-]{8,}/g;

export function withoutPrivateKeys(preview: string): string {
  const text = preview.includes('PRIVATE KEY') ? preview.replace(PRIVATE_PART, '…') : preview;
  return text.includes('"kty"') ? text.replace(PRIVATE_MEMBER, '…') : text;
}

/** Whether a value with this key, which is a path or a name, would be secret in a JWK (RFC 7518 §6). */
export function namesPrivateMember(key: string): boolean {
  return /(?:^|[/.])(?:[dkpq]|d[pq]|qi)(?:#\d+)?$/.test(key);
}

/** In bytes, to each side of a member: more than all the numbers of an 8192-bit RSA key. */
export const JWK_SPAN = 8192;

export const LONGEST_MENTION = 'kty\\" :'.length;

/** Where some JSON or YAML last names the member that every JWK has. */
export function lastMentionOfJwk(text: string): number | undefined {
  return [...text.matchAll(/\bkty\\?["']? ?:/g)].at(-1)?.index;
}
