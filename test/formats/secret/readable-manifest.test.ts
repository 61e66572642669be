import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ReadableManifest } from '../../../src/formats/secret/readable-manifest.js';

const b64 = (data) => Buffer.from(data).toString('base64');
const open = (text) => ReadableManifest.of(Buffer.from(text).toString('latin1'), text.startsWith('{'));
const fromBytes = (text) => String(Buffer.from(text, 'latin1'));
const edited = (text, change) => {
  const manifest = open(text);
  const copy = Buffer.from(change(fromBytes(manifest.text))).toString('latin1');
  return fromBytes(manifest.restore(copy, () => {}));
};

const SECRET = `# café
apiVersion: v1
data:   # the values
    # who
    user: 'YWRh'   # stays
    blob: AAEC/w==
    conf: ${b64('a = 1\n\nb = é\n')}
    odd: aGl=
    later:
kind: Secret
metadata: {name: db,   labels: {n: 1.10}}
`;

test('text is readable, and all else is as it was', () => {
  expect(fromBytes(open(SECRET).text)).toBe(`# café
apiVersion: v1
stringData:   # the values
    # who
    user: ada   # stays
    blob: !!binary AAEC/w==
    conf: |
      a = 1

      b = é
    odd: hi
    later:
kind: Secret
metadata: {name: db,   labels: {n: 1.10}}
`);
});

describe.each(['\n', '\r\n'])('only what was changed is rewritten, with %j', (ending) => {
  const ended = (text) => text.replaceAll('\n', ending);
  test.each([
    ['a value', 'user: ada', 'user: "a: b"', "'YWRh'", `'${b64('a: b')}'`],
    ['a line of a block', 'a = 1', 'a = 2', b64('a = 1\n\nb = é\n'), b64('a = 2\n\nb = é\n')],
    ['only quotes', 'odd: hi', 'odd: "hi"', '', ''],
    ['Base64', 'AAEC/w==', '/w==', 'AAEC/w==', '/w=='],
    ['binary to text', '!!binary AAEC/w==', '0123', 'AAEC/w==', b64('0123')],
    ['an empty value', 'later:', 'later: now', 'later:', 'later: bm93'],
    ['a new key', '    odd', '    new: "\\u05ed"\n    odd', '    odd', `    new: ${b64('\u05ed')}\n    odd`],
    ['a new key with no value', '    odd', '    new:\n    odd', '    odd', '    new: ""\n    odd'],
    ['a removed key', '    odd: hi\n', '', '    odd: aGl=\n', ''],
    ['the name', 'name: db', 'name: db2', 'name: db', 'name: db2'],
    ['a comment', '# who', '# whom', '# who', '# whom'],
  ])('%s', (_, from, to, old, expected) => {
    expect(edited(ended(SECRET), (text) => text.replace(ended(from), ended(to)))).toBe(
      ended(SECRET.replace(old, expected)),
    );
  });
});

test("a Secret's own stringData stays text", () => {
  const secret = 'kind: Secret\ndata: {a: aGk=}\nstringData:\n  b: old\n';
  expect(open(secret).text).toContain('decodedData: {a: hi}');
  expect(edited(secret, (text) => text.replace('hi', 'ho').replace('old', 'new'))).toBe(
    'kind: Secret\ndata: {a: aG8=}\nstringData:\n  b: new\n',
  );
});

test('JSON stays JSON', () => {
  const secret = '{"kind": "Secret",\n\t"data": {"a": "Pz8\\/", "b": "/w=="}, "n": 1.10}';
  expect(open(secret).text).toBe(
    '{"kind": "Secret",\n\t"stringData": {"a": "???", "b": "!!binary /w=="}, "n": 1.10}',
  );
  expect(edited(secret, (text) => text.replace('"???"', '"??????", "c": "x"'))).toBe(
    secret.replace('"Pz8\\/"', '"Pz8\\/Pz8\\/", "c": "eA=="'),
  );
});

test('Secrets keep their own values when one is removed', () => {
  const secret = (name, value) => `kind: Secret\nmetadata: {name: ${name}}\ndata:\n  k: ${value}\n`;
  const both = `${secret('a', 'aGk=')}---\n${secret('b', '"aGl="')}`;
  expect(edited(both, (text) => text.split('---\n')[1])).toBe(secret('b', '"aGl="'));
});

test.each([
  ['odd: hi', 'odd: hi\n    odd: ho', /appears twice/],
  ['odd: hi', 'not valid: hi', /not a valid key/],
  ['odd: hi', 'odd: [hi]', /not a string/],
  ['AAEC/w==', 'some words!', /not Base64/],
  ['kind: Secret', 'kind: Secrte', /no Secret/],
  ['kind: Secret', 'kind: Secret\ndata: {}', /has one/],
  ['stringData', 'data', /still plain text/],
  ['odd: hi', `odd: ${'x'.repeat(2 ** 20)}`, /1 MiB/],
])('edit %# is refused', (from, to, message) => {
  expect(() => edited(SECRET, (text) => text.replace(from, to))).toThrow(message);
});

describe('a section that the user names data', () => {
  const secret = (body) => `kind: Secret\n${body}\n`;
  const renamed = (text) => text.replace(/stringData|decodedData/, 'data');
  test.each([
    [secret(`data:\n  a: ${b64('pass')}`), renamed, /still plain text/],
    [secret(`data:\n  a: ${b64('pass')}`), (text) => renamed(text).replace(' a:', ' b:'), /still plain text/],
    [secret(`data:\n  a: ${b64('pass')}\nstringData: {b: c}`), renamed, /still plain text/],
    [secret('stringData:\n  a: pass'), renamed, /still plain text/],
    [`{"kind": "Secret", "data": {"a": "${b64('pass')}"}}`, renamed, /still plain text/],
    [secret('data:\n  a: b2xk'), (text) => renamed(text).replace('old', 'new'), /not Base64/],
    [secret('x: &x new\ndata:\n  a: b2xk'), (text) => renamed(text).replace('old', '*x'), /not Base64/],
    [secret('data:\n  a: AAEC/w=='), renamed, /!!binary/],
  ])('is refused with text in it: %j', (text, change, message) => {
    expect(() => edited(text, change)).toThrow(message);
  });

  test('may hold Base64, with a note', () => {
    const notes = [];
    const copy = secret('data:\n  a: bmV3');
    expect(open(secret('data:\n  a: b2xk')).restore(copy, ({ message }) => notes.push(message))).toBe(copy);
    expect(notes).toEqual([expect.stringMatching(/did not encode/)]);
  });
});

test('any text is shown as itself, and comes back', () => {
  const unit = fc.constantFrom(...'ab1 \n\n\t\r#:-"\'\\|é\u0085\u2028{', '!!binary ');
  fc.assert(
    fc.property(fc.string({ unit }), fc.constantFrom('', '    # note\n'), (text, comment) => {
      const secret = `kind: Secret\ndata:\n  a: "${b64(text)}"\n${comment}  b: aGk=\n`;
      const shown = parse(fromBytes(open(secret).text), { version: '1.1' }).stringData.a;
      expect(String(shown)).toBe(text);
      expect(edited(secret, (copy) => copy.replace('b: hi', 'b: ho'))).toBe(
        secret.replace('b: aGk=', 'b: aG8='),
      );
    }),
    { seed: 11, numRuns: 500 },
  );
});
