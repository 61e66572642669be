import type { NoteSink } from '../../core/notes.js';
import type { Source } from '../types.js';
import { openLines } from './decode-lines.js';
import { checkOpenSettings, openValue } from './open-value.js';
import type { Opened, OpenSettings } from './types.js';

export { soleItem } from './picking.js';

/**
 * Reads whatever was pasted as far as it takes to know its envelope and its items. Notes on the envelope go
 * to `note`; an item's own come when it is written.
 */
export async function openInput(source: Source, settings: OpenSettings, note: NoteSink): Promise<Opened> {
  checkOpenSettings(settings);
  return settings.lines ? openLines(source, settings) : openValue(source, settings, note);
}
