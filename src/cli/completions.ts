import { DIGIT_CODECS } from '../codecs/list.js';
import { VIEW_NAMES } from '../contents/types.js';
import { FORMATS } from '../formats/list.js';
import { STEPS } from '../jobs/obfuscate/steps.js';
import { ALGORITHMS } from '../jobs/token/algorithms.js';
import { wrongUsage } from './failure.js';
import {
  COMMAND_NAMES,
  COMMANDS,
  type Command,
  type CommandName,
  FLAGS,
  type Flag,
  type FlagName,
  helpOf,
  SHORT_FORM_FLAGS,
} from './table.js';

const SHELLS = ['bash', 'zsh', 'fish'];

const CHARSETS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1251',
  'shift_jis',
  'gbk',
  'euc-kr',
];

const WORDS: Partial<Record<FlagName, readonly string[]>> = {
  as: FORMATS.filter(({ name, writer }) => writer || name === 'jwt').map(({ name }) => name),
  from: FORMATS.map(({ name }) => name),
  codec: DIGIT_CODECS.map(({ name }) => name),
  alg: ALGORITHMS,
  view: VIEW_NAMES,
  steps: STEPS.map(({ name }) => name),
  charset: CHARSETS,
  'to-charset': CHARSETS,
};

interface Completion extends Flag {
  readonly name: FlagName;
  readonly words?: string;
  readonly isRepeatable: boolean;
}

/** `undefined` stands for the short form, which has no subcommand. */
function flagsOf(name: CommandName | undefined): Completion[] {
  const command: Command = COMMANDS[name ?? 'encode'];
  const names: readonly FlagName[] = name ? [...command.flags, 'help'] : SHORT_FORM_FLAGS;
  return names.map((flag) => ({
    ...FLAGS[flag],
    name: flag,
    help: helpOf(flag, command),
    words: WORDS[flag]?.join(' '),
    isRepeatable: !!command.repeatable?.includes(flag),
  }));
}

function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function bash(): string {
  const longFlags = (name?: CommandName): string =>
    flagsOf(name)
      .map((flag) => `--${flag.name}`)
      .join(' ');
  const valueCases = Object.entries(WORDS).map(
    ([flag, words]) => `    --${flag}) words='${words.join(' ')}' ;;`,
  );
  return `_sextet() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
  case \${COMP_WORDS[COMP_CWORD-1]} in
${valueCases.join('\n')}
    completions) words='${SHELLS.join(' ')}' ;;
    *)
      if [[ $current == -* ]]; then
        case \${COMP_WORDS[1]} in
${COMMAND_NAMES.map((name) => `          ${name}) words='${longFlags(name)}' ;;`).join('\n')}
          *) words='${longFlags()}' ;;
        esac
      elif ((COMP_CWORD == 1)); then
        words='${COMMAND_NAMES.join(' ')}'
      fi ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _sextet sextet
`;
}

function zsh(): string {
  const specs = (name?: CommandName): string =>
    flagsOf(name)
      .flatMap(({ name: flag, short, value, help, words, isRepeatable }) => {
        const action = words
          ? `(${words})`
          : value === 'FILE'
            ? '_files'
            : value === 'DIR'
              ? '_directories'
              : ' ';
        const rest = `[${help}]${value ? `:${value}:${action}` : ''}`;
        return [`--${flag}`, ...(short ? [`-${short}`] : [])].map((spelling) =>
          singleQuoted((isRepeatable ? '*' : '') + spelling + rest),
        );
      })
      .join(' \\\n        ');
  const operands = (name: CommandName): string =>
    name === 'completions'
      ? `'1:shell:(${SHELLS.join(' ')})'`
      : !COMMANDS[name].operands
        ? ''
        : "'*:file:_files'";
  const branch = (name: CommandName): string =>
    `    ${name})\n      shift words; ((CURRENT--))\n      _arguments ${specs(name)} ${operands(name)} ;;`;
  return `#compdef sextet
_sextet() {
  local -a commands=(${COMMAND_NAMES.map((name) => singleQuoted(`${name}:${COMMANDS[name].summary}`)).join('\n    ')})
  if ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then
    _describe command commands || _files
    return
  fi
  case $words[2] in
${COMMAND_NAMES.map(branch).join('\n')}
    *) _arguments ${specs()} '*:file:_files' ;;
  esac
}
if [[ $funcstack[1] == _sextet ]]; then _sextet "$@"; else compdef _sextet sextet; fi
`;
}

function fish(): string {
  const lines = (name?: CommandName): string[] =>
    flagsOf(name).map(({ name: flag, short, value, help, words }) => {
      const condition = name ? `'__fish_seen_subcommand_from ${name}'` : '__fish_use_subcommand';
      const argument = words
        ? ` -x -a '${words}'`
        : value === 'FILE' || value === 'DIR'
          ? ' -r'
          : value
            ? ' -x'
            : '';
      return `complete -c sextet -n ${condition} -l ${flag}${short ? ` -s ${short}` : ''}${argument} -d ${singleQuoted(help)}`;
    });
  return `${[
    ...COMMAND_NAMES.map(
      (name) =>
        `complete -c sextet -n __fish_use_subcommand -a ${name} -d ${singleQuoted(COMMANDS[name].summary)}`,
    ),
    `complete -c sextet -n '__fish_seen_subcommand_from completions' -f -a '${SHELLS.join(' ')}'`,
    ...[undefined, ...COMMAND_NAMES].flatMap(lines),
  ].join('\n')}\n`;
}

export function completionScript(operands: readonly string[]): string {
  const script = [bash, zsh, fish][SHELLS.indexOf(operands[0])];
  if (!script || operands.length > 1)
    throw wrongUsage('completions takes the name of one shell', `choose from ${SHELLS.join(', ')}`);
  return script();
}
