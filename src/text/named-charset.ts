import type { Charset } from './unicode-forms.js';

/** Loads the tables of legacy charsets only for a job that names one. */
export async function loadCharset(label: string | undefined): Promise<Charset | undefined> {
  return label === undefined ? undefined : (await import('./charsets.js')).charsetNamed(label);
}
