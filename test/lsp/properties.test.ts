import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isStandIn } from '../../src/formats/stand-ins.js';
import { smallestChange } from '../../src/jobs/browse/changing.js';
import { b64 } from './samples.js';

const SEEDED = { seed: 64, numRuns: 3000 };

test('the smallest change gives the new text, by way of lines and columns, and splits no character', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\r\n', '\n', '😀', '😁', '🈀'), maxLength: 6 });
  const holds = (old, now) => {
    const change = smallestChange(old, now);
    if (!change) return now === old;
    const document = TextDocument.create('', '', 0, old);
    const range = { start: document.positionAt(change.start), end: document.positionAt(change.end) };
    expect(TextDocument.applyEdits(document, [{ range, newText: change.text }])).toBe(now);
    expect(change.text.isWellFormed()).toBe(true);
    const [gone, come] = [old.slice(change.start, change.end), change.text].map(
      (part) => part.match(/\r\n|./gsu) ?? [],
    );
    expect([gone[0] === come[0], gone.at(-1) === come.at(-1)]).toEqual([false, false]);
  };
  fc.assert(fc.property(text, text, holds), SEEDED);
});

test('a value with one wrong character is taken for a stand-in only if that makes it a variable', () => {
  const holds = (bytes, place, character) => {
    const digits = b64(bytes);
    const at = place % digits.length;
    const value = digits.slice(0, at) + character + digits.slice(at + 1);
    expect(isStandIn(`k: ${value}\nnext: {{ a }}`, 3, 3 + value.length)).toBe(/^\$\w+$/.test(value));
  };
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 3 }), fc.nat(), fc.string({ minLength: 1, maxLength: 1 }), holds),
    SEEDED,
  );
});
