import { type EncodeOptions, resolveEncodeOptions } from '../../codecs/base64/encoder.js';
import { alphabetOf, otherCodecOf } from '../../codecs/choice.js';
import type { ListedCodec } from '../../codecs/list.js';
import { checkMaxSize } from '../../core/limits.js';
import { checkBoolean, checkWellFormed, OptionError } from '../../core/options.js';
import { checkMediaType } from '../../formats/media-fields.js';
import type { FieldName, Writer, WriteSettings } from '../../formats/types.js';
import { writerNamed } from '../../formats/writers.js';
import type { EncodeSettings } from './types.js';

const FIELD_NAMES: readonly FieldName[] = ['name', 'type', 'field', 'namespace'];

const DEMANDS: Readonly<Record<keyof EncodeOptions, (value: unknown) => [demand: string, flag: string]>> = {
  alphabet: (value) =>
    value === 'base64' ? ['standard Base64, not base64url', '--url'] : ['base64url', 'the alphabet'],
  padding: () => ['padding', '--no-pad'],
  wrap: (value) => [value ? `lines of ${value} characters` : 'Base64 on one line', '--wrap'],
  lineEnding: (value) => (value === '\n' ? ['no CRLF', '--crlf'] : ['CRLF', 'the line ending']),
};

function checkFixedOptions(name: string, writer: Writer, settings: EncodeSettings): void {
  for (const [option, value] of Object.entries(writer.fixed) as [keyof EncodeOptions, unknown][]) {
    if (settings[option] === undefined || settings[option] === value) continue;
    const [demand, flag] = DEMANDS[option](value);
    throw new OptionError(option, `the envelope ${name} needs ${demand}`, `leave out ${flag}`);
  }
}

function checkFields(name: string, writer: Writer, settings: EncodeSettings): void {
  for (const option of FIELD_NAMES) {
    const [value, field] = [settings[option], writer.fields[option]];
    checkWellFormed(value, option);
    if (field?.isRequired && !value) {
      throw new OptionError(
        option,
        `the envelope ${name} needs a name`,
        `add --${option}, such as --${option} ${field.example}`,
      );
    }
    // Any input may have a name, whether or not the envelope has a place for it.
    if (!field && value !== undefined && option !== 'name') {
      throw new OptionError(
        option,
        `the envelope ${name} has no use for --${option}`,
        'leave it out, or choose another with --as',
      );
    }
  }
  if (settings.type !== undefined) checkMediaType(settings.type);
}

interface ResolvedSettings {
  readonly writer: Writer;
  readonly write: WriteSettings;
  /** Absent for Base64 in one of its own two alphabets. */
  readonly codec?: ListedCodec;
}

/** Refuses what the destination would refuse, and fills in what it demands. */
export function resolveEncodeSettings(given: EncodeSettings): ResolvedSettings {
  resolveEncodeOptions(given);
  const codec = otherCodecOf(given);
  const settings = { ...given, alphabet: alphabetOf(given) };
  for (const option of ['json', 'relaxed', 'lines'] as const) checkBoolean(settings[option], option);
  checkMaxSize(settings.maxSize);
  const envelope = settings.as ?? 'raw';
  const writer = writerNamed(envelope);
  if (codec && writer.frame) {
    const option = settings.digits ? 'digits' : 'codec';
    throw new OptionError(
      option,
      `the envelope ${envelope} holds only Base64`,
      `leave out --as or --${option}`,
    );
  }
  checkFixedOptions(envelope, writer, settings);
  checkFields(envelope, writer, settings);
  if (
    settings.charset !== undefined &&
    !settings.json &&
    !settings.relaxed &&
    settings.toCharset === undefined
  ) {
    throw new OptionError(
      'charset',
      '--charset is for reading JSON, or text to convert',
      'add --json or --to-charset; without them, every byte is encoded as it is',
    );
  }
  if (settings.lines && (writer.frame || settings.wrap)) {
    throw new OptionError('lines', '--lines writes one plain value a line', 'leave out --as and --wrap');
  }
  const { name, type, field, namespace } = settings;
  const write = { name, type, field, namespace, ...resolveEncodeOptions({ ...settings, ...writer.fixed }) };
  writer.check?.(write);
  return { writer, write, codec };
}
