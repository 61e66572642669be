import { DIGIT_CODECS } from '../codecs/list.js';
import { FORMATS } from '../formats/list.js';
import { STEPS } from '../jobs/obfuscate/steps.js';
import { ALGORITHMS } from '../jobs/token/algorithms.js';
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
import { beside, COLUMNS, wrapped } from './wrapping.js';

type Row = readonly [string, string];

/** A longer name goes on a line of its own, to leave room for the words beside the others. */
const WIDEST_NAME = 26;

function paragraph(text: string, indent = 0): string {
  return beside('', indent, wrapped(text, COLUMNS - indent));
}

function section(title: string, rows: readonly Row[]): string {
  const indent = 4 + Math.max(...rows.map(([left]) => (left.length > WIDEST_NAME ? 0 : left.length)));
  const lines = rows.map(([left, right]) => beside(`  ${left} `, indent, wrapped(right, COLUMNS - indent)));
  return `${title}:\n${lines.join('').replace(/ +$/gm, '')}`;
}

function examples(rows: readonly Row[]): string {
  // A command is broken only where a shell would join it again.
  const command = (line: string): string => wrapped(line, COLUMNS - 6).join(' \\\n    ');
  return `Examples:\n${rows.map(([line, purpose]) => `${paragraph(`# ${purpose}`, 2)}  ${command(line)}\n`).join('')}`;
}

function flagRow(name: FlagName, command: Command): Row {
  const { short, value }: Flag = FLAGS[name];
  return [`${short ? `-${short}, ` : '    '}--${name}${value ? ` ${value}` : ''}`, helpOf(name, command)];
}

export function commandHelp(name: CommandName): string {
  const command: Command = COMMANDS[name];
  const { flags } = command;
  const envelopes = FORMATS.filter(({ name, writer }) => writer || name === 'jwt' || flags.includes('from'));
  const sections = [
    `${`Usage: sextet ${name} ${flags.length > 0 ? '[FLAGS] ' : ''}${command.operands}`.trim()}\n`,
    paragraph(
      `${command.summary[0].toUpperCase()}${command.summary.slice(1)}.${flags.includes('text') ? ' No FILE, or -, is standard input.' : ''}`,
    ),
    section(
      'Flags',
      [...flags, 'help' as const].map((flag) => flagRow(flag, command)),
    ),
    (flags.includes('as') || flags.includes('from')) &&
      section(
        'Envelopes',
        envelopes.map((item) => [item.name, item.summary]),
      ),
    flags.includes('codec') &&
      section(
        'Codecs',
        DIGIT_CODECS.map((codec) => [codec.name, codec.summary]),
      ),
    flags.includes('alg') && `Algorithms:\n${paragraph(ALGORITHMS.join(' '), 2)}`,
    flags.includes('steps') &&
      section(
        'Steps',
        STEPS.map((step) => [step.name, step.summary]),
      ),
    examples(command.examples),
  ];
  return sections.filter(Boolean).join('\n');
}

export function generalHelp(): string {
  const shortForm = SHORT_FORM_FLAGS.map((flag) => flagRow(flag, COMMANDS.encode));
  return [
    'Usage: sextet COMMAND [FLAGS] [FILE...]\n       sextet [-d] [-w N] [FILE]      as with base64 and basenc\n',
    paragraph('Exact Base64 for text, JSON and files. Base64 is not encryption: anyone can decode it.'),
    section(
      'Commands',
      COMMAND_NAMES.map((name) => [name, COMMANDS[name].summary]),
    ),
    section('Flags with no command', shortForm),
    examples(
      [
        COMMANDS.encode.examples.slice(0, 3),
        COMMANDS.decode.examples.slice(0, 3),
        COMMANDS.inspect.examples,
      ].flat(),
    ),
    paragraph(
      'sextet COMMAND --help lists all of its flags. Exit status: 0 for success, 1 for failure, 2 for wrong usage.',
    ),
  ].join('\n');
}
