import { formatSize } from '../../core/limits.js';
import { findValues } from '../../jobs/find/find-job.js';
import type { DeepSettings } from '../../jobs/find/types.js';
import type { Source } from '../../jobs/types.js';
import { Failure } from '../failure.js';
import { printable } from '../io/printable.js';
import { writeStderr } from '../messages.js';
import { ask } from './question.js';

/** More than this are better searched with `find`. */
const MOST_OFFERED = 200;
const WIDEST_KEY = 40;

/** Asks at the terminal which value to edit, and returns its key; `undefined` if there is none to offer. */
export async function askForKey(source: Source, settings: DeepSettings): Promise<string | undefined> {
  const offered: { key: string; about: string }[] = [];
  for await (const { key, line, size, description, charset, preview, isSigned } of findValues(
    source,
    settings,
    () => {},
  )) {
    const about = `line ${line}, ${formatSize(size)}, ${charset ? preview : description}`;
    if (!isSigned && offered.push({ key, about }) > MOST_OFFERED) break;
  }
  if (offered.length === 0) return undefined;
  const shown = offered.slice(0, MOST_OFFERED);
  const width = Math.min(WIDEST_KEY, Math.max(...shown.map(({ key }) => key.length)));
  for (const [index, { key, about }] of shown.entries()) {
    const number = String(index + 1).padStart(String(shown.length).length);
    writeStderr(`${printable(`${number})  ${key.padEnd(width)}  ${about}`)}\n`);
  }
  if (offered.length > shown.length)
    writeStderr('There are more: sextet find lists them, and --pick takes any.\n');

  const question = `Edit which value? [1-${shown.length}, or Enter for none] `;
  const chosen = await ask(question, (typed) => {
    if (typed === '') return false;
    return /^\d+$/.test(typed) ? shown[Number(typed) - 1] : shown.find(({ key }) => key === typed);
  });
  if (chosen) return chosen.key;
  throw new Failure('no value was chosen, so nothing was changed');
}
