import type { Unescape } from '../scan.js';

/** The references that XML itself defines. */
export const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};

export async function loadReferences(): Promise<Unescape> {
  return (await import('entities/decode')).decodeHTMLAttribute;
}
