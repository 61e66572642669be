import { alphabetOf } from '../../codecs/choice.js';
import type { NoteSink } from '../../core/notes.js';
import type { Source } from '../types.js';
import { openLines } from './decode-lines.js';
import { openBase64 } from './open-base64.js';
import { bareCodecOf, openDigits } from './open-digits.js';
import { checkOpenSettings } from './open-value.js';
import type { Opened, OpenSettings } from './types.js';

export { soleItem } from './picking.js';

/**
 * Reads whatever was pasted as far as it takes to know its envelope and its items. Notes on the envelope go
 * to `note`; an item's own come when it is written.
 */
export async function openInput(source: Source, given: OpenSettings, note: NoteSink): Promise<Opened> {
  checkOpenSettings(given);
  const codec = bareCodecOf(given);
  const settings = { ...given, alphabet: alphabetOf(given) };
  if (settings.lines) return openLines(source, codec, settings);
  return codec ? openDigits(source, codec, settings) : openBase64(source, settings, note);
}
