import type { InputName } from './everyday-inputs.js';
import { type Command, type Row, tool } from './row.js';
import { SEARCH_ROWS } from './search-rows.js';
import { bash, quote, SEXTET } from './shell.js';

const sextet =
  (args: string): Command =>
  (input, output) =>
    `${SEXTET} ${args} ${input} -o ${output}`;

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
  ...SEARCH_ROWS,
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
};
