import { counted } from '../../core/limits.js';
import { counting } from '../../jobs/feed.js';
import { signToken } from '../../jobs/token/sign.js';
import type { Source } from '../../jobs/types.js';
import { utf8 } from '../../text/utf8.js';
import { type Flags, maxSizeOf } from '../arguments.js';
import { wrongUsage } from '../failure.js';
import type { Job } from '../runner.js';
import { keyReaderFor } from './keys.js';

/** RFC 7515 fixes a token's spelling: UTF-8 in unpadded base64url, on one line. */
const UNFIT_FLAGS = ['digits', 'pad', 'crlf', 'to-charset', 'type', 'field', 'namespace', 'lines'] as const;

/** `encode --as jwt`. */
export function createJob(flags: Flags): Job {
  const unfit =
    UNFIT_FLAGS.find((name) => flags[name] !== undefined) ??
    (Number(flags.wrap ?? 0) !== 0 ? 'wrap' : (flags.codec ?? 'base64url') !== 'base64url' && 'codec');
  if (unfit) throw wrongUsage(`the envelope jwt has no use for --${unfit}`, 'leave it out');
  if (flags.key === undefined && flags['secret-file'] === undefined)
    throw wrongUsage(
      'the envelope jwt needs a key to sign with',
      'add --key FILE, or --secret-file FILE for HMAC; --json --url writes one segment',
    );
  const settings = {
    alg: flags.alg,
    header: flags.header,
    relaxed: flags.relaxed,
    charset: flags.charset,
    maxSize: maxSizeOf(flags),
  };
  const readKeys = keyReaderFor(flags);
  const nameFor = ({ name }: Source): string => `${name ?? 'encoded'}.jwt`;
  return {
    nameFor,
    resultsOf: async ([given]) => [
      async (output) => {
        const source = counting(given);
        const token = await signToken(source, { ...settings, ...(await readKeys()) }, output.note);
        output.write(utf8(token));
        return {
          stats: () => `${counted(source.bytesRead, 'byte')} in, ${counted(token.length, 'character')} out`,
          fileName: () => nameFor(source),
        };
      },
    ],
  };
}
