import type { Charset } from '../core/unicode-forms.js';

/** Loads the tables of legacy charsets only for a job that names one. */
export async function loadCharset(label: string | undefined): Promise<Charset | undefined> {
  return label === undefined ? undefined : (await import('../core/charsets.js')).charsetNamed(label);
}
