import { openInput } from '../../jobs/decode/decode-job.js';
import type { Flags } from '../arguments.js';
import { keyReaderFor } from './keys.js';

/** How `decode` and `inspect` open their input: given a key, it must be a token that the key verifies. */
export function openerFor(flags: Flags): typeof openInput {
  if (flags.key === undefined && flags['secret-file'] === undefined) return openInput;
  const readKeys = keyReaderFor(flags);
  return async (source, settings, note) => {
    const { openVerified } = await import('../../jobs/token/open-verified.js');
    return openVerified(
      source,
      { ...settings, ...(await readKeys()), ignoreDates: flags['ignore-dates'] },
      note,
    );
  };
}
