import { getEventListeners } from 'node:events';
import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { inspect, pack, packStream, unpack, unpackStream } from '../../src/envelope.js';
import { find, replace, reveal } from '../../src/find.js';
import { sign, verify } from '../../src/jwt.js';
import { hmacToken, SECRET } from '../support/tokens.js';

const text = (bytes) => Buffer.from(bytes).toString();
const read = (stream) => new Response(stream).text();

async function each(values, toText) {
  const texts = [];
  for await (const value of values) texts.push(await toText(value));
  return texts.join();
}

const DOCUMENT = 'KEY_B64=aGVsbG8gd29ybGQ=';

/** For each asynchronous function: an input, what it gives, and a call that reads its result to the end. */
const CALLS = {
  pack: ['hi', 'aGk=', pack],
  packStream: ['hi', 'aGk=', (...given) => read(packStream(...given))],
  unpack: [DOCUMENT, 'hello world', async (...given) => text((await unpack(...given)).items[0].bytes)],
  unpackStream: [
    DOCUMENT,
    'hello world',
    (...given) => each(unpackStream(...given), ({ body }) => read(body)),
  ],
  inspect: [DOCUMENT, 'env', async (...given) => (await inspect(...given)).envelope],
  find: [
    DOCUMENT,
    'hello world',
    (...given) => each(find(...given), async ({ bytes }) => text(await bytes())),
  ],
  reveal: [DOCUMENT, 'KEY_B64=«hello world»', reveal],
  replace: [
    DOCUMENT,
    'KEY_B64=aGk=',
    async (input, options) => text(await replace(input, 'KEY_B64', 'hi', options)),
  ],
  "replace's data": ['hi', 'KEY_B64=aGk=', (data, options) => replace(DOCUMENT, 'KEY_B64', data, options)],
  sign: [
    '{}',
    hmacToken({}, { alg: 'HS256', typ: 'JWT' }),
    (input, options) => sign(input, { ...options, secret: SECRET }),
  ],
  verify: [
    hmacToken({}),
    '{}',
    async (input, options) => (await verify(input, { ...options, secret: SECRET })).payload,
  ],
};

const KINDS = {
  string: (input) => input,
  bytes: (input) => Buffer.from(input),
  Blob: (input) => new Blob([input]),
  File: (input) => new File([input], 'a'),
  Response: (input) => new Response(input),
  'web stream': (input) => new Blob([input]).stream(),
  'Node stream': (input) => Readable.from([...Buffer.from(input)].map((byte) => Buffer.of(byte))),
};

describe.each(Object.entries(CALLS))('%s', (_, [input, expected, start]) => {
  const call = async (...given) => start(...given);

  test('takes every kind of input, and leaves no listener on its signal', async () => {
    const { signal } = new AbortController();
    for (const [kind, make] of Object.entries(KINDS))
      expect(await call(make(input), { signal }), kind).toBe(expected);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('rejects with the reason of a signal that has aborted', async () => {
    for (const make of Object.values(KINDS))
      await expect(call(make(input), { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
  });

  test('rejects while its input is idle, and lets go of that', async () => {
    const reasons = [];
    const idle = {
      web: (abort) =>
        new ReadableStream({ pull: abort, cancel: (reason) => reasons.push(reason) }, { highWaterMark: 0 }),
      node: (abort) => new Readable({ read: abort }).on('close', () => reasons.push('closed')),
      async *generator(abort) {
        abort();
        yield await new Promise(() => {});
      },
    };
    for (const make of Object.values(idle)) {
      const controller = new AbortController();
      const stream = make(() => void setImmediate(() => controller.abort('enough')));
      await expect(call(stream, { signal: controller.signal })).rejects.toBe('enough');
    }
    expect(reasons).toEqual(['enough', 'closed']);
  });

  test('refuses a locked stream, a Response that has been read, and a signal that is none', async () => {
    const [locked, used] = [new Blob([input]).stream(), new Response(input)];
    locked.getReader();
    await used.text();
    for (const given of [[locked], [used], [input, { signal: {} }]])
      await expect(call(...given)).rejects.toBeInstanceOf(TypeError);
  });

  test('rejects with the failure of a Node stream', () =>
    expect(call(createReadStream('no such file'))).rejects.toMatchObject({ code: 'ENOENT' }));
});

test('cancelling destroys a Node stream that has not been read', async () => {
  for (const start of [packStream, unpackStream]) {
    const input = new PassThrough();
    await start(input).cancel();
    expect(input.destroyed).toBe(true);
  }
});

test("leaving find's loop destroys a Node stream, even one that is idle or unread", async () => {
  const [unread, idle] = [new PassThrough(), new PassThrough()];
  await find(unread).return();
  idle.write(`10:00 ${DOCUMENT} ok\n`);
  for await (const _ of find(idle, { live: true })) break;
  expect([unread.destroyed, idle.destroyed]).toEqual([true, true]);
});

test('an abort errors a result that waits for its reader', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const packed = packStream(new Uint8Array(3e6), { signal }).getReader();
  const items = unpackStream(Buffer.alloc(4e6, 'AAAA'), { signal }).getReader();
  const { body } = (await items.read()).value;
  await packed.read();
  controller.abort('enough');
  for (const result of [packed.read(), items.read(), read(body)]) await expect(result).rejects.toBe('enough');
});

test('a fault in a cloned Response does not wait for the original', async () => {
  const original = new Response(
    new ReadableStream({ start: (stream) => stream.enqueue(Buffer.alloc(2e6, 'x')) }),
  );
  await expect(pack(original.clone(), { json: true })).rejects.toMatchObject({ code: 'invalid-json' });
});

test('a stream that is held whole stops at maxSize', async () => {
  expect(await pack(new Response('hi'), { maxSize: 2 })).toBe('aGk=');
  expect(await pack(new Blob(['hi']), { maxSize: 1 })).toBe('aGk=');
  for (const name of ['pack', 'unpack', 'verify']) {
    const [input, , call] = CALLS[name];
    await expect(call(new Response(input), { maxSize: input.length - 1 })).rejects.toMatchObject({
      code: 'too-large',
    });
  }
});

test.each([
  [new File(['hi'], 'a.txt', { type: 'text/x-own' }), {}, '"a.txt" href="data:text/x-own;'],
  [new File(['hi'], 'a.txt', { type: 'text/x-own' }), { name: 'b', type: 'a/b' }, '"b" href="data:a/b;'],
  [new File(['hi'], 'a.md', { type: 'application/octet-stream' }), {}, 'data:text/markdown;'],
  [new Blob(['hi'], { type: '"><b>' }), {}, 'data:text/plain;'],
  [
    new Response('hi', { headers: { 'content-type': 'text/csv; charset=utf-8' } }),
    {},
    'data:text/csv;charset=utf-8;',
  ],
  [new Response('{}'), { json: true }, 'data:application/json;'],
  [new Response('<svg xmlns="http://www.w3.org/2000/svg"/>'), {}, 'data:image/svg+xml;base64'],
  [new Blob(['{"a":1}'], { type: 'application/x-download' }), {}, 'data:application/json;'],
  [new Blob(['{"a":1}'], { type: 'application/ld+json' }), {}, 'data:application/ld+json;'],
  [new Blob(['hi'], { type: 'image/png' }), {}, 'data:text/plain;'],
  [new Blob(['let a'], { type: 'video/mp2t' }), {}, 'data:text/plain;'],
  [
    new Blob([Uint8Array.of(0x82, 0xa0)], { type: 'text/plain;charset=sjis' }),
    {},
    'text/plain;charset=sjis;',
  ],
  [new Response(null), {}, 'base64,"'],
])("an input's own name and type serve where they say something (%#)", async (input, options, expected) =>
  expect(await pack(input, { as: 'html', ...options })).toContain(expected),
);

test('a Secret takes Files and named streams', async () => {
  const parts = [new File(['hi'], 'a'), { name: 'b', data: new Response('ok') }];
  expect(await pack(parts, { as: 'k8s-secret', name: 's' })).toContain('  a: aGk=\n  b: b2s=\n');
});

test.each([unpack, inspect])('%o tells onNote of each note', async (call) => {
  const told = [];
  const { notes } = await call('KEY=aGk%3D', { onNote: (note) => told.push(note) });
  expect(told).toMatchObject([{ code: 'repair' }]);
  expect(told).toEqual(notes);
});
