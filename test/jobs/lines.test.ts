import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { PlainLineDecoder } from '../../src/codecs/base64/plain-lines.js';
import { decode } from '../../src/index.js';
import { openInput } from '../../src/jobs/decode/decode-job.js';
import { encodeSources } from '../../src/jobs/encode/encode-job.js';
import { runPipeline } from '../../src/jobs/obfuscate/pipeline-job.js';
import { bytesOf, outcomeOf } from '../support/coders.js';

const JOBS = {
  encode: (source, settings, output) => encodeSources([source], settings, output),
  decode: async (source, settings, output) =>
    (await openInput(source, settings, output.note)).items[0].write(output),
  pipeline: runPipeline,
};

/** The output, and then any error. */
async function run(job, settings, input, size) {
  const bytes = Buffer.from(input);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  const parts = [];
  const output = { write: (chunk) => parts.push(Buffer.from(chunk)), note() {} };
  const error = await JOBS[job]({ chunks }, { ...settings, lines: true }, output).then(
    () => '',
    ({ code, line, column, offset }) => `${code} ${line}:${column} at ${offset}`,
  );
  return Buffer.concat(parts) + error;
}

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.each([
  ['encode', {}, 'a\r\n\nb\rc\n\r', 'YQ==\n\nYg1j\nDQ==\n'],
  ['encode', { codec: 'hex', lineEnding: '\r\n' }, 'a\nb', '61\r\n62\r\n'],
  ['encode', { toCharset: 'utf-16be', codec: 'hex' }, '\ufeffé\r€\r\n', '00e9\n20ac\n'],
  ['encode', { json: true }, '[ 1 ]\r\n \r\n2\r[3 4]', 'WzFd\nMg==\ninvalid-json 4:4 at 15'],
  ['encode', { relaxed: true }, utf16('[1,]\n["é" 4]'), 'WzFd\ninvalid-json 2:6 at 22'],
  ['encode', { toCharset: 'latin1' }, 'é\né€', '6Q==\ninvalid-text 2:2 at 5'],
  ['decode', {}, 'YQ==\r\n\r\nYg\rYw%3D%3D\nZGVm', 'a\n\nb\nc\ndef\n'],
  ['decode', { strict: true }, 'YQ==\nYg==\r\nY*==\n', 'a\nb\ninvalid-character 3:2 at 12'],
  ['decode', { codec: 'base32' }, utf16('ME\r\nmi======\nM1'), 'a\nb\ninvalid-character 3:2 at 30'],
  ['decode', { maxSize: 4 }, 'YQ==\r\n"YQ=="\n', 'a\ntoo-large undefined:undefined at undefined'],
  ['pipeline', { steps: ['minify', 'base32'] }, '[ 1 ]\r\n \n[', 'LMYV2===\n\ntruncated 3:2 at 10'],
])('%s %j cuts lines alike at every chunking (%#)', async (job, settings, input, expected) => {
  for (let size = 1; size <= Buffer.from(input).length; size++)
    expect(await run(job, settings, input, size)).toBe(expected);
});

test('a line of several MiB streams through encode, and keeps its places', async () => {
  const long = `["${'é'.repeat(1_200_000)}"`;
  const base64 = (text) => Buffer.from(text).toString('base64');
  for (const size of [100_000, long.length * 2 - 1, 1e7]) {
    expect((await run('encode', {}, `a\n${long}\r\nb`, size)) === `YQ==\n${base64(long)}\nYg==\n`).toBe(true);
    expect((await run('encode', {}, long, size)) === `${base64(long)}\n`).toBe(true);
    expect((await run('encode', { json: true }, `1\n${long} 2]\n`, size)).slice(-40)).toContain(
      'invalid-json 2:1200005 at 2400006',
    );
  }
});

test('the quick way through plain lines takes only what the decoder takes, and gives the same', () => {
  let taken = 0;
  for (let seed = 0; seed < 20_000; seed++) {
    const random = new Random(seed);
    const clean = random.bytes(random.below(12)).toString(random.pick(['base64', 'base64url']));
    const line = String(random.mutate(Buffer.from(clean), [...'=-+A '])).replace(/[\r\n]/g, '');
    const options = random.pick([{}, { strict: true }, { alphabet: 'base64url' }]);
    let written = null;
    const text = bytesOf(line + random.pick(['\n', '\r\n', '\n*\n']));
    new PlainLineDecoder(options, () => false).decode(text, 0, (bytes) => {
      written = [...bytes];
    });
    const { value } = outcomeOf(() => decode(line, options));
    if (written || (value && line === clean)) expect(written, line).toEqual([...value, 0x0a]);
    if (written) taken++;
  }
  expect(taken).toBeGreaterThan(4000);
});
