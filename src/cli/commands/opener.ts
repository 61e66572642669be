import { openInput } from '../../jobs/decode/decode-job.js';
import { everyValue, type Flags } from '../arguments.js';
import { wrongUsage } from '../failure.js';
import { keyReaderFor } from './keys.js';

/** Passing over one of these would let a token through that it was meant to stop. */
const DEMANDS = ['issuer', 'audience', 'alg'] as const;

/** How `decode` and `inspect` open their input: given a key, it must be a token that the key verifies. */
export function openerFor(flags: Flags): typeof openInput {
  if (flags.key === undefined && flags['secret-file'] === undefined) {
    const demand = DEMANDS.find((name) => flags[name] !== undefined);
    if (!demand) return openInput;
    throw wrongUsage(
      `--${demand} needs a key: anyone can write a token that is not verified`,
      'add --key FILE, or --secret-file FILE for HMAC',
    );
  }
  const readKeys = keyReaderFor(flags);
  const [issuer, audience, algorithms] = DEMANDS.map((name) => everyValue(flags, name));
  const demands = { issuer, audience, algorithms, ignoreDates: flags['ignore-dates'] };
  return async (source, settings, note) => {
    const { openVerified } = await import('../../jobs/token/open-verified.js');
    return openVerified(source, { ...settings, ...(await readKeys()), ...demands }, note);
  };
}
