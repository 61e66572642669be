import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { pack, packStream, unpack, unpackStream } from '../../src/envelope.js';
import { seededBuffer } from '../support/coders.js';
import { nodeWithPeak } from '../support/peak-memory.js';
import { png } from '../support/sample-files.js';

const MIB = 2 ** 20;
const LARGE = Buffer.concat([png(), seededBuffer(7 * MIB)]);

/** A stream that keeps count, and that may fail or stall where its data ends. */
function source(data, { size = 65536, atEnd = (controller) => controller.close() } = {}) {
  const bytes = Buffer.from(data);
  const seen = { read: 0, cancelled: [] };
  const pull = (controller) => {
    if (seen.read >= bytes.length) return atEnd(controller);
    controller.enqueue(bytes.subarray(seen.read, seen.read + size));
    seen.read += size;
  };
  const cancel = (reason) => void seen.cancelled.push(reason);
  return Object.assign(new ReadableStream({ pull, cancel }, { highWaterMark: 0 }), { seen });
}

const all = async (stream) => Buffer.concat(await Readable.fromWeb(stream).toArray());
const summary = ({ key, name, fileName, mediaType }, bytes) => ({
  ...{ key, name, fileName, mediaType },
  bytes: Buffer.from(bytes).toString('base64'),
});

async function itemsOf(input, options) {
  const items = [];
  for await (const item of unpackStream(input, options)) items.push(summary(item, await all(item.body)));
  return items;
}

const wrapped = (bytes) => Buffer.from(bytes).toString('base64').replace(/.{76}/g, '$&\r\n');
const part = (headers, body) => `--cut\r\n${headers}\r\n\r\n${body}\r\n`;
const file = (name, bytes) =>
  part(
    `Content-Disposition: attachment; filename="${name}"\r\nContent-Transfer-Encoding: base64`,
    wrapped(bytes),
  );
const mailOf = (...parts) =>
  `MIME-Version: 1.0\r\nSubject: =?utf-8?B?w6k=?=\r\nContent-Type: multipart/mixed; boundary=cut\r\n\r\n${parts.join('')}--cut--\r\n`;
const TEXT = part('Content-Type: text/plain', 'See the files.');
const MAIL = mailOf(TEXT, file('a.png', LARGE), file('b.txt', 'small'), file('c.bin', LARGE.subarray(99)));

describe('packStream', () => {
  test.each(['raw', 'json', 'data-uri', 'mime', 'pem', 'html'])('writes what pack does: %s', async (as) => {
    const options = { as, name: as === 'raw' ? undefined : as === 'pem' ? 'DATA' : 'a.png' };
    const data = LARGE.subarray(0, 2 * MIB + 1);
    const expected = await pack(data, options);
    for (const input of [source(data, { size: 50_001 }), new Blob([data]), Readable.from([data]), data])
      expect(String(await all(packStream(input, options))) === expected).toBe(true);
  });

  test('reads no faster than a slow reader', async () => {
    const input = source(LARGE);
    const reader = packStream(input, { as: 'json' }).getReader();
    let given = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      given += next.value.length;
      await sleep(1);
      expect(input.seen.read - given * 0.75).toBeLessThan(1.5 * MIB);
    }
    expect(given).toBeGreaterThan(LARGE.length);
  });

  test('a cancelled reader cancels the source, even one that has stalled', async () => {
    for (const input of [source(LARGE), source('abc', { atEnd: () => new Promise(() => {}) })]) {
      const reader = packStream(input).getReader();
      await reader.read();
      await reader.cancel('enough');
      expect(input.seen.cancelled).toEqual(['enough']);
      expect(input.seen.read).toBeLessThan(MIB);
    }
  });

  test('a failing source errors the result, which is never closed as if it were whole', async () => {
    const input = source(LARGE, { atEnd: (controller) => controller.error(new Error('the line dropped')) });
    await expect(all(packStream(input, { as: 'json' }))).rejects.toThrow('the line dropped');
  });

  test('bad data errors the result and cancels the source; a bad option throws at once', async () => {
    const input = source(`{"a" 1${' '.repeat(MIB)}`);
    await expect(all(packStream(input, { json: true }))).rejects.toMatchObject({ line: 1, column: 6 });
    expect(input.seen.cancelled).toHaveLength(1);
    expect(() => packStream('a', { as: 'fax' })).toThrow(TypeError);
    expect(() => packStream(7)).toThrow(TypeError);
    await expect(all(packStream(Readable.from(['text'])))).rejects.toThrow('TextEncoderStream');
  });
});

describe('unpackStream', () => {
  const inner = `Subject: inner\r\n\r\n${'A line of an attached mail.\r\n'.repeat(200_000)}`;
  const attached = (text) => part('Content-Type: message/rfc822\r\nContent-Disposition: attachment', text);
  test.each([
    ['a paste', 'aGk=', {}],
    ['plain Base64', wrapped(LARGE), {}],
    ['hex', LARGE.toString('hex', 0, 2 * MIB), { codec: 'hex' }],
    ['a data URI', `data:image/png;base64,${LARGE.toString('base64')}`, {}],
    ['JSON', JSON.stringify({ content: LARGE.toString('base64'), name: 'a.png' }), {}],
    ['layers', gzipSync(LARGE).toString('base64'), { deep: true }],
    ['a mail', MAIL, {}],
    ['a picked attachment', MAIL, { pick: 'c.bin' }],
    ['a picked body', MAIL, { pick: '1' }],
    ['a mail with only text', mailOf(part('Content-Transfer-Encoding: base64', wrapped(inner))), {}],
    ['a plain attachment', mailOf(part('Content-Disposition: attachment; filename=a.txt', inner), TEXT), {}],
    ['an attached mail', mailOf(file('a.png', LARGE), attached(inner), file('b.txt', 'small')), {}],
    [
      'a footer',
      `Content-Type: image/png; name=a.png\nContent-Transfer-Encoding: base64\n\n${wrapped(LARGE)}\n\n-- \nA list`,
      {},
    ],
  ])('gives what unpack does: %s', async (_, text, options) => {
    const { items, notes } = await unpack(text, options);
    const expected = JSON.stringify(items.map((item) => summary(item, item.bytes)));
    for (const input of [source(text, { size: 70_001 }), new Blob([text])]) {
      const heard = [];
      const got = await itemsOf(input, { ...options, onNote: (note) => heard.push(note) });
      const short = (json) => json.replace(/("bytes":"[^"]{20})[^"]*/g, (all, start) => start + all.length);
      const json = JSON.stringify(got);
      // The difference is shown without the megabytes.
      if (json !== expected) expect(short(json)).toBe(short(expected));
      expect(json === expected).toBe(true);
      expect(new Set(heard)).toEqual(new Set(notes));
    }
  });

  test('a name that comes again gets its count', async () => {
    const items = await itemsOf(source(mailOf(file('a.png', LARGE), file('a.png', png()))));
    expect(items.map(({ key }) => key)).toEqual(['a.png', 'a.png#2']);
  });

  test.each([
    ['a mail', MAIL],
    ['plain Base64', wrapped(LARGE)],
  ])('reads %s no faster than a slow reader, and holds no more than maxSize', async (_, text) => {
    const input = source(text);
    let given = 0;
    for await (const { body } of unpackStream(input, { maxSize: MIB })) {
      for await (const chunk of body) {
        given += chunk.length;
        await sleep(1);
        expect(input.seen.read * 0.73 - given).toBeLessThan(2.5 * MIB);
      }
    }
    expect(given).toBeGreaterThanOrEqual(LARGE.length);
  });

  test('an item that is passed over or cancelled is skipped, and its body never seems whole', async () => {
    const reader = unpackStream(source(MAIL), { maxSize: MIB }).getReader();
    const [first, second, third] = [await reader.read(), await reader.read(), await reader.read()];
    await expect(all(first.value.body)).rejects.toThrow('skipped');
    expect(String(await all(second.value.body))).toBe('small');
    await third.value.body.cancel();
    expect(await reader.read()).toMatchObject({ done: true });
  });

  test('cancelling the items, or the only body, cancels the source', async () => {
    const [mail, plain] = [source(MAIL), source(wrapped(LARGE))];
    const reader = unpackStream(mail).getReader();
    const { body } = (await reader.read()).value;
    await reader.cancel('enough');
    await expect(all(body)).rejects.toBeDefined();
    await (await unpackStream(plain).getReader().read()).value.body.cancel('enough');
    for (const { seen } of [mail, plain]) {
      expect(seen.cancelled).toEqual(['enough']);
      expect(seen.read).toBeLessThan(3 * MIB);
    }
  });

  test('a failing source errors the body and the items', async () => {
    const atEnd = (controller) => controller.error(new Error('the line dropped'));
    const reader = unpackStream(source(MAIL.slice(0, 5 * MIB), { atEnd })).getReader();
    await expect(all((await reader.read()).value.body)).rejects.toThrow('the line dropped');
    await expect(reader.read()).rejects.toThrow('the line dropped');
  });

  test.each([
    ['cut short', MAIL.slice(0, MAIL.indexOf('\r\n', 8 * MIB))],
    ['damaged early', `${MAIL.slice(0, 5000)}!${MAIL.slice(5000)}`],
    ['damaged late', `${MAIL.slice(0, 8 * MIB)}!${MAIL.slice(8 * MIB)}`],
  ])('a mail that is %s fails as in unpack', async (_, text) => {
    const { code, line, column, offset } = await unpack(text).catch((error) => error);
    expect(line).toBeGreaterThan(1);
    await expect(itemsOf(source(text))).rejects.toMatchObject({ code, line, column, offset });
  });
});

test.runIf(process.platform === 'linux')('200 MB go into a mail and out again in little memory', () => {
  const program = `
    import { packStream, unpackStream } from 'sextet/envelope';
    const block = crypto.getRandomValues(new Uint8Array(50_000));
    async function* upload() { for (let count = 0; count < 4000; count++) yield block; }
    let size = 0;
    for await (const { body } of unpackStream(packStream(upload(), { as: 'mime', name: 'a.bin' })))
      for await (const chunk of body) size += chunk.length;
    console.log(size);`;
  const { stdout, stderr, peakMegabytes } = nodeWithPeak(['--input-type=module', '-e', program]);
  expect({ stdout, stderr }).toEqual({ stdout: '200000000\n', stderr: '' });
  expect(peakMegabytes).toBeLessThan(170);
});
