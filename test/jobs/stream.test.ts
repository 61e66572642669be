import { expect, test } from 'vitest';
import { createDecoder, createEncoder, createMinifier } from '../../src/stream.js';
import { bytesOf, seededBytes } from '../support/coders.js';

async function through(chunks, ...streams) {
  const parts = [];
  for await (const part of streams.reduce(
    (source, stream) => source.pipeThrough(stream),
    ReadableStream.from(chunks),
  ))
    parts.push(part);
  return parts;
}

const joined = async (...args) => Buffer.concat(await through(...args));

test('an encoder and a decoder undo each other, and no chunk is overwritten by a later one', async () => {
  const chunks = [seededBytes(300_001, 1), seededBytes(1, 2), seededBytes(0), seededBytes(70_000, 3)];
  const whole = Buffer.concat(chunks);
  expect(String(await joined(chunks, createEncoder()))).toBe(whole.toString('base64'));
  expect(
    whole.equals(await joined(chunks, createEncoder({ wrap: 76, alphabet: 'base64url' }), createDecoder())),
  ).toBe(true);
});

test('each chunk has a buffer of its own', async () => {
  const parts = await through([seededBytes(200_000)], createEncoder());
  expect(parts.map((part) => part.buffer.byteLength)).toEqual(parts.map((part) => part.length));
});

test('a minifier feeds an encoder', async () => {
  const chunks = ['\ufeff{ "a"', ': 1.', '0, }'].map(bytesOf);
  expect(String(await joined(chunks, createMinifier({ relaxed: true }), createEncoder()))).toBe(
    'eyJhIjoxLjB9',
  );
});

test('a fault errors the stream with its place in the whole input', async () => {
  const chunks = [bytesOf(`${'QUJD'.repeat(19)}\n`.repeat(2000)), bytesOf('QU*')];
  await expect(joined(chunks, createDecoder())).rejects.toMatchObject({
    code: 'invalid-character',
    offset: 154_002,
    line: 2001,
    column: 3,
  });
  await expect(joined([bytesOf('[1,'), bytesOf('\n2')], createMinifier())).rejects.toMatchObject({
    code: 'truncated',
    line: 2,
    column: 2,
  });
});

test("a failing source's own error comes through", async () => {
  async function* failing() {
    yield seededBytes(100);
    throw new Error('the disk is gone');
  }
  await expect(joined(failing(), createEncoder())).rejects.toThrow('the disk is gone');
});

test('a string chunk is misuse', async () => {
  await expect(joined(['aGk='], createDecoder())).rejects.toThrow(TypeError);
});
