import fc from 'fast-check';
import { Base64Decoder } from '../../../src/codecs/base64/decoder.js';
import { located } from '../../../src/text/locator.js';
import { bytesOf, outcomeOf, runInChunks, seededBytes } from '../../support/coders.js';

// The one suite for every back end. It needs no test framework, so that it also runs in a browser.

const PROPERTY = { seed: 4648, numRuns: 3000 };
const CHUNK_SIZES = Array.from({ length: 70 }, (_, index) => index + 1);

function binaryOf(bytes) {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192));
  return text;
}

const show = (value) =>
  JSON.stringify(value, (_, part) => (part instanceof Uint8Array ? binaryOf(part) : part));

function same(actual, expected, about) {
  if (show(actual) !== show(expected))
    throw new Error(
      `${about}: got ${show(actual)?.slice(0, 300)}, expected ${show(expected)?.slice(0, 300)}`,
    );
}

/** The right result, by way of btoa. */
function referenceEncode(
  bytes,
  { alphabet = 'base64', padding = alphabet === 'base64', wrap = 0, lineEnding = '\n' } = {},
) {
  let text = btoa(binaryOf(bytes));
  if (alphabet === 'base64url') text = text.replaceAll('+', '-').replaceAll('/', '_');
  if (!padding) text = text.replaceAll('=', '');
  return wrap ? text.replace(new RegExp(`.{1,${wrap}}`, 'g'), `$&${lineEnding}`) : text;
}

/** What atob makes of either alphabet, but not of a mix; undefined if it refuses. */
function referenceDecode(text) {
  if (/[+/]/.test(text) && /[-_]/.test(text)) return undefined;
  try {
    return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
      character.charCodeAt(0),
    );
  } catch {
    return undefined;
  }
}

const someBytes = fc
  .tuple(fc.oneof(fc.nat(40), fc.nat(900)), fc.nat())
  .map(([length, seed]) => seededBytes(length, seed));
const someOptions = fc.record(
  {
    alphabet: fc.constantFrom('base64', 'base64url'),
    padding: fc.boolean(),
    wrap: fc.oneof(fc.constantFrom(0, 64, 76), fc.nat(200)),
    lineEnding: fc.constantFrom('\n', '\r\n'),
  },
  { requiredKeys: [] },
);
const someSize = fc.oneof(fc.integer({ min: 1, max: 200 }), fc.constant(Infinity));
const someEdit = fc.tuple(
  fc.nat(),
  fc.nat(1),
  fc.constantFrom('', ...'=+/-_AQ \t\n\r\f\v\0*%.@[`{:\x7féŁ\u0100🙂'),
);
const mutatedText = fc
  .tuple(someBytes, someOptions, fc.array(someEdit, { maxLength: 3 }))
  .map(([bytes, options, edits]) => {
    const characters = [...referenceEncode(bytes, options)];
    // Half of the edits land in the last group, where most of the rules are.
    for (const [place, removed, added] of edits)
      characters.splice(place % 2 ? -(place % 5) : place % (characters.length + 1), removed, added);
    return characters.join('');
  });

const LINE = `${'QUJD'.repeat(200)}\r\n`;

/** Input, options, code, offset, line, column. */
const FAULTS = [
  ['aGVsb', {}, 'truncated', 4, 1, 5],
  [`aGVsb${'\n'.repeat(5000)}`, {}, 'truncated', 4, 1, 5],
  ['aGVs\nbG*8\n', {}, 'invalid-character', 7, 2, 3],
  ['aGVs\rbG*8', {}, 'invalid-character', 7, 2, 3],
  [`${LINE}${LINE}aGé=`, {}, 'invalid-character', 1606, 3, 3],
  [`${LINE}aGk%3D`, {}, 'invalid-character', 805, 2, 4],
  [`${LINE}QUŁD`, {}, 'invalid-character', 804, 2, 3],
  ['aG\vk=', {}, 'invalid-character', 2, 1, 3],
  ['=', {}, 'invalid-padding', 0, 1, 1],
  ['QUJD=', {}, 'invalid-padding', 4, 1, 5],
  ['Q===', {}, 'invalid-padding', 1, 1, 2],
  ['QQ===', {}, 'invalid-padding', 4, 1, 5],
  [`QQ=${' '.repeat(5000)}`, {}, 'invalid-padding', 3, 1, 4],
  ['aGk=b2s=', {}, 'invalid-padding', 4, 1, 5],
  [`+/+/${LINE}QU-_`, {}, 'mixed-alphabets', 808, 2, 3],
  ['Pz8_', { alphabet: 'base64' }, 'mixed-alphabets', 3, 1, 4],
  ['Pz8/', { alphabet: 'base64url' }, 'mixed-alphabets', 3, 1, 4],
  ['aGk', { strict: true }, 'invalid-padding', 3, 1, 4],
  ['aGl=', { strict: true }, 'trailing-bits', 2, 1, 3],
  ['QR', { strict: true, alphabet: 'base64url' }, 'trailing-bits', 1, 1, 2],
  ['aGk=\n', { strict: true }, 'invalid-character', 4, 1, 5],
  ['aG k', { strict: true }, 'invalid-character', 2, 1, 3],
];

export const CHECKS = {
  'the vectors of RFC 4648'(backEnd) {
    ['', 'Zg==', 'Zm8=', 'Zm9v', 'Zm9vYg==', 'Zm9vYmE=', 'Zm9vYmFy'].forEach((text, length) => {
      const bytes = bytesOf('foobar'.slice(0, length));
      same(backEnd.encode(bytes), text, 'encode');
      same(backEnd.decode(text, { strict: true }), bytes, 'decode');
    });
  },

  'every length to 300 at every chunk size to 70'(backEnd) {
    for (let length = 0; length <= 300; length++) {
      const bytes = seededBytes(length, length);
      for (const options of [{}, { alphabet: 'base64url', wrap: 19, lineEnding: '\r\n' }]) {
        const text = referenceEncode(bytes, options);
        for (const size of backEnd.isChunked ? CHUNK_SIZES : [Infinity]) {
          same(backEnd.encode(bytes, options, size), text, `encoding ${length} bytes in chunks of ${size}`);
          same(backEnd.decode(text, {}, size), bytes, `decoding ${length} bytes in chunks of ${size}`);
        }
      }
    }
  },

  'inputs longer than a window, at any width'(backEnd) {
    const bytes = seededBytes(200_003);
    for (const wrap of [0, 1, 3, 64, 76, 81, 65_536, 100_001]) {
      const options = {
        wrap,
        lineEnding: wrap % 2 ? '\r\n' : '\n',
        alphabet: wrap === 64 ? 'base64url' : 'base64',
      };
      const text = referenceEncode(bytes, options);
      same(backEnd.encode(bytes, options, 70_001), text, `encoding at width ${wrap}`);
      same(backEnd.decode(text, {}, 70_001), bytes, `decoding at width ${wrap}`);
    }
    same(backEnd.encode(bytes, { wrap: 2 ** 32 + 4 }), `${referenceEncode(bytes)}\n`, 'a width past 32 bits');
  },

  'every byte at every place of a block'(backEnd) {
    for (const filler of ['QUJD', '+/+/', '-_-_']) {
      for (let code = 0; code < 256; code++) {
        const at = 420 + (code % 64);
        const text = filler
          .repeat(160)
          .replace(new RegExp(`(?<=^.{${at}}).`), () => String.fromCharCode(code));
        same(
          outcomeOf(() => backEnd.decode(text)).value,
          referenceDecode(text),
          `byte ${code} among ${filler}`,
        );
      }
    }
  },

  'every last group, forgiving and strict'(backEnd) {
    for (const digit of referenceEncode(seededBytes(999))) {
      for (const text of [`Q${digit}==`, `QU${digit}=`]) {
        const bytes = referenceDecode(text);
        const isCanonical = referenceEncode(bytes) === text;
        same(backEnd.decode(text), bytes, text);
        same(
          outcomeOf(() => backEnd.decode(text, { strict: true })).error?.code,
          isCanonical ? undefined : 'trailing-bits',
          text,
        );
      }
    }
  },

  'each fault has its code and place, at every chunk size'(backEnd) {
    for (const [text, options, ...expected] of FAULTS) {
      for (const size of backEnd.isChunked ? [...CHUNK_SIZES, Infinity] : [Infinity]) {
        const { code, offset, line, column } =
          outcomeOf(() => backEnd.decode(text, options, size)).error ?? {};
        same(
          [code, offset, line, column],
          expected,
          `${JSON.stringify(text.slice(-20))} in chunks of ${size}`,
        );
      }
    }
  },

  'encodes as btoa does, and as Buffer does where there is one'(backEnd) {
    const property = fc.property(someBytes, someOptions, someSize, (bytes, options, size) => {
      const text = backEnd.encode(bytes, options, size);
      same(text, referenceEncode(bytes, options), 'btoa');
      if (globalThis.Buffer) same(new Uint8Array(Buffer.from(text, 'base64')), bytes, 'Buffer');
    });
    fc.assert(property, PROPERTY);
  },

  'accepts and rejects mutated input as atob does, with the errors of the TypeScript coder'(backEnd) {
    const property = fc.property(mutatedText, someSize, (text, size) => {
      const outcome = outcomeOf(() => backEnd.decode(text, {}, size));
      same(outcome.value, referenceDecode(text), 'atob');
      same(
        outcome,
        outcomeOf(() => runInChunks(located(new Base64Decoder()), bytesOf(text), Infinity)),
        'the TypeScript coder',
      );
    });
    fc.assert(property, PROPERTY);
  },

  'strict takes exactly what an encoder writes'(backEnd) {
    const property = fc.property(mutatedText, someSize, (text, size) => {
      const bytes = referenceDecode(text);
      const forms = [
        {},
        { alphabet: 'base64url', padding: true },
        ...(/[-_]/.test(text) ? [{ alphabet: 'base64url' }] : []),
      ];
      const isCanonical = !!bytes && forms.some((options) => referenceEncode(bytes, options) === text);
      same(
        outcomeOf(() => backEnd.decode(text, { strict: true }, size)).value,
        isCanonical ? bytes : undefined,
        'strict',
      );
    });
    fc.assert(property, PROPERTY);
  },
};
