import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type InputName, PLANTED } from './everyday-inputs.js';
import { bash, quote, SEXTET } from './shell.js';

/** A bash command, given the quoted paths of its input and its output. */
export type Command = (input: string, output: string) => string;

export interface Row {
  readonly work: string;
  readonly input: InputName;
  readonly ours: Command;
  readonly peer: string;
  /** Where it is not Sextet's. */
  readonly peerInput?: InputName;
  readonly theirs: Command;
  /** The least ratio. */
  readonly target: number;
  /** The most peak memory, in MB. */
  readonly memoryTarget?: number;
  /** The pipe's reader keeps the output only for the check. */
  readonly isPiped?: boolean;
  /** Throws unless the output files agree. By default they must be the same bytes. */
  readonly check?: (ours: string, theirs: string, input: string) => void;
}

const sextet =
  (args: string): Command =>
  (input, output) =>
    `${SEXTET} ${args} ${input} -o ${output}`;

const tool =
  (command: string): Command =>
  (input, output) =>
    `${command} ${input} > ${output}`;

const linesOf = (path: string): string[] => readFileSync(path, 'utf8').trimEnd().split('\n');

/** The plain list has no hashes, so `--json` shows that the values are exact, and the list must be as long. */
function checkPlantedAreFound(ours: string, theirs: string, log: string): void {
  const planted = readFileSync(log, 'utf8').match(PLANTED);
  if (!planted) throw new Error('the log is too short to hold a value');
  const matches = new Set(linesOf(theirs));
  if (!planted.every((value) => matches.has(value))) throw new Error('rg missed a planted value');
  const listed = linesOf(ours).length;
  bash(`${SEXTET} find --json ${quote(log)} > ${quote(ours)}`);
  const hashes = linesOf(ours).map((line): string => JSON.parse(line).sha256);
  if (hashes.length !== listed) throw new Error(`find listed ${listed} values, and ${hashes.length} as JSON`);
  const found = new Set(hashes);
  const missed = planted.filter(
    (value) => !found.has(createHash('sha256').update(value, 'base64').digest('hex')),
  );
  if (missed.length > 0)
    throw new Error(`find missed ${missed.length} of ${planted.length} planted values, such as ${missed[0]}`);
}

function codecRows(name: 'hex' | 'base32', title: string, flag: string): Record<string, Row> {
  const row = (verb: string, input: InputName, flags: string): Row => ({
    work: `${verb} 1 GB, ${title}`,
    input,
    ours: sextet(flags),
    peer: `\`basenc ${flags}\``,
    theirs: tool(`basenc ${flags}`),
    target: 1,
  });
  return {
    [`${name}-encode`]: row('Encode', 'random', `${flag} -w0`),
    [`${name}-decode`]: row('Decode', name, `${flag} -d`),
  };
}

const BESIDE_ENCODE_JSON = {
  peer: '`sextet encode --json`',
  peerInput: 'records',
  theirs: sextet('encode --json'),
  target: 0.67,
  memoryTarget: 150,
} as const;

/** By the names that `--rows` takes. */
export const ROWS: Record<string, Row> = {
  encode: {
    work: 'Encode 1 GB, file to file',
    input: 'random',
    ours: sextet('encode'),
    peer: 'GNU `base64 -w0`',
    theirs: tool('base64 -w0'),
    target: 2.4,
  },
  pipe: {
    work: 'Encode 1 GB into a pipe',
    input: 'random',
    ours: (input, output) => `${SEXTET} encode ${input} | cat > ${output}`,
    peer: 'GNU `base64 -w0`',
    theirs: (input, output) => `base64 -w0 ${input} | cat > ${output}`,
    target: 1.6,
    isPiped: true,
  },
  decode: {
    work: 'Decode 1 GB, wrapped, file to file',
    input: 'wrapped',
    ours: sextet('decode'),
    peer: 'GNU `base64 -d`',
    theirs: tool('base64 -d'),
    target: 5,
  },
  payload: {
    work: 'Decode a 100 MB file from a JSON payload',
    input: 'payload',
    ours: sextet('decode'),
    peer: '`jq -r .content`, `base64 -d`',
    theirs: (input, output) => `jq -r .content ${input} | base64 -d > ${output}`,
    target: 5,
  },
  deep: {
    work: '`decode --deep`, 100 MB of text, gzipped',
    input: 'gzipped',
    ours: sextet('decode --deep'),
    peer: '`base64 -d`, `gunzip`',
    theirs: (input, output) => `base64 -d ${input} | gunzip > ${output}`,
    target: 1,
  },
  lines: {
    work: '`decode --lines`, a million lines',
    input: 'lines',
    ours: sextet('decode --lines'),
    peer: '`jq -R -r @base64d`',
    theirs: tool('jq -R -r @base64d'),
    target: 3,
  },
  obfuscate: {
    work: '`obfuscate`, 100 MB of strict JSON',
    input: 'records',
    ours: sextet('obfuscate'),
    ...BESIDE_ENCODE_JSON,
  },
  deobfuscate: {
    work: '`deobfuscate`, the same JSON',
    input: 'obfuscated',
    ours: sextet('deobfuscate'),
    ...BESIDE_ENCODE_JSON,
    check: (ours, theirs) => bash(`base64 -d ${quote(theirs)} | cmp - ${quote(ours)}`),
  },
  ...codecRows('hex', 'hex', '--base16'),
  ...codecRows('base32', 'Base32', '--base32'),
  find: {
    work: '`find` in a 100 MB log',
    input: 'log',
    ours: tool(`${SEXTET} find`),
    peer: '`rg -o`',
    theirs: tool("rg --no-config -o '[A-Za-z0-9+/]{20,}={0,2}'"),
    target: 1,
    check: checkPlantedAreFound,
  },
};
