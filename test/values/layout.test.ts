import { expect, test } from 'vitest';
import { runChunks } from '../../fuzz/outcome.js';
import { Random } from '../../fuzz/random.js';
import { LayoutWriter } from '../../src/values/layout.js';

test.each([1, 2, 3, 4])('a long value is laid out alike however it is cut, seed %i', (seed) => {
  const random = new Random(seed);
  const digits = random.bytes(200_000).toString('base64');
  const lines = { firstWidth: 7, width: 60, firstJoint: '" +\n  "', joint: '"\n+ "' };
  const writer = new LayoutWriter({ escapes: { '/': '\\/', '=': '%3D' }, lines });
  const later = digits.slice(7).match(/.{1,60}/g);
  const expected = digits.slice(0, 7) + lines.firstJoint + later.join(lines.joint);
  expect(String(runChunks(writer, random.chunks(Buffer.from(digits))).bytes)).toBe(
    expected.replaceAll('/', '\\/').replaceAll('=', '%3D'),
  );
});
