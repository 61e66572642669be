import type { EncodeSettings } from '../../jobs/encode/types.js';
import type { DecodeTask, ItemList, Job } from '../protocol.js';
import { MENUS, writerOf } from './menus.js';

/** A switch when `true`, and left out when `false` or absent. */
type Flags = Record<string, string | number | boolean | undefined>;

/** What the command must say to give the result that is on the page. */
export interface Shown {
  readonly list?: ItemList;
  readonly isPretty?: boolean;
  readonly isText?: boolean;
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

function decodeFlags({ settings, peel, charset }: DecodeTask, { list, isPretty, isText }: Shown): Flags {
  const { strict, from, lines } = settings;
  return {
    ...{ strict, from, lines },
    pick: list?.items.find(({ id }) => id === list.selected)?.key ?? settings.pick,
    deep: peel > 0,
    charset: (isText || isPretty) && charset,
    pretty: isPretty,
  };
}

function invocationOf({ task }: Job, shown: Shown): [command: string, flags: Flags] {
  if (task.kind === 'encode') return ['encode', encodeFlags(task.settings)];
  if (task.kind === 'decode') return ['decode', decodeFlags(task, shown)];
  const { steps, undo, charset, lines } = task.settings;
  const list = steps.join(',');
  return [
    undo ? 'deobfuscate' : 'obfuscate',
    { steps: list !== MENUS.defaultSteps.join(',') && list, charset, lines },
  ];
}

/** The same job for a terminal. It names files, and reads any other input from standard input. */
export function commandOf(job: Job, shown: Shown): string {
  const [command, flags] = invocationOf(job, shown);
  const isArchive = job.isBatch || shown.list?.selected === 'all';
  const names = typeof job.input === 'string' ? [] : job.input.map(({ name }) => name);
  const operands = names.map((name) => quote(name.startsWith('-') ? `./${name}` : name));
  return ['sextet', command, ...wordsOf({ ...flags, 'out-dir': isArchive && 'results' }), ...operands].join(
    ' ',
  );
}
