import { imageMeta } from 'image-meta';
import type { Details } from './types.js';

const SPELLINGS: Readonly<Record<string, string>> = { jpg: 'JPEG', webp: 'WebP' };

export function describe(bytes: Uint8Array): Details | undefined {
  try {
    const { type = '', width, height } = imageMeta(bytes);
    if (!width || !height || width < 0) return undefined;
    const format = SPELLINGS[type] ?? type.toUpperCase();
    return { kind: 'image', summary: `${format} image, ${width} × ${height}`, format, width, height };
  } catch {
    // The header is damaged or cut short. The file's type is still known by its signature.
    return undefined;
  }
}
