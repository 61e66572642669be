import type { Unescape } from '../scan.js';

export async function loadReferences(): Promise<Unescape> {
  return (await import('entities/decode')).decodeHTMLAttribute;
}
