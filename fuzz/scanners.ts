import assert from 'node:assert/strict';
import { ByteCollector } from '../src/core/bytes.js';
import { HEAD_SIZE } from '../src/core/limits.js';
import { unpack } from '../src/envelope.js';
import { findValues } from '../src/jobs/find/find-job.js';
import { revealSource } from '../src/jobs/find/reveal-job.js';
import { refusalOf } from './outcome.js';
import type { Random } from './random.js';
import { linesOf, VALUES } from './transport.js';

/** Lines that hold no value, though many look as if they might. */
const FILLER = [
  '2026-03-01T10:00:02.114Z INFO GET /api/v2/orders/4471/attachments 200 in 12ms',
  'AbstractSingletonProxyFactoryBean.getObjectTypeForInstance2D() returned null',
  'commit 2d711642b726b04401627ca9fbac32f5c8530fb1, id 3f2504e0-4f89-11d3-9a0c-0305e82c3301',
  'see https://example.test/officeDocument/2006/relationships?lang=en for more',
  'naïve café, 東京 and a rule ////////////////////////////////////////',
  'const ALPHABET = ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789;',
  'the end of it.',
];

type Plant = (base64: string, random: Random) => string;

const block = (base64: string, joint: string, random: Random): string =>
  linesOf(base64, random.pick([64, 76])).join(joint);

const IN_TEXT: readonly Plant[] = [
  (base64) => `10:00:02 POST /hooks body=${base64} done.`,
  (base64) => `go to https://app.test/cb?state=${encodeURIComponent(base64)}&lang=en now.`,
  (base64, random) => `# ${block(base64, '\n# ', random)}`,
  (base64, random) => `text = ("${block(base64, '" +\n    "', random)}");`,
  (base64) => `-----BEGIN DATA-----\n${linesOf(base64, 64).join('\n')}\n-----END DATA-----`,
  (base64) => `an image: <img alt="" src="data:image/x-test;base64,${base64}">`,
];

/** Each joins filler and planted values into a document of one format. */
const DOCUMENTS: readonly {
  open: string;
  close: string;
  filler(line: string, index: number): string;
  plants: readonly Plant[];
}[] = [
  { open: 'A log.\n', close: '', filler: (line) => line, plants: IN_TEXT },
  {
    open: '[\n',
    close: '0]',
    filler: (line, index) => `${JSON.stringify({ id: index, message: line })},`,
    plants: [
      (base64) => `{"blob": "${base64.replaceAll('/', '\\/')}"},`,
      (base64) =>
        `{"image/png": ${JSON.stringify(
          linesOf(base64, 76).map((line) => `${line}\n`),
          null,
          1,
        )}},`,
      (base64, random) => `${JSON.stringify({ text: random.pick(IN_TEXT)(base64, random) })},`,
    ],
  },
  {
    open: '<?xml version="1.0"?>\n<doc>\n',
    close: '</doc>',
    filler: (line) => `<note kind="plain">${line}</note>`,
    plants: [
      (base64, random) => `<item>${block(base64, random.pick(['\n', '&#xA;', '&#13;\n  ']), random)}</item>`,
      (base64) => `<item value="${base64}"/>`,
    ],
  },
  {
    open: '# settings\nHOST=db\n',
    close: '',
    filler: (line, index) => `NOTE_${index}="${line}"`,
    plants: [(base64) => `export KEY=${base64}`, (base64) => `KEY="${base64}" # new`],
  },
  {
    open: 'items:\n',
    close: '',
    filler: (line) => `- note: '${line}'`,
    plants: [
      (base64) => `- key: "${base64}"`,
      (base64, random) => `- key: !!binary |\n    ${block(base64, '\n    ', random)}`,
    ],
  },
  {
    open: 'MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n--b\n',
    close: '--b--\n',
    filler: (line) => line,
    plants: [
      (base64) => `--b\nContent-Transfer-Encoding: base64\n\n${linesOf(base64, 76).join('\n')}\n--b\n`,
      (base64) =>
        `--b\nContent-Transfer-Encoding: quoted-printable\n\n${linesOf(
          `<img src="data:;base64,${base64}">`,
          60,
        )
          .map((line) => line.replaceAll('=', '=3D'))
          .join('=\n')}\n--b\n`,
    ],
  },
];

const TOKENS = [
  ...'"\'`=&#%;:,.<>(){}[]|*+/-\\ \t\n\ré',
  '\\n',
  '%2B',
  '&#10;',
  '" +\n"',
  'data:',
  ';base64,',
  '-----BEGIN A-----',
  '-----END A-----',
  '\n--b\n',
  '=\n',
  ':: ',
  '=?a?B?',
  '<a ',
  '/>',
  '!!binary ',
  'aGVsbG8gd29ybGQh',
];

interface Found {
  readonly key: string;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
  readonly bytes: string;
}

async function listed(chunks: readonly Uint8Array[], all = false): Promise<Found[]> {
  const found: Found[] = [];
  for await (const { key, line, column, start, end, write } of findValues({ chunks }, { all }, () => {})) {
    const bytes = new ByteCollector();
    await write(bytes.add);
    found.push({ key, line, column, start, end, bytes: Buffer.from(bytes.view()).toString('hex') });
  }
  return found;
}

async function revealed(chunks: readonly Uint8Array[]): Promise<string> {
  const output = new ByteCollector();
  await revealSource({ chunks }, {}, output.add);
  return Buffer.from(output.view()).toString('latin1');
}

/** A document with values that are long enough to be beyond doubt, now and then far larger than the head. */
function plantedDocument(random: Random): { text: string; values: Buffer[] } {
  const { open, close, filler, plants } = random.pick(DOCUMENTS);
  const isLarge = random.oneIn(40) && open !== 'items:\n';
  const lines: string[] = [];
  const values: Buffer[] = [];
  const fill = (length: number): void => {
    for (let size = 0; size < length; size += lines[lines.length - 1].length)
      lines.push(filler(random.pick(FILLER), lines.length));
  };
  if (isLarge) fill(HEAD_SIZE - 2000 + random.below(4000));
  for (let count = 1 + random.below(5); count > 0; count--) {
    fill(1 + random.below(random.pick([1, 200, isLarge ? 150_000 : 3000])));
    const drawn =
      isLarge && random.oneIn(3)
        ? random.bytes(40_000 + random.below(120_000))
        : random.pick([VALUES.binary, VALUES.text])(random);
    // A last line of small letters alone may as well be a word after the value, so such a value gets one more byte.
    const value = /[a-z]{4}$/.test(drawn.toString('base64'))
      ? Buffer.concat([drawn, Buffer.from('.')])
      : drawn;
    values.push(value);
    lines.push(random.pick(plants)(value.toString('base64'), random));
  }
  fill(1);
  return { text: `${open}${open.startsWith('MIME') ? '\n' : ''}${lines.join('\n')}\n${close}`, values };
}

export async function fuzzScanners(random: Random): Promise<void> {
  const { text, values } = plantedDocument(random);
  const input = Buffer.from(text);
  const found = await listed([input]);
  const expected = values.map((value) => value.toString('hex'));
  assert.deepEqual(
    found.map(({ bytes }) => bytes),
    expected,
    text.slice(-3000),
  );

  const saved = random.pick([
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text.replaceAll('\n', '\r\n')),
  ]);
  const placed = ({ key, line, column, bytes }: Found): unknown => [key, line, column, bytes];
  assert.deepEqual((await listed(random.chunks(saved))).map(placed), found.map(placed), text.slice(-3000));

  const damaged = random.mutate(random.mutate(input, TOKENS), TOKENS);
  const all = await listed([damaged], true).catch(refusalOf);
  assert.deepEqual(await listed(random.chunks(damaged), true).catch(refusalOf), all);
  if (!Array.isArray(all) || all.length === 0) return;
  assert.equal(new Set(all.map(({ key }) => key)).size, all.length, 'the keys are unique');
  const { key, bytes } = random.pick(all);
  const { items } = await unpack(damaged, { pick: key });
  assert.deepEqual(
    items.map((item) => Buffer.from(item.bytes).toString('hex')),
    [bytes],
    key,
  );
  assert.equal(await revealed(random.chunks(damaged)), await revealed([damaged]));
}
