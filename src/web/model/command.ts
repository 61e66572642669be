import type { EncodeSettings } from '../../jobs/encode/types.js';
import type { DecodeTask, Findings, Job } from '../protocol.js';
import { type Input, isDraft, namesOf } from './input.js';
import { MENUS, writerOf } from './menus.js';

/** A switch when `true`, and left out when `false` or absent. */
type Flags = Record<string, string | number | boolean | undefined>;

/** The same job for a terminal. */
export interface Command {
  readonly line: string;
  /** Where the line cannot do quite what the page does. */
  readonly remark?: string;
}

/** For POSIX shells, where nothing is special between single quotes. zsh expands a leading "=". */
function quote(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function wordsOf(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    if (value === true) return [`--${name}`];
    const word = quote(String(value));
    return String(value).startsWith('-') ? [`--${name}=${word}`] : [`--${name}`, word];
  });
}

function encodeFlags(settings: EncodeSettings): Flags {
  const { json, relaxed, charset, lines, as = 'raw', name, type, field, namespace } = settings;
  const fixed = writerOf(as)?.fixed ?? {};
  const isUrl = settings.alphabet === 'base64url';
  return {
    ...{ json, relaxed, charset, lines },
    url: !fixed.alphabet && isUrl,
    pad: fixed.padding === undefined && isUrl && settings.padding,
    'no-pad': !isUrl && !settings.padding,
    wrap: (fixed.wrap === undefined && settings.wrap) || undefined,
    crlf: !fixed.lineEnding && settings.lineEnding === '\r\n',
    as: as !== 'raw' && as,
    ...{ name, type, field, namespace },
  };
}

function decodeFlags({ settings, peel }: DecodeTask, { list, result }: Findings): Flags {
  const { strict, from, lines } = settings;
  return {
    ...{ strict, from, lines },
    pick: list?.items.find(({ id }) => id === list.selected)?.key ?? settings.pick,
    deep: peel > 0 && !result?.nextLayer,
  };
}

function invocationOf({ task }: Job<Input>, findings: Findings): [command: string, flags: Flags] {
  if (task.kind === 'encode') return ['encode', encodeFlags(task.settings)];
  if (task.kind === 'decode') return ['decode', decodeFlags(task, findings)];
  const { steps, undo, charset, lines } = task.settings;
  const list = steps.join(',');
  return [
    undo ? 'deobfuscate' : 'obfuscate',
    { steps: list !== MENUS.defaultSteps.join(',') && list, charset, lines },
  ];
}

/** `--deep` peels every layer, so only some of them are peeled by a second command. */
function partialPeelOf({ result }: Findings): string[] {
  const { nextLayer, peeled = [] } = result ?? {};
  return nextLayer && peeled.length > 0
    ? ['| sextet deobfuscate --steps', peeled.toReversed().join(',')]
    : [];
}

/** The line writes the bytes that Download gives. It names files, and reads any other input from standard input. */
export function commandOf(job: Job<Input>, findings: Findings): Command {
  const { input } = job;
  const [command, flags] = invocationOf(job, findings);
  const isArchive = job.isBatch || findings.list?.selected === 'all';
  const operands = namesOf(input).map((name) => quote(name.startsWith('-') ? `./${name}` : name));
  const words = wordsOf({ ...flags, 'out-dir': isArchive && 'results' });
  const isUnsaved = isDraft(input) && input.isEdited && !!input.name;
  return {
    line: ['sextet', command, ...words, ...operands, ...partialPeelOf(findings)].join(' '),
    remark: isUnsaved ? 'once your edits are saved in that file' : isArchive ? 'as a folder' : undefined,
  };
}
