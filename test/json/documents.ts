import fc from 'fast-check';

const STRINGS = [
  '""',
  '"a  b"',
  '"é€🙂 日本語"',
  String.raw`"\u00e9\/\n\"\\"`,
  String.raw`"\ud800"`,
  `"${'long text, '.repeat(9)}"`,
  '"{[,:]}"',
];
const BARE = [
  '0',
  '-0',
  '2.50',
  '1e400',
  '-1.5E+3',
  '9007199254740995',
  `0.${'7'.repeat(70)}`,
  'true',
  'false',
  'null',
];

const joined = (items) => items.flatMap((item, index) => (index > 0 ? [',', ...item] : item));

/** A document as a list of tokens, so that its minified form is known without any scanner. */
const tokens = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthSize: 'medium' },
    fc.constantFrom(...STRINGS, ...BARE).map((token) => [token]),
    fc.array(tie('value'), { maxLength: 5 }).map((items) => ['[', ...joined(items), ']']),
    fc
      .array(fc.tuple(fc.constantFrom(...STRINGS), tie('value')), { maxLength: 5 })
      .map((members) => ['{', ...joined(members.map(([key, value]) => [key, ':', ...value])), '}']),
  ),
})).value;

const gaps = fc.array(fc.constantFrom('', '', ' ', '\t', '\r\n', '\r', `\n${' '.repeat(40)}`), {
  minLength: 1,
  maxLength: 7,
});

export const documents = fc.tuple(tokens, gaps).map(([list, spaces]) => ({
  minified: list.join(''),
  spaced: spaces[0] + list.map((token, index) => token + spaces[index % spaces.length]).join(''),
}));

const INSERTS = [
  ...Buffer.from('{}[],:"\\\'0-+.eEutfn /*x\n\t\f\x01\x7f'),
  0x80,
  0xa0,
  0xc0,
  0xc3,
  0xe0,
  0xed,
  0xf0,
  0xf4,
  0xf5,
  0xff,
];
const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(fc.constantFrom(...INSERTS), { maxLength: 2 }));

export const mutatedDocuments = fc
  .tuple(documents, fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([{ spaced }, edits]) => {
    const bytes = [...Buffer.from(spaced)];
    for (const [place, removed, added] of edits) bytes.splice(place % (bytes.length + 1), removed, ...added);
    return Uint8Array.from(bytes);
  });
