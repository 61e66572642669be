import { DIGIT_CODECS } from '../codecs/list.js';
import { everyValue, type Flags, type Invocation, refuseTogether } from './arguments.js';
import { wrongUsage } from './failure.js';
import { COMMANDS, type Command, type FlagName } from './table.js';

/** Refuses a key that would go unused, or that would share standard input with the data. */
export function checkKeyFlags({ command, flags, operands }: Invocation): void {
  refuseTogether(flags, 'key', 'secret-file');
  const signing = (['key', 'secret-file', 'alg', 'header'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (signing && command === 'encode' && flags.as !== 'jwt')
    throw wrongUsage(
      `--${signing} is for signing a token`,
      'add --as jwt; Base64 by itself neither signs nor encrypts',
    );
  const readsStdin = flags.text === undefined && (operands.length === 0 || operands.includes('-'));
  if (readsStdin && ['-', '/dev/stdin'].includes(flags.key ?? flags['secret-file'] ?? ''))
    throw wrongUsage(
      'standard input cannot give both the key and the input',
      'give the input as a file, or with --text',
    );
}

function isPlain({ as = 'raw' }: Flags): boolean {
  return as === 'raw';
}

export function isRepeated(flags: Flags, name: FlagName): boolean {
  return new Set(everyValue(flags, name)).size > 1;
}

/** The values are not shown, because one may be a secret. */
export function onlyTheLast(name: FlagName): string {
  return `--${name} was given more than once, and only the last counts`;
}

function repeatedFlagNotes({ command, isShortForm, flags }: Invocation): string[] {
  const { repeatable = [] }: Command = COMMANDS[command];
  return (
    [...new Set(flags.given?.map(([name]) => name))]
      .filter((name) => !repeatable.includes(name) && isRepeated(flags, name))
      // An alias for `base64` often sets a width that its caller overrides.
      .filter((name) => !(isShortForm && name === 'wrap'))
      .map(onlyTheLast)
  );
}

/** A note for each flag that would do nothing. The job goes on. */
export function idleFlagNotes(invocation: Invocation): string[] {
  const { command, flags } = invocation;
  const encodes = command === 'encode';
  const hasKey = flags.key !== undefined || flags['secret-file'] !== undefined;
  const codec = DIGIT_CODECS.find(({ name }) => name === flags.codec);
  // `-w` while decoding and `-i` while encoding get none: scripts for `base64` are full of them.
  const reasons = [
    flags.pad && codec && !codec.hasPadding && `--pad does nothing, because ${codec.title} has no padding`,
    flags.force &&
      command !== 'set' &&
      command !== 'edit' &&
      flags['out-dir'] === undefined &&
      '--force does nothing without --out-dir',
    encodes &&
      flags.crlf &&
      isPlain(flags) &&
      !flags.lines &&
      Number(flags.wrap ?? 0) === 0 &&
      '--crlf does nothing without --wrap',
    encodes &&
      flags.name !== undefined &&
      (isPlain(flags) || flags.as === 'jwt') &&
      '--name does nothing without an envelope that has a place for it',
    flags['ignore-dates'] && !hasKey && '--ignore-dates does nothing without --key or --secret-file',
  ];
  return [...repeatedFlagNotes(invocation), ...reasons.filter((reason) => typeof reason === 'string')];
}
