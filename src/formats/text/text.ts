import type { Scanner } from '../scan.js';
import { type Format, NO } from '../types.js';

/** Plain Base64 needs no scanner, so each is loaded when its format is met. */
export async function loadTextScanner(): Promise<Scanner> {
  return (await import('./free-text.js')).scanText;
}

export const text: Format<'text'> = {
  name: 'text',
  title: 'Text',
  summary: 'read only: values in a log, source code, headers or any other text',
  // It reads whatever no other format claims.
  reader: {
    offer: { holdsAnyItems: true },
    manner: { atPause: 'goes-on', stops: 'only' },
    detect: () => NO,
    load: loadTextScanner,
  },
};
