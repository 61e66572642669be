import { expect, onTestFinished, test, vi } from 'vitest';
import { readBlob } from '../../src/web/worker/read-blob.js';
import { seededBytes } from '../support/coders.js';

test('a file whose stream falls silent is still read to its end', async () => {
  const bytes = Buffer.from(seededBytes(200_000));
  const stream = vi.spyOn(Blob.prototype, 'stream').mockImplementation(function () {
    const start = async (controller) =>
      controller.enqueue(new Uint8Array(await this.slice(0, 1000).arrayBuffer()));
    return new ReadableStream({ type: 'bytes', start });
  });
  onTestFinished(() => stream.mockRestore());
  const chunks = [];
  for await (const chunk of readBlob(new Blob([bytes]))) chunks.push(Buffer.from(chunk));
  expect([chunks[1].length, Buffer.concat(chunks).equals(bytes)]).toEqual([1000, true]);
});
