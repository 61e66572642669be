import { parseArgs } from 'node:util';
import { type Failure, wrongUsage } from './failure.js';
import { meaningOf, spelledOut } from './short-form.js';
import { closestTo } from './suggest.js';
import {
  COMMAND_NAMES,
  COMMANDS,
  type CommandName,
  FLAGS,
  type Flag,
  type FlagName,
  SHORT_FORM_FLAGS,
} from './table.js';

export type Flags = {
  readonly [Name in FlagName]?: (typeof FLAGS)[Name] extends { value: string } ? string : true;
} & {
  /** Every flag that has a value, in the order given. Under its own name, a flag has only its last value. */
  readonly given?: readonly (readonly [FlagName, string])[];
};

export interface Invocation {
  readonly command: CommandName;
  /** No subcommand was given, as with `base64`. */
  readonly isShortForm: boolean;
  readonly flags: Flags;
  readonly operands: readonly string[];
}

function isSpellingOf(name: string, word: string | undefined): boolean {
  const { short }: Flag = FLAGS[name as FlagName];
  return word === `--${name}` || (short !== undefined && word === `-${short}`);
}

const PARSER_OPTIONS = Object.fromEntries(
  Object.entries<Flag>(FLAGS).map(([name, { short, value }]) => [
    name,
    { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
  ]),
);

/** What other tools call a flag, where that is too unlike ours to be taken for a slip. */
const OTHER_TOOLS_NAMES: readonly (readonly [RegExp, FlagName])[] = [
  [/^-[vV]$/, 'version'],
  [/^(?:-u|--(?:url|web)[-_]?safe)$/, 'url'],
];

function unknownFlag(rawName: string, name: string, command: CommandName): Failure {
  const help = `see sextet ${command} --help`;
  if (rawName === '-i' && command === 'find')
    return wrongUsage(
      '-i is not a flag of find',
      "to ignore case, start the pattern with (?i): --match '(?i)word'",
    );
  if (rawName === '-i') return wrongUsage(`-i is not a flag of ${command}`, 'give the file without -i');
  const owner = COMMAND_NAMES.find((other) => (COMMANDS[other].flags as readonly string[]).includes(name));
  if (owner) return wrongUsage(`${rawName} is a flag of ${owner}, not of ${command}`, help);
  if ((SHORT_FORM_FLAGS as readonly string[]).includes(name))
    return wrongUsage(`${rawName} works only with no command, as in base64 and basenc`, help);
  const flags: readonly FlagName[] = [...COMMANDS[command].flags, 'version'];
  const guess =
    OTHER_TOOLS_NAMES.find(([spelling, flag]) => spelling.test(rawName) && flags.includes(flag))?.[1] ??
    closestTo(name, flags);
  return wrongUsage(`unknown flag ${rawName}`, guess ? `did you mean --${guess}?` : help);
}

export function parseArguments(argv: readonly string[]): Invocation {
  if (argv[0] === 'help') return parseArguments([...argv.slice(1, 2), '--help']);
  const named = COMMAND_NAMES.find((name) => name === argv[0]);
  const { tokens } = parseArgs({
    args: named ? argv.slice(1) : spelledOut(argv),
    options: PARSER_OPTIONS,
    strict: false,
    tokens: true,
  });
  const isDecodeFlag = (name: string): boolean => name === 'decode' || name === 'D';
  const command =
    named ??
    (tokens.some((token) => token.kind === 'option' && isDecodeFlag(token.name)) ? 'decode' : 'encode');
  const allowed: readonly string[] = [
    ...COMMANDS[command].flags,
    ...(named ? ['help', 'version'] : SHORT_FORM_FLAGS),
  ];
  const flags: Record<string, string | true | undefined> = {};
  const given: [FlagName, string][] = [];
  const operands: string[] = [];
  for (const token of tokens) {
    if (token.kind === 'positional') operands.push(token.value);
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    const name = rawName === '-D' ? 'decode' : token.name;
    if (!allowed.includes(name)) throw unknownFlag(rawName, name, command);
    const flag: Flag = FLAGS[name as FlagName];
    const tookAFlag = !inlineValue && name !== 'text' && allowed.some((other) => isSpellingOf(other, value));
    if (flag.value && (value === undefined || tookAFlag)) {
      const literal = tookAFlag ? `, or --${name}=${value} if that is the value` : '';
      throw wrongUsage(`${rawName} needs a value`, `write ${rawName} ${flag.value}${literal}`);
    }
    if (!flag.value && value !== undefined) throw wrongUsage(`${rawName} takes no value`);
    if (name === 'text' && 'text' in flags) throw wrongUsage('--text can be given only once');
    if (name === 'input') operands.push(value as string);
    else Object.assign(flags, meaningOf(name as FlagName, value ?? true));
    if (value !== undefined && name !== 'input') given.push([name as FlagName, value]);
  }
  return { command, isShortForm: !named, flags: { ...flags, given }, operands };
}

/** Each value of a flag that may be repeated, in order. Undefined if it was not given. */
export function everyValue(flags: Flags, name: FlagName): string[] | undefined {
  const values = (flags.given ?? []).filter(([other]) => other === name).map(([, value]) => value);
  return values.length > 0 ? values : undefined;
}

export function wholeNumber(
  flag: FlagName,
  value: string | undefined,
  most = Number.MAX_SAFE_INTEGER,
): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) <= most) return Number(value);
  const range = most < Number.MAX_SAFE_INTEGER ? ` up to ${most}` : '';
  throw wrongUsage(`--${flag} takes a whole number${range}, not ${JSON.stringify(value)}`);
}

/** As in GNU's tools, `M` and `MiB` are powers of 1,024, and `MB` of 1,000. */
export function sizeOf(flag: FlagName, value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(i?B?)|B)?$/i.exec(value);
  if (!match)
    throw wrongUsage(`--${flag} takes a size, not ${JSON.stringify(value)}`, 'write it as 512M or 1G');
  const [, count, prefix, suffix] = match;
  const power = prefix ? 'KMGT'.indexOf(prefix.toUpperCase()) + 1 : 0;
  return Math.floor(Number(count) * (suffix?.toUpperCase() === 'B' ? 1000 : 1024) ** power);
}

export function maxSizeOf(flags: Flags): number | undefined {
  return sizeOf('max-size', flags['max-size']);
}

/** The inputs' paths. `-` stands for standard input, or for `--text`. */
export function pathsOf({ flags, operands }: Invocation): readonly string[] {
  if (flags.text !== undefined && operands.length > 0)
    throw wrongUsage('give either --text or a file, not both', 'put quotes around text that has spaces');
  if (operands.indexOf('-') !== operands.lastIndexOf('-'))
    throw wrongUsage('standard input can be read only once');
  return operands.length > 0 ? operands : ['-'];
}

export function refuseTogether(flags: Flags, one: FlagName, other: FlagName): void {
  if (flags[one] !== undefined && flags[other] !== undefined)
    throw wrongUsage(`--${one} and --${other} cannot go together`);
}
