import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './command.js';

export const base64 = (data) => Buffer.from(data).toString('base64');
export const ORDER = '{"order":4471,"gift":true}';

/** A line of a log with one value. */
export const LINE = `POST body=${base64(ORDER)} ok\n`;

/** A scratch folder with these files, by their paths. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
