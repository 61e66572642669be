import { describe, expect, test } from 'vitest';
import { unpack } from '../../src/envelope.js';
import { find, reveal } from '../../src/find.js';
import { seededBytes } from '../support/coders.js';

const RECORDS = {
  JSON: (index, name, value) => JSON.stringify({ level: 'info', path: `/orders/${index}`, [name]: value }),
  logfmt: (index, name, value) => `level=info path=/orders/${index} ${name}=${value}`,
};

const PLANTED = [
  (index) => ['token', Buffer.from(seededBytes(32, index))],
  (index) => ['token', Buffer.from(`order ${index} was paid`)],
  () => ['state', Buffer.from('{"a":1}'), 'base64url'],
  () => ['pin_b64', Buffer.from('123')],
  () => ['state', Buffer.from('[1,2,3]'), 'base64url'],
  () => ['caBundle', Buffer.from('123')],
  // Its digits have the shape of a name, at which the text scanner does not stop.
  () => ['note', Buffer.from('rich.good')],
];

async function listed(text) {
  const values = [];
  for await (const { key, bytes } of find(text)) values.push({ key, bytes: await bytes() });
  return values;
}

describe.each(Object.entries(RECORDS))('a log of %s records', (_, record) => {
  const values = [];
  let log = '';
  for (let index = 0; index < 25_000; index++) {
    const [name, bytes, alphabet = 'base64'] = index % 97 === 5 ? PLANTED[index % PLANTED.length](index) : [];
    if (bytes) values.push(bytes);
    log += `${bytes ? record(index, name, bytes.toString(alphabet)) : record(index, 'msg', 'completed')}\n`;
  }

  test.each([
    ['all of it', log],
    ['a start that is too short for the kernel', log.slice(0, log.indexOf('\n', 400_000) + 1)],
  ])('has its values found in %s', async (_name, text) => {
    const found = await listed(text);
    const count = Math.floor((text.split('\n').length - 7) / 97) + 1;
    expect(found.map(({ bytes }) => Buffer.from(bytes))).toEqual(values.slice(0, count));
  });

  test('gives the value that a listed key names', async () => {
    const { key, bytes } = (await listed(log)).findLast((value) => value.key.includes('token'));
    const { items } = await unpack(log, { pick: key });
    expect(items.map((item) => item.bytes)).toEqual([bytes]);
  });

  test('keeps every line when it is revealed', async () => {
    const lines = (text) => text.split('\n').filter((line) => line.includes('completed'));
    expect(lines(await reveal(log))).toEqual(lines(log));
  });
});
