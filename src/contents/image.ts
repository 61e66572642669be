import type { Details } from './types.js';

export function describe(bytes: Uint8Array): Details | undefined {
  if (bytes.length < 24) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  return { kind: 'image', summary: `PNG image, ${width} × ${height}`, format: 'PNG', width, height };
}
