import { expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { describe, viewOf } from '../../src/contents/contents.js';
import { png } from '../support/sample-files.js';
import { workshop } from './tools.js';

const { run, write } = workshop();
const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const ONE_TO_25 = Array.from({ length: 25 }, (_, index) => index + 1).join(', ');

// The values of RFC 8949's appendix A. Sextet writes a character beyond ASCII as itself.
const CBOR = String.raw`00 0|01 1|0a 10|17 23|1818 24|1819 25|1864 100|1903e8 1000|1a000f4240 1000000
1b000000e8d4a51000 1000000000000|1bffffffffffffffff 18446744073709551615|c249010000000000000000 18446744073709551616
3bffffffffffffffff -18446744073709551616|c349010000000000000000 -18446744073709551617|20 -1|29 -10|3863 -100|3903e7 -1000
f90000 0.0|f98000 -0.0|f93c00 1.0|fb3ff199999999999a 1.1|f93e00 1.5|f97bff 65504.0|fa47c35000 100000.0
fa7f7fffff 3.4028234663852886e+38|fb7e37e43c8800759c 1.0e+300|f90001 5.960464477539063e-8|f90400 0.00006103515625
f9c400 -4.0|fbc010666666666666 -4.1|f97c00 Infinity|f97e00 NaN|f9fc00 -Infinity|fa7f800000 Infinity|fa7fc00000 NaN
faff800000 -Infinity|fb7ff0000000000000 Infinity|fb7ff8000000000000 NaN|fbfff0000000000000 -Infinity
f4 false|f5 true|f6 null|f7 undefined|f0 simple(16)|f8ff simple(255)
c074323031332d30332d32315432303a30343a30305a 0("2013-03-21T20:04:00Z")|c11a514b67b0 1(1363896240)
c1fb41d452d9ec200000 1(1363896240.5)|d74401020304 23(h'01020304')|d818456449455446 24(h'6449455446')
d82076687474703a2f2f7777772e6578616d706c652e636f6d 32("http://www.example.com")|40 h''|4401020304 h'01020304'
60 ""|6161 "a"|6449455446 "IETF"|62225c "\"\\"|62c3bc "ü"|63e6b0b4 "水"|64f0908591 "𐅑"|80 []|83010203 [1, 2, 3]
8301820203820405 [1, [2, 3], [4, 5]]|98190102030405060708090a0b0c0d0e0f101112131415161718181819 [${ONE_TO_25}]
a0 {}|a201020304 {1: 2, 3: 4}|a26161016162820203 {"a": 1, "b": [2, 3]}|826161a161626163 ["a", {"b": "c"}]
a56161614161626142616361436164614461656145 {"a": "A", "b": "B", "c": "C", "d": "D", "e": "E"}
5f42010243030405ff (_ h'0102', h'030405')|7f657374726561646d696e67ff (_ "strea", "ming")|9fff [_ ]
9f018202039f0405ffff [_ 1, [2, 3], [_ 4, 5]]|9f01820203820405ff [_ 1, [2, 3], [4, 5]]
83018202039f0405ff [1, [2, 3], [_ 4, 5]]|83019f0203ff820405 [1, [_ 2, 3], [4, 5]]
9f0102030405060708090a0b0c0d0e0f101112131415161718181819ff [_ ${ONE_TO_25}]|bf61610161629f0203ffff {_ "a": 1, "b": [_ 2, 3]}
826161bf61626163ff ["a", {_ "b": "c"}]|bf6346756ef563416d7421ff {_ "Fun": true, "Amt": -2}`;

test("CBOR is written as in RFC 8949's examples", async () => {
  const examples = CBOR.split(/[|\n]/).map((example) => /(\S+) (.*)/.exec(example));
  expect(examples).toHaveLength(81);
  for (const [, digits, text] of examples)
    expect(await viewOf(hex(digits), 'cbor')).toEqual({ name: 'cbor', text: `${text}\n` });
});

const ATTESTATION = hex(
  `a3 63666d74 646e6f6e65 6761747453746d74 a0 686175746844617461 5825 ${'ab'.repeat(37)}`,
);

test('WebAuthn and COSE are known without being named', async () => {
  expect((await describe(ATTESTATION)).summary).toBe('CBOR map with keys "fmt", "attStmt", "authData"');
  expect((await viewOf(ATTESTATION)).text).toBe(
    `{\n  "fmt": "none",\n  "attStmt": {},\n  "authData": h'${'ab'.repeat(37)}'\n}\n`,
  );
  const key = hex(`a5 0102 0326 2001 215820 ${'c1'.repeat(32)} 225820 ${'d2'.repeat(32)}`);
  const signed = hex(`d2 84 43a10126 a0 4401020304 5840 ${'e3'.repeat(64)}`);
  for (const bytes of [key, signed]) expect((await describe(bytes)).kind).toBe('cbor');
  expect(await describe(ATTESTATION.subarray(0, 40))).toMatchObject({ kind: 'cbor', fault: { offset: 28 } });
});

function varint(number) {
  const bytes = [];
  for (let left = BigInt(number); bytes.length === 0 || left > 0n; left >>= 7n)
    bytes.push(Number(left & 127n) | (left > 127n ? 128 : 0));
  return Buffer.from(bytes);
}

/** With `isUsual`, the fields are in order and few numbers are missing, as in most schemas. */
function message(random, depth, isUsual) {
  let number = 0;
  const fields = Array.from({ length: 2 + random.below(4) }, () => {
    number = isUsual
      ? number + random.pick([1, 1, 1, 2, 3])
      : 1 + random.below(random.pick([15, 2 ** 29 - 1]));
    const field = (type, ...parts) => Buffer.concat([varint(number * 8 + type), ...parts]);
    const delimited = (bytes) => field(2, varint(bytes.length), bytes);
    return random.pick([
      () => field(0, varint(random.bytes(8).readBigUInt64BE() >> BigInt(random.below(64)))),
      () => field(1, random.bytes(8)),
      () => field(5, random.bytes(4)),
      () => delimited(random.bytes(random.below(20))),
      () => delimited(Buffer.from(random.pick(['hi', "it's\n", 'Zoë', 'shop.test', '']))),
      () => delimited(depth > 0 ? message(random, depth - 1, isUsual) : hex('')),
      () =>
        isUsual || depth === 0 ? field(0, varint(1)) : field(3, varint(8), varint(1), varint(number * 8 + 4)),
    ])();
  });
  return Buffer.concat(fields);
}

const wrapped = (bytes) => Buffer.concat([hex('0a'), varint(bytes.length), bytes]);

test('protobuf is written as protoc --decode_raw writes it', async () => {
  const random = new Random(1);
  const messages = Array.from({ length: 2000 }, () => message(random, 3, false));
  // Inside a field, protoc must choose between a message and a string, as Sextet must.
  const doubtful = messages.map((bytes) => wrapped(random.mutate(bytes, ['\0', '\x0b', '\x0c'])));
  const deep = Array.from({ length: 14 }).reduce(wrapped, hex('0801'));
  const all = Buffer.concat([...messages, ...doubtful, deep]);
  const { text, fault } = await viewOf(all, 'protobuf');
  expect(fault).toBeUndefined();
  expect(text.split('\n')).toEqual(String(run('protoc --decode_raw', all)).split('\n'));
});

test("protoc's own output is known without being named", async () => {
  write(
    'shop.proto',
    'syntax = "proto3"; message Order { int64 id = 1; string item = 2; repeated Order parts = 7; }',
  );
  const order = run('protoc --encode=Order shop.proto', 'id: 9007199254740993 item: "teapot"');
  expect((await describe(order)).summary).toBe('protobuf message with fields 1, 2');
  expect((await viewOf(order)).text).toBe('1: 9007199254740993\n2: "teapot"\n');
  expect((await describe(hex('089601'))).kind).toBe('protobuf');
});

test('most usual messages are known', async () => {
  const random = new Random(2);
  let known = 0;
  for (let count = 0; count < 2000; count++)
    known += (await describe(message(random, 2, true)))?.kind === 'protobuf';

  expect(known).toBe(1896);
});

test('at most one random key in a thousand, of any size, is given a shape', async () => {
  const random = new Random(3);
  const noise = random.bytes(1_000_064);
  const claims = [];
  for (let size = 16; size <= 64; size++) {
    let count = 0;
    for (let at = size; at < 1_000_000; at += 50) {
      const details = describe(noise.subarray(at, at + size));
      if (details && (await details)) count++;
    }
    claims.push(count);
  }

  expect(Math.max(...claims)).toBeLessThanOrEqual(20);
  expect(claims.reduce((sum, count) => sum + count)).toBe(96);
});

test.each([
  [
    '<a><b x=">">&xxe; &#10;</b>\n\n<c/><d> </d></a>',
    '<a>\n  <b x=">">&xxe; &#10;</b>\n  <c/>\n  <d> </d>\n</a>\n',
  ],
  ['<a><p>so <b><i/></b>\n</p><!-- <x> --></a>', '<a>\n  <p>so <b><i/></b>\n</p>\n  <!-- <x> -->\n</a>\n'],
  ['<a><![CDATA[<b>]]><c/></a>', '<a><![CDATA[<b>]]><c/></a>\n'],
  ['<a xml:space="preserve"> <b/></a>', '<a xml:space="preserve"> <b/></a>\n'],
  [
    `\ufeff<?xml version="1.0"?><!DOCTYPE a [<!-- ' --><!ENTITY e SYSTEM "file:///]>">]><a>&e;</a>`,
    `<?xml version="1.0"?>\n<!DOCTYPE a [<!-- ' --><!ENTITY e SYSTEM "file:///]>">]>\n<a>&e;</a>\n`,
  ],
  [Buffer.from('\ufeff<é><b/></é>', 'utf16le'), '<é>\n  <b/>\n</é>\n'],
  [
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'),
    '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>é</a>\n',
  ],
])('XML %s is laid out with its text untouched', async (xml, text) =>
  expect(await viewOf(Buffer.from(xml))).toEqual({ name: 'xml', text }),
);

test.each([
  ['xml', Buffer.from('<é><b>1</b></c>'), '<é>\n  <b>1</b>\n  </c>\n', 12],
  ['xml', Buffer.from('<a><b>text'), '<a>\n  <b>text\n', 10],
  ['cbor', hex('83 01 6161 45ff'), '[1, "a"\n', 4],
  ['cbor', hex('01 02'), '1\n', 1],
  ['cbor', hex('9bffffffffffffffff 01'), '[1\n', 10],
  ['protobuf', hex('0801 1205 61'), '1: 1\n', 2],
  ['der', hex('3006 020105 02'), 'SEQUENCE\n  INTEGER 5\n', 5],
])('damaged %s gives what could be read, and the place', async (name, bytes, text, offset) =>
  expect(await viewOf(bytes, name)).toMatchObject({ text, fault: { offset } }),
);

test.each([
  ['cbor', '81', 64],
  ['cbor', 'c1', 64],
  ['protobuf', '0b', 64],
  ['der', '3080', 128],
  ['xml', '3c613e', 300_000],
])('%s that is nested without end stops at a place', async (name, unit, offset) =>
  expect((await viewOf(hex(unit.repeat(100_000)), name)).fault.offset).toBe(offset),
);

test.each([
  [png(24), 'PNG image, 24 × 24'],
  [Buffer.concat([Buffer.from('GIF89a'), hex('0300 0200'), Buffer.alloc(20)]), 'GIF image, 3 × 2'],
  [hex(`ffd8 ffe00004 0000 ffc00011 08 0002 0003 ${'00'.repeat(12)}`), 'JPEG image, 3 × 2'],
  [Buffer.from('<svg width="100%" viewBox="0 0 24, 12.5"/>'), 'SVG image, 24 × 12.5'],
  [
    Buffer.from('<samlp:Response xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol"/>'),
    'SAML <samlp:Response>',
  ],
  [Buffer.from('<p>one<br>two'), undefined],
  [Buffer.from('<ada> hello\n<bob> hi'), undefined],
  [Buffer.from('\n\tplain text'), undefined],
  [Buffer.alloc(64, 8), undefined],
  [Buffer.alloc(0), undefined],
])('summary %#', async (bytes, summary) => expect((await describe(bytes))?.summary).toBe(summary));

test('ordinary bytes are answered with no promise', () => {
  for (const text of ['{"a":1}', 'hello, world', '\xff\x00'])
    expect(describe(Buffer.from(text, 'latin1'))).toBeUndefined();
});

test('an element of indefinite length ends at its mark, and is damaged without one', async () => {
  const { text, fault } = await viewOf(hex('3080 3080 020101 0000 020102 0000'), 'der');
  expect([text.match(/ *INTEGER.*/g), fault]).toEqual([['    INTEGER 1', '  INTEGER 2'], undefined]);
  expect((await viewOf(hex('3080 020101'), 'der')).fault).toEqual({
    offset: 5,
    message: 'an element has no end',
  });
});
