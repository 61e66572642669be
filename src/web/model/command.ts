import type { EncodeSettings } from '../../jobs/encode/types.js';
import { HMAC_ALGORITHMS } from '../../jobs/token/algorithms.js';
import {
  type DecodeTask,
  type Findings,
  type ItemList,
  type Job,
  keyOf,
  type TokenReport,
} from '../protocol.js';
import { type Input, isDraft, namesOf } from './input.js';
import { codecOf, MENUS, SIGNED, writerOf } from './menus.js';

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
  const { codec, digits, toCharset } = settings;
  const fixed = writerOf(as)?.fixed ?? {};
  const isUrl = settings.alphabet === 'base64url';
  return {
    ...{ json, relaxed, charset, 'to-charset': toCharset, lines, codec, digits },
    url: !fixed.alphabet && isUrl,
    pad: fixed.padding === undefined && isUrl && settings.padding,
    'no-pad': !isUrl && !settings.padding && (!codec || codecOf(codec)?.hasPadding),
    wrap: (fixed.wrap === undefined && settings.wrap) || undefined,
    crlf: !fixed.lineEnding && settings.lineEnding === '\r\n',
    as: as !== 'raw' && as,
    ...{ name, type, field, namespace },
  };
}

/** A key is never written into the line, which would leave it in the shell's history. */
function keyFlags(algorithm = ''): Flags {
  return HMAC_ALGORITHMS.includes(algorithm) ? { 'secret-file': 'secret.txt' } : { key: 'key.pem' };
}

/** The command verifies or writes nothing, so it is given a key only where the signature holds. */
function verifyFlags(token: TokenReport | undefined): Flags {
  if (!token?.isVerified) return {};
  const { algorithm, isExpired, invalidDates, notBefore = '' } = token;
  return {
    ...keyFlags(algorithm),
    'ignore-dates': isExpired || !!invalidDates || Date.parse(notBefore) > Date.now(),
  };
}

function pickOf(list: ItemList | undefined): string | undefined {
  const isOnlyItem = list?.values.length === 1 && list.isAllDecoded && !list.documentTitle;
  return isOnlyItem ? undefined : list?.values.find(({ key }) => list.selected === `key ${key}`)?.key;
}

function decodeFlags({ settings, peel }: DecodeTask, { list, result }: Findings): Flags {
  const { strict, from, lines, codec, digits, ignoreGarbage } = settings;
  return {
    ...{ strict, from, lines, codec, digits, 'ignore-garbage': ignoreGarbage },
    ...verifyFlags(result?.token),
    pick: pickOf(list) ?? settings.pick,
    deep: peel > 0 && !result?.nextLayer,
  };
}

function invocationOf({ task, change }: Job<Input>, findings: Findings): [command: string, flags: Flags] {
  const { list, result } = findings;
  if (change?.item === 'document' && !result?.token) return ['edit', {}];
  if (task.kind === 'decode' && change)
    return [
      'set',
      {
        pick: keyOf(change.item),
        deep: task.peel > 0,
        'value-file': result?.fileName ?? 'value',
        ...(result?.token && keyFlags(result.token.algorithm)),
      },
    ];
  if (task.kind === 'decode' && list?.selected === 'all' && !list.isAllDecoded) return ['find', {}];
  if (task.kind === 'encode') return ['encode', encodeFlags(task.settings)];
  if (task.kind === 'sign')
    return ['encode', { as: SIGNED, ...task.settings, ...keyFlags(task.settings.alg) }];
  if (task.kind === 'decode') return ['decode', decodeFlags(task, findings)];
  const { steps, undo, charset, lines } = task.settings;
  const names = steps.join(',');
  return [
    undo ? 'deobfuscate' : 'obfuscate',
    { steps: names !== MENUS.defaultSteps.join(',') && names, charset, lines },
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
  const remarks = [
    command === 'edit' && 'opens it in your editor',
    job.change && 'writes the changed document',
    isUnsaved && 'once your edits are saved in that file',
    isArchive && 'as a folder',
  ];
  return {
    line: ['sextet', command, ...words, ...operands, ...partialPeelOf(findings)].join(' '),
    remark: remarks.find((remark) => !!remark) || undefined,
  };
}
