import type { CodecName } from '../../codecs/list.js';
import { counted } from '../../core/limits.js';
import { encodedFileName, encodeSources } from '../../jobs/encode/encode-job.js';
import { resolveEncodeSettings } from '../../jobs/encode/encode-settings.js';
// The job loads this late, for the library's sake. Here it joins the file that every start reads, to spare a second.
import '../../jobs/encode/text-work.js';
import type { EncodeReport, EncodeSettings } from '../../jobs/encode/types.js';
import { type Flags, maxSizeOf, refuseTogether, wholeNumber } from '../arguments.js';
import type { Job } from '../runner.js';
import { engine, ratio } from '../stats.js';

function statsOf(
  { inputBytes, encodedBytes, outputCharacters, padding }: EncodeReport,
  flags: Flags,
): string {
  const minified = flags.json || flags.relaxed ? ` (${counted(encodedBytes, 'byte')} after minifying)` : '';
  const sizes = `${counted(inputBytes, 'byte')} in${minified}, ${counted(outputCharacters, 'character')} out`;
  return `${sizes}, ${ratio(outputCharacters, inputBytes)}, padding ${padding}; ${engine()}`;
}

export function createJob(flags: Flags): Job {
  refuseTogether(flags, 'pad', 'no-pad');
  const { json, relaxed, as, name, type, field, namespace, charset, lines } = flags;
  const settings: EncodeSettings = {
    ...{ json, relaxed, as, name, type, field, namespace, charset, lines },
    codec: flags.codec as CodecName | undefined,
    digits: flags.digits,
    upperCase: flags.base16,
    toCharset: flags['to-charset'],
    alphabet: flags.url && 'base64url',
    // basenc pads base64url.
    padding: flags['no-pad']
      ? false
      : flags.pad || (flags.codec === 'base64url' ? flags.base64url : undefined),
    wrap: wholeNumber('wrap', flags.wrap),
    lineEnding: flags.crlf && '\r\n',
    maxSize: maxSizeOf(flags),
  };
  return {
    combines: resolveEncodeSettings(settings).writer.combines,
    nameFor: (source) => encodedFileName(source.name, settings),
    resultsOf: async (sources) => [
      async (output) => {
        const report = await encodeSources(sources, settings, output);
        return {
          stats: () => statsOf(report, flags),
          fileName: () => encodedFileName(sources[0].name, settings),
        };
      },
    ],
  };
}
