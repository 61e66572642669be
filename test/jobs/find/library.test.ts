import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { pack, unpack } from '../../../src/envelope.js';
import { find, reveal } from '../../../src/find.js';
import { seededBuffer } from '../../support/coders.js';
import { png } from '../../support/sample-files.js';

const base64 = (data) => Buffer.from(data).toString('base64');
const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const said = (number) => base64(`The parcel ${number} left the depot.`);
const ORDER = '{"order":4471,"gift":true}';
const LOG = `é🙂 GET /orders\nPOST body=${base64(ORDER)} ok\n`;

async function listed(input, options) {
  const values = [];
  for await (const value of find(input, options)) values.push(value);
  return values;
}

describe('find', () => {
  test.each([
    ['a string', () => LOG, (at) => at],
    ['bytes', () => Buffer.from(LOG), (at) => at + 3],
    ['UTF-16', () => Buffer.from(`\ufeff${LOG}`, 'utf16le'), (at) => 2 * at + 2],
    [
      'broken UTF-16',
      () => Buffer.from(`\ufeff${LOG}\ud800 ab`, 'utf16le').subarray(0, -1),
      (at) => 2 * at + 2,
    ],
    ['a binary file', () => Buffer.from(`\0\0\0\x18${LOG}`), (at) => at + 7],
    ['a Blob', () => new Blob([LOG]), (at) => at + 3],
    ['a web stream', () => new Blob([LOG]).stream(), (at) => at + 3],
    [
      'single bytes',
      () => Readable.from([...Buffer.from(LOG)].map((byte) => Buffer.of(byte))),
      (at) => at + 3,
    ],
  ])('reads %s', async (_, input, offsetOf) => {
    const [value, ...others] = await listed(input());
    expect(others).toEqual([]);
    expect(value).toMatchObject({
      ...{ key: 'body', line: 2, column: 11, size: 26, sha256: sha256(ORDER), preview: ORDER },
      ...{ start: offsetOf(LOG.indexOf('eyJ')), end: offsetOf(LOG.indexOf(' ok')) },
      ...{ mediaType: 'application/json', fileName: 'body.json', evidence: 'content', layers: [] },
    });
    expect(String(Buffer.from(await value.bytes()))).toBe(ORDER);
  });

  test('a large value of a stream gives its bytes, awaited or not, but only in its turn', async () => {
    const files = [1, 2, 3].map((seed) => seededBuffer(4_000_000, seed));
    const text = files.map((bytes) => `sent file=${base64(bytes)} ok\n`).join('');
    const reads = [];
    for await (const value of find(new Blob([text]).stream())) reads.push(value.bytes());
    expect((await Promise.all(reads)).map(sha256)).toEqual(files.map(sha256));
    expect(sha256(await (await listed(new Blob([text])))[0].bytes())).toBe(sha256(files[0]));
    await expect((await listed(new Blob([text]).stream()))[0].bytes()).rejects.toThrow('has passed');
  });

  test('match, minSize and deep choose among the values', async () => {
    const nested = base64(gzipSync(`the note=${base64('The ferry to the island is late.')} was sent`));
    const text = `sent a=${said(1)} b=${nested} c=${base64(Buffer.from('Water the ferns', 'utf16le'))} ok`;
    const keys = async (options) => (await listed(text, options)).map(({ key }) => key).join();
    expect(await keys({ match: /parcel|ferns/g })).toBe('a,c');
    expect(await keys({ match: /island/ })).toBe('');
    expect(await keys({ match: /island/, deep: true })).toBe('b');
    expect(await keys({ minSize: 30 })).toBe('b,c');
    expect(await keys({ minSize: 31 })).toBe('b');
  });

  test('a declared value that does not decode gets a note, and the search goes on', async () => {
    const notes = [];
    const text = `kind: Secret\ndata:\n  bad: aGk*aGk=\n  good: ${said(1)}\n`;
    expect(await listed(text, { onNote: (note) => notes.push(note.message) })).toMatchObject([{ line: 4 }]);
    expect(notes).toEqual([expect.stringMatching(/^3:11: /)]);
  });

  test('a live stream gives its values when it pauses, and leaving the loop cancels it', async () => {
    let isCancelled = false;
    const stream = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from(LOG)),
      cancel() {
        isCancelled = true;
      },
    });
    for await (const { preview } of find(stream, { live: true })) {
      expect(preview).toBe(ORDER);
      break;
    }
    expect(isCancelled).toBe(true);
  });

  test('a block that a live stream sends line by line is one value', async () => {
    const bytes = seededBuffer(130);
    async function* lines() {
      for (const line of ['It said:', ...base64(bytes).match(/.{1,64}/g)]) {
        yield Buffer.from(`${line}\n`);
        await sleep(250);
      }
    }
    const values = await listed(ReadableStream.from(lines()), { live: true });
    expect(values.map(({ sha256: hash }) => hash)).toEqual([sha256(bytes)]);
  });

  test('misuse throws at once', () => {
    for (const options of [null, { match: 'a' }, { minSize: -1 }, { deep: 1 }, { onNote: 1 }])
      expect(() => find('', options)).toThrow(TypeError);
    expect(() => find({})).toThrow(TypeError);
  });
});

const pem = await pack(seededBuffer(100), { as: 'pem', name: 'CERTIFICATE' });
const image = (number) => `data:image/png;base64,${base64(Buffer.concat([png(), Buffer.of(number)]))}`;
const token = [{ alg: 'HS256' }, { sub: 'someone' }]
  .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
  .concat(createHash('sha256').digest('base64url'))
  .join('.');
const secret = (number) => `kind: Secret\nmetadata:\n  name: s${number}\ndata:\n  a: ${said(number)}\n`;
const attachment = (number) =>
  `--b\nContent-Disposition: attachment; filename=a.txt\nContent-Transfer-Encoding: base64\n\n${said(number)}\n`;
const DOCUMENTS = {
  log: `x body=${said(1)}\nx body=${said(2)} 2=${said(3)}\nsaw (${said(4)}, ${said(5)})\nx 1: ${said(6)}\n`,
  JSON: `{"a":"${said(1)}",\n"a":"${said(2)}","a#1":"${said(3)}",\n"":"${said(4)}","b/c":["${said(5)}","see x=${said(6)} y=${said(7)}"],"1":"${image(1)}"}\n`,
  'JSON lines': [1, 2, 3].map((number) => `{"body":"${said(number)}"}\n`).join(''),
  Secrets: [1, 2].map(secret).join('---\n'),
  YAML: `a:\n  - ${said(1)}\n  - b: !!binary ${said(2)}\nc: "see ${said(3)} and ${said(4)}"\n`,
  XML: `<?xml version="1.0"?>\n<a><b>${said(1)}</b>\n<b c="${said(2)}">${said(3)}</b><i src="${image(1)}"/></a>\n`,
  HTML: `<html><img src="${image(1)}">\n<p>${said(1)}</p>\n<img src="${image(2)}"></html>\n`,
  PEM: `${pem}\nsee (${said(1)})\n${await pack(seededBuffer(100, 2), { as: 'pem', name: 'CERTIFICATE' })}\n`,
  variables: `A=${said(1)}\nB=${said(2)}\nA=${said(3)}\n`,
  tokens: `GET / Bearer ${token}\nGET / key=${said(1)} Bearer ${token}\n`,
  mail: `MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nsee (${said(9)})\n${attachment(1)}${attachment(2)}--b--\n`,
  list: `${said(1)}\n${said(2)}\n${said(3)}\n`,
};

describe.each(Object.entries(DOCUMENTS))('each key is unique, and picks its value: %s', (_, text) => {
  async function* pausing() {
    yield Buffer.from(text);
    await sleep(150);
  }
  test.each([
    ['whole', () => listed(text, { all: true })],
    ['streamed', () => listed(pausing(), { all: true, live: true })],
  ])('%s', async (_, list) => {
    const values = await list();
    expect(values.length).toBeGreaterThan(1);
    expect(new Set(values.map(({ key }) => key)).size).toBe(values.length);
    for (const { key, sha256: hash } of values) {
      const { items } = await unpack(text, { pick: key });
      expect([key, ...items.map(({ bytes }) => sha256(bytes))]).toEqual([key, hash]);
    }
  });
});

test.each([
  ['after a damaged line', 'xe/1i3vxmq4v+ZJNi1sLYA0YMw/\n    M6ZJCZD2IkDvRCqG1Z7EE5zrzgingLAR'],
  ['after a name that is valid Base64', 'F7vm6cD7A72=\nsreAf4Ix8Bb2JkRVD1h+75d1YQek'],
  [
    'after a word that only --pick would read',
    `${'So far, so good.\n'.repeat(300)}a !!binary FESkGcfffg= and so on\n(${said(1)})`,
  ],
])('so it is %s', async (_, text) => {
  const [{ key, sha256: hash }, ...others] = await listed(text);
  const { items } = await unpack(text, { pick: key });
  expect([others, ...items.map(({ bytes }) => sha256(bytes))]).toEqual([[], hash]);
});

test('so it is with more values than are held', async () => {
  const lines = Array.from(
    { length: 24_000 },
    (_, at) => `at ${['body=', '', `key_${at}: `][at % 3]}${said(at)} ok\n`,
  );
  const text = lines.join('');
  const values = await listed(text);
  expect(new Set(values.map(({ key }) => key)).size).toBe(24_000);
  for (const at of [0, 1, 2, 23_997, 23_998, 23_999])
    expect(base64((await unpack(text, { pick: values[at].key })).items[0].bytes)).toBe(said(at));
});

describe('reveal', () => {
  test('shows text, names bytes, and copies all else', async () => {
    expect(await reveal(new Blob([LOG]))).toBe(`é🙂 GET /orders\nPOST body=«${ORDER}» ok\n`);
    expect(await reveal(`<img src="${image(1)}">`)).toContain(
      `«PNG image, 16 × 16, ${png().length + 1} bytes»">`,
    );
    for (const text of ['', '\ufeffnothing\r\nto see', 'kind: Secret\ndata:\n  bad: aGk*aGk=\n'])
      expect(await reveal(text)).toBe(text);
  });

  test('deep looks through layers and into values', async () => {
    const text = `sent a=${base64(gzipSync(LOG))} ok`;
    expect(await reveal(text)).toMatch(/^sent a=«gzip data, \d+ bytes» ok$/);
    expect(await reveal(text, { deep: true })).toBe(`sent a=«${await reveal(LOG)}» ok`);
  });
});
