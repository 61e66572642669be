import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AcceleratedDecoder, AcceleratedEncoder } from '../src/codecs/base64/accelerated.js';
import type { Coder } from '../src/core/coder.js';
import { discard } from '../src/core/coder.js';
import { createJsonReader } from '../src/json/reader.js';
import { loadKernel } from '../src/kernel/load.js';
import { located } from '../src/text/locator.js';
import { MB } from './data.js';
import { type Contender, race } from './measure.js';
import { formatTime, printHeading, printRow } from './report.js';
import { quote, SEXTET, timed } from './shell.js';

const fill = (unit: string, size: number): string => unit.repeat(size / unit.length);
const LINE = 'QUJD'.repeat(19);

interface Awkward {
  readonly work: string;
  readonly flags: string;
  readonly input: (size: number) => string;
  /** The larger of the two sizes; 100 MB by default. */
  readonly size?: number;
  readonly status?: number;
}

const CASES: readonly Awkward[] = [
  { work: 'JSON: one string', flags: '--json', input: (size) => `"${fill('a', size)}"` },
  { work: 'JSON: one number', flags: '--json', input: (size) => fill('1', size) },
  { work: 'JSON: whitespace', flags: '--json', input: (size) => `${fill(' \r\n\t', size)}1` },
  {
    work: 'JSON: a fault in the last byte',
    flags: '--json',
    input: (size) => `[${fill('1.5, ', size)}}`,
    status: 1,
  },
  { work: 'JSON: relaxed', flags: '--relaxed', input: (size) => `[${fill("{key: 'text', /**/},", size)}]` },
  {
    work: 'JSON: a million tiny lines',
    flags: '--json --lines',
    input: (size) => fill('[1]\n', size),
    size: 4 * MB,
  },
  { work: 'Encode: `-w 1` with CRLF', flags: '-w1 --crlf', input: (size) => fill('abc', size) },
  { work: 'Decode: `-w 1` with CRLF', flags: '-d', input: (size) => fill('Q\r\nU\r\nJ\r\nD\r\n', size) },
  { work: 'Decode: whitespace', flags: '-d', input: (size) => `aG${fill(' \n', size)}k=` },
  {
    work: 'Decode: a fault in the last byte',
    flags: '-d',
    input: (size) => `${fill(`${LINE}\r\n`, size)}*`,
    status: 1,
  },
  { work: 'Decode: a repair on every line', flags: '-d', input: (size) => fill(`${LINE}\\n`, size) },
  {
    work: 'Decode: a million tiny lines',
    flags: '-d --lines',
    input: (size) => fill('aGk=\n', size),
    size: 5 * MB,
  },
  { work: 'Decode: a JSON payload', flags: '-d', input: (size) => `{"content":"${fill(LINE, size)}"}` },
  {
    work: 'Decode: a mail',
    flags: '-d',
    input: (size) => `Content-Transfer-Encoding: base64\r\n\r\n${fill(`${LINE}\r\n`, size)}`,
  },
];

function byteByByte(create: () => Coder, text: string): Contender {
  const bytes = Buffer.from(text);
  return {
    name: 'one-byte chunks',
    run() {
      const start = performance.now();
      const coder = create();
      for (let at = 0; at < bytes.length; at++) coder.push(bytes.subarray(at, at + 1), discard);
      coder.finish(discard);
      return performance.now() - start;
    },
  };
}

/** Linear time shows as a growth of 10, or less where the start-up counts. */
export async function benchAwkward(folder: string, runs = 3): Promise<void> {
  printHeading('Awkward input', ['Work', 'Size', 'Time for a tenth', 'Time', 'Growth']);
  const report = async (
    work: string,
    size: number,
    contender: (size: number) => Contender,
  ): Promise<void> => {
    const [small, large] = await race([size / 10, size].map(contender), runs);
    printRow([work, `${size / MB} MB`, formatTime(small), formatTime(large), (large / small).toFixed(1)]);
  };
  for (const { work, flags, input, size = 100 * MB, status } of CASES) {
    await report(work, size, (length) => {
      const path = join(folder, length === size ? 'large' : 'small');
      writeFileSync(path, input(length));
      return timed(work, `${SEXTET} ${flags} ${quote(path)}`, status);
    });
  }
  const kernel = loadKernel();
  await report('Encode: one-byte chunks', 2 * MB, (size) =>
    byteByByte(() => new AcceleratedEncoder({}, kernel), fill('abc', size)),
  );
  await report('Decode: one-byte chunks', 2 * MB, (size) =>
    byteByByte(() => located(new AcceleratedDecoder({}, kernel)), fill(LINE, size)),
  );
  await report('JSON: one-byte chunks', 2 * MB, (size) =>
    byteByByte(() => createJsonReader({}, kernel), `[${fill('"a", ', size)}1]`),
  );
}
