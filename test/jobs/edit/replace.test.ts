import { createHash } from 'node:crypto';
import { deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { find, replace } from '../../../src/find.js';
import { editValue } from '../../../src/jobs/edit/edit-job.js';
import { sourceOf } from '../../../src/jobs/feed.js';
import { seededBuffer } from '../../support/coders.js';
import { png } from '../../support/sample-files.js';

const b64 = (data, alphabet = 'base64') => Buffer.from(data).toString(alphabet);
const lines = (data, width, joint) =>
  b64(data)
    .match(new RegExp(`.{1,${width}}`, 'g'))
    .join(joint);

const OLD = 'The ferry leaves at nine, and comes back with the mail when the tide has turned again.. '.repeat(
  2,
);
const NEW = 'Is the gate shut??? Ask >>> the keeper, who has the only key and sleeps until noon. '.repeat(4);
const SECRET = 'apiVersion: v1\nkind: Secret\nmetadata: {name: db}\n';

async function notesOf(input, key, data, options = {}) {
  const notes = [];
  await replace(input, key, data, { ...options, onNote: ({ message }) => notes.push(message) });
  return notes.join('\n');
}

describe('the new value is written as the old one was', () => {
  const folded = (data) => `photo:: ${b64(data)}`.replace(/(?<=^.{76}(?:.{75})*)(?=.)/g, '\r\n ');
  test.each([
    ['plain Base64', undefined, (data) => `${lines(data, 76, '\n')}\n`],
    ['a JSON string', '/a', (data) => `{"n":1.10, "a":"${b64(data)}" ,"m":9007199254740995}`],
    ['JSON with line breaks', '/a', (data) => `{"a":"${lines(data, 60, '\\n')}\\n"}`],
    ['an array of lines', '/a', (data) => `{"a": [\n  "${lines(data, 40, '\\n",\n  "')}\\n"\n]}`],
    ['a YAML block', '/a', (data) => `a: !!binary |\r\n   ${lines(data, 40, '\r\n   ')}\r\nb: 1\r\n`],
    ['joined literals', 'blob', (data) => `const blob =\n  "${lines(data, 48, '" +\n  "')}";\n`],
    ['a comment', undefined, (data) => `# the key:\n# ${lines(data, 64, '\n# ')}\nrun();\n`],
    [
      'PEM in JSON',
      '/k',
      (data) => `{"k":"-----BEGIN A-----\\n${lines(data, 64, '\\n')}\\n-----END A-----\\n"}`,
    ],
    ['folded LDIF', 'photo', (data) => `dn: cn=a\r\n${folded(data)}\r\ncn: a\r\n`],
    ['XML', '/r/v', (data) => `<r><v>\n\t${lines(data, 64, '&#13;\n\t')}\n</v></r>`],
    ['a data URI with a fragment', undefined, (data) => `data:text/plain;base64,${b64(data)}#top\n`],
    ['an escaped URL', 's', (data) => `https://a.example/?s=${encodeURIComponent(b64(data))}&b=1`],
    ['quotes around it all', undefined, (data) => `"${b64(data)}"\n`],
  ])('%s', async (_, key, write) => {
    expect(await replace(write(OLD), key, NEW)).toBe(write(NEW));
    expect(await replace(write(NEW), key, OLD)).toBe(write(OLD));
  });

  test.each([
    ['escaped slashes', '{"a":"Pz8\\/Pj4+Pz8\\/dGhlbg=="}', '/a', '???>>>', '{"a":"Pz8\\/Pj4+"}'],
    ['base64url', '/cb?state=eyJhIjoiPz4-Pj8_PyJ9&b=1', 'state', '???>>>!', '/cb?state=Pz8_Pj4-IQ&b=1'],
    [
      'no padding',
      'A_KEY=aGVsbG8gdGhlcmU\nB=1\n',
      'A_KEY',
      'good morning!',
      'A_KEY=Z29vZCBtb3JuaW5nIQ\nB=1\n',
    ],
    ['lower-case escapes', '/a?s=aGVsbG8gdGhlcmU%3d', 's', '???>>>!', '/a?s=Pz8%2fPj4%2bIQ%3d%3d'],
  ])('%s', async (_, input, key, data, expected) => {
    expect(await replace(input, key, data)).toBe(expected);
  });
});

describe("a short value follows its format's rule", () => {
  const mail = 'Content-Type: application/zip; name=a\r\nContent-Transfer-Encoding: base64\r\n\r\n';
  test.each([
    ['PEM', (data) => `-----BEGIN A-----\r\n${lines(data, 64, '\r\n')}\r\n-----END A-----\r\n`],
    ['mail', (data) => `${mail}${lines(data, 76, '\r\n')}\r\n`],
    ['!!binary', (data) => `a: !!binary |\n  ${lines(data, 76, '\n  ')}\nb: c\n`],
    ['uuencode', (data) => `begin-base64 644 a\n${lines(data, 60, '\n')}\n====\n`],
    ['LDIF', (data) => `dn: a\n${`cn:: ${b64(data)}`.replace(/(?<=^.{75}(?:.{74})*)(?=.)/g, '\n ')}\n`],
  ])('%s', async (_, write) => {
    expect(await replace(write('a short one'), undefined, NEW)).toBe(write(NEW));
  });

  test('an empty PEM block gets a line', async () => {
    expect(await replace('-----BEGIN A-----\n-----END A-----\n', 'A', 'hi')).toBe(
      '-----BEGIN A-----\naGk=\n-----END A-----\n',
    );
  });
});

describe('the value stays text in its document', () => {
  test.each(['1234', 'true', 'null', '1e10', '0x1F', '+123', '', '0b+1', '0o-7', '0_x1', '1e_5', '-_12'])(
    'YAML quotes %j',
    async (digits) => {
      const data = Buffer.from(digits, 'base64');
      const old = /[-_]/.test(digits) ? 'a_k=' : 'aGk=';
      expect(await replace(`${SECRET}data:\n  a: ${old} # c\n`, 'a', data)).toBe(
        `${SECRET}data:\n  a: "${digits}" # c\n`,
      );
      expect(await replace(`x: 1\na: '${old}'\n`, '/a', data)).toBe(`x: 1\na: '${digits}'\n`);
    },
  );

  test.each([
    ['https://a.example/?s=aGVsbG8gdGhlcmU=&b=1', 's'],
    ['GET /a?s=aGVsbG8gdGhlcmU= HTTP/1.1\nHost: a\n', 's'],
    ['{"url":"https://a.example/?s=aGVsbG8gdGhlcmU="}', '/url'],
  ])('a plus is escaped in %j', async (input, key) => {
    expect(await replace(input, key, 'see >>> and >>>')).toBe(
      input.replace('aGVsbG8gdGhlcmU=', b64('see >>> and >>>').replaceAll('+', '%2B')),
    );
  });

  test.each([
    ['data:\n  a:\n  b: aGk=\n', 'data:\n  a: eDog\n  b: aGk=\n'],
    ['data:\n  a: # c\n', 'data:\n  a: eDog # c\n'],
    ['data:\n  a: null\n', 'data:\n  a: eDog\n'],
    ['data:\n  a: ""\n', 'data:\n  a: "eDog"\n'],
    ['data:\n  a: <fill me in>\n', 'data:\n  a: eDog\n'],
    ['data:\n  a: !!binary YUdrPQ==\n', 'data:\n  a: !!binary ZURvZw==\n'],
    ['stringData:\n  a: old # c\n', 'stringData:\n  a: "x: " # c\n'],
    ['stringData:\n  a: |\n    old \n  b: c\n', 'stringData:\n  a: "x: "\n  b: c\n'],
    ["stringData:\n  a: 'old'\n", "stringData:\n  a: 'x: '\n"],
    ['stringData:\n  a: | # c\n    old\n  b: c\n', 'stringData:\n  a: "x: " # c\n  b: c\n'],
  ])("a Secret's %j", async (before, after) => {
    expect(await replace(SECRET + before, 'a', 'x: ')).toBe(SECRET + after);
  });

  test('a block of stringData stays one', async () => {
    expect(await replace(`${SECRET}stringData:\n  a: |\n    old\n  b: c\n`, 'a', 'é\n\n two\n')).toBe(
      `${SECRET}stringData:\n  a: |\n    é\n\n     two\n  b: c\n`,
    );
  });

  test('null in a JSON Secret becomes a string', async () => {
    const secret = (value) => `{"kind":"Secret","data":{"a":${value}}}`;
    expect(await replace(secret('null'), 'a', 'hi')).toBe(secret('"aGk="'));
  });

  test('a data URI that is not Base64 gets escapes', async () => {
    expect(await replace('<img src="data:image/svg+xml,%3Cg/%3E">', '1', '<svg a="#"/>')).toBe(
      '<img src="data:image/svg+xml,%3Csvg%20a=%22%23%22/%3E">',
    );
  });
});

describe('every other byte stays', () => {
  const text = (value) => `A=é😀\r\nTOKEN=${b64(value)}\r\n`;
  test.each([
    ['a BOM', (value) => Buffer.from(`\ufeff${text(value)}`)],
    ['UTF-16LE', (value) => Buffer.from(`\ufeff${text(value)}`, 'utf16le')],
    ['UTF-16BE with no BOM', (value) => Buffer.from(text(value), 'utf16le').swap16()],
    ['bytes that are not UTF-8', (value) => Buffer.from(`# caf\xe9\nTOKEN=${b64(value)}\n#\xff`, 'latin1')],
  ])('%s', async (_, write) => {
    expect(Buffer.from(await replace(write('first value'), 'TOKEN', 'second'))).toEqual(write('second'));
  });

  test("a string's BOM", async () => {
    expect(await replace(`\ufeff${text('first value')}`, 'TOKEN', 'second')).toBe(`\ufeff${text('second')}`);
  });

  test.each(['KEY=aGl=\n', 'KEY="a G\nk"\n'])('the same bytes leave %j alone', async (input) => {
    expect(await replace(input, 'KEY', 'hi')).toBe(input);
  });

  test('a Blob and a stream give bytes', async () => {
    const input = new Blob([text('first value')]);
    for (const given of [input, input.stream()])
      expect(String(Buffer.from(await replace(given, 'TOKEN', new Blob(['second']))))).toBe(text('second'));
  });
});

describe('layers', () => {
  const release = (inner) => `${SECRET}data:\n  release: ${b64(b64(gzipSync(inner, { level: 1 })))}\n`;

  test('deep puts them back on', async () => {
    const result = await replace(release(OLD), 'release', NEW, { deep: true });
    const once = String(Buffer.from(/release: (.*)/.exec(result)[1], 'base64'));
    expect(String(gunzipSync(Buffer.from(once, 'base64')))).toBe(NEW);
  });

  const noise = seededBuffer(2 ** 20);
  test.each([
    [
      'deflate',
      'SAMLRequest',
      `https://a.test/?SAMLRequest=${encodeURIComponent(b64(deflateRawSync(OLD)))}`,
      deflateRawSync(NEW),
    ],
    ['gzip', '/user_data', `{"user_data":"${b64(gzipSync(OLD))}"}`, gzipSync(NEW)],
    ['gzip', 'release', release(OLD), b64(gzipSync(NEW))],
    ['gzip', '/long', `{"long":"${b64(b64(gzipSync(noise)))}"}`, b64(gzipSync(NEW))],
  ])('a note says that %s was lost from %s', async (name, key, input, compressed) => {
    expect(await notesOf(input, key, NEW)).toMatch(new RegExp(`compressed with ${name}.*--deep`));
    expect(await notesOf(input, key, NEW, { deep: true })).not.toMatch(/--deep/);
    expect(await notesOf(input, key, compressed)).toBe('');
  });

  test('a note names the tool for a compression that Sextet lacks', async () => {
    const frame = (text) => Buffer.from(`\x28\xb5\x2f\xfd\x20\x03\x19\0\0${text}`, 'latin1');
    const input = `{"a":"${b64(frame('old'))}"}`;
    expect(await notesOf(input, '/a', NEW)).toMatch(/compressed with zstd.*through zstd/);
    expect(await notesOf(input, '/a', frame('new'))).toBe('');
  });

  test('the same inner bytes are not compressed anew', async () => {
    expect(await replace(release(OLD), 'release', OLD, { deep: true })).toBe(release(OLD));
  });
});

test('an OpenPGP checksum is computed anew', async () => {
  const armour = (body, sum) =>
    `-----BEGIN PGP MESSAGE-----\nVersion: 1\n\n${body}\n=${sum}\n-----END PGP MESSAGE-----\n`;
  // The check value of CRC-24/OPENPGP is 21CF02.
  expect(await replace(armour(b64('old text'), 'AAAA'), undefined, '123456789')).toBe(
    armour(b64('123456789'), b64([0x21, 0xcf, 0x02])),
  );
});

describe('refusals', () => {
  const token = `${b64('{"alg":"HS256"}', 'base64url')}.${b64('{"sub":"ada"}', 'base64url')}.${'x06m'.repeat(10)}abc`;
  const half = b64(Buffer.alloc(600_000));
  test.each([
    ['a token', token, 'payload', 'refused', /signed/],
    ['a token in a log', `at noon jwt=${token} came\n`, 'jwt/payload', 'refused', /signed/],
    ['a cookie', `Cookie: s=${b64(OLD)}--${'a1'.repeat(20)}; b=1`, 's', 'refused', /signed/],
    ['an alias', `${SECRET}data:\n  a: &x aGk=\n  b: *x\n`, 'a', 'refused', /alias/],
    ['a full Secret', `${SECRET}data:\n  a: aGk=\n  b: ${half}\n`, 'a', 'too-large', /1 MiB/],
    [
      'old uuencode',
      'Content-Type: a/b; name=f\nContent-Transfer-Encoding: x-uuencode\n\nbegin 644 f\n":&D`\n`\nend\n',
      'f',
      'refused',
      /one Base64/,
    ],
    ['several values', `${SECRET}data:\n  a: aGk=\n  b: aGk=\n`, undefined, 'ambiguous', /2 values/],
    ['no value', 'Nothing to see, here.', undefined, 'not-found', /no Base64/],
    ['other text', '{"a":"not Base64!"}', '/a', 'invalid-character', /field "\/a"/],
  ])('%s', async (_, input, key, code, message) => {
    await expect(replace(input, key, Buffer.alloc(600_000, 1))).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('a new value that would run into the next line', async () => {
    const input = `see:\n${b64(OLD.slice(0, 47))}\n${b64(NEW.slice(0, 47))}\n`;
    await expect(replace(input, '1', NEW.slice(0, 48))).rejects.toMatchObject({ code: 'refused' });
  });

  test('an unknown key lists the nearest first', async () => {
    const keys = [...Array.from({ length: 80 }, (_, at) => `key${at}`), 'password'];
    const input = `${SECRET}data:\n${keys.map((key) => `  ${key}: aGk=\n`).join('')}`;
    await expect(replace(input, 'pasword', 'x')).rejects.toMatchObject({
      code: 'not-found',
      hint: expect.stringMatching(/one of:\n {2}password\n/),
    });
  });

  test.each([
    [1, 'x', {}],
    ['a', null, {}],
    ['a', 'x', { deep: 1 }],
  ])('wrong arguments: %j %j %j', async (key, data, options) => {
    await expect(replace('a=aGk=', key, data, options)).rejects.toThrow(TypeError);
  });
});

describe('notes', () => {
  test('a value that reads as one only on one line', async () => {
    const write = (digits) => `see:\n${digits}\n${b64(NEW.slice(0, 47))}\n`;
    const [input, data] = [write(lines(OLD, 64, '\n')), NEW.slice(0, 144)];
    expect(await replace(input, '1', data)).toBe(write(b64(data)));
    expect(await notesOf(input, '1', data)).toMatch(/on one line/);
  });

  const word = (charset) => `From: a@b.test\nSubject: =?${charset}?B?Y2Fm6Q==?=\n\nhi\n`;
  const part = (type) =>
    `From: a@b.test\nContent-Type: ${type}\nX-Pad: ${'. '.repeat(2000)}\nContent-Transfer-Encoding: base64\n\nY2Fm6Q==\n`;
  const command = 'powershell -EncodedCommand RwBlAHQALQBEAGEAdABlAA==';
  const latin1 = Buffer.from('thé', 'latin1');
  test.each([
    ['an encoded word', word('iso-8859-1'), 'thé', latin1, '-f utf-8 -t iso-8859-1'],
    ['a word in UTF-8', word('UTF-8'), latin1, 'thé', '-f CHARSET -t UTF-8'],
    ['a mail part', part('text/plain;\n charset="iso-8859-1"'), 'thé', 'tea', '-f utf-8 -t iso-8859-1'],
    ['a data URI', 'data:text/plain;charset=koi8-r;base64,Y2Fm6Q==', 'thé', 'tea', '-f utf-8 -t koi8-r'],
    ['UTF-16', command, 'Get-Item', Buffer.from('Get-Item', 'utf16le'), '-f utf-8 -t utf-16le'],
  ])('a charset that no longer fits: %s', async (_, input, misfit, fit, flags) => {
    expect(await replace(input, undefined, misfit)).toContain(b64(misfit));
    expect(await notesOf(input, undefined, misfit)).toContain(`iconv ${flags}`);
    expect(await notesOf(input, undefined, fit)).not.toContain('iconv');
  });

  test('an encoded word that is too long', async () => {
    expect(await notesOf(word('utf-8'), undefined, 'x'.repeat(80))).toMatch(/120 characters.*allows 75/);
    expect(await notesOf(word('utf-8'), undefined, 'x'.repeat(45))).toBe('');
  });

  test.each([
    [`${SECRET}data:\n  a: YWJj\ndata:\n  b: eHl6\n`, 'a', 'b', /no effect.*later "data"/],
    ['{"kind":"Secret","data":{"a":"YWJj"},"data":{"b":"eHl6"}}', 'a', 'b', /no effect.*later "data"/],
    [`${SECRET}data:\n  a: YWJj\nstringData:\n  a: x\n`, '/data/a', '/metadata/name', /no effect.*overrules/],
  ])('a value that Kubernetes never sees: %j', async (input, key, other, message) => {
    expect(await notesOf(input, key, 'n')).toMatch(message);
    expect(await notesOf(input, other, 'n')).not.toMatch(/no effect/);
  });

  test.each([
    ['LDIF', (digits) => `dn: cn=a\ndescription:: ${digits}\ncn: a\n`],
    ['a vCard', (digits) => `BEGIN:VCARD\nPHOTO;ENCODING=b:${digits}\nFN:a\nEND:VCARD\n`],
    ['a vCard with CRLF', (digits) => `BEGIN:VCARD\r\nPHOTO;ENCODING=b:${digits}\r\nEND:VCARD\r\n`],
  ])('%s takes an empty value, and one with no letter or digit', async (_, write) => {
    for (const count of [0, 14, 19, 40]) {
      const data = Buffer.from('fbfffe'.repeat(count), 'hex');
      const result = await replace(write(b64('old value')), undefined, data);
      expect(result.replace(/\r?\n /g, '')).toBe(write(b64(data)));
    }
  });

  test('a declared type that no longer fits', async () => {
    const page = `<img src="data:image/jpeg;base64,${b64(OLD)}">`;
    expect(await notesOf(page, '1', png())).toMatch(/given as "image\/jpeg", but the bytes are image\/png/);
  });

  test('a secret that ends in a newline', async () => {
    const secret = `${SECRET}data:\n  a: aGk=\n`;
    expect(await notesOf(secret, 'a', 'word\n')).toMatch(/ends in a newline/);
    expect(await notesOf(secret, 'a', 'word')).toBe('');
  });

  test('a value that find will no longer list', async () => {
    expect(await notesOf(`It said ${b64(OLD)} and left.`, undefined, Uint8Array.of(1, 2, 3))).toMatch(
      /not list/,
    );
  });
});

test('each key that find gives names the same value here', async () => {
  const values = ['one', 'two', 'three', 'four'].map((word) => b64(`this is value ${word}`));
  const log = `a body=${values[0]} and\nb body=${values[1]} then ${values[2]} or ${values[3]}\n`;
  let count = 0;
  for await (const { key, start, end } of find(log)) {
    expect(await replace(log, key, 'something else')).toBe(
      log.slice(0, start) + b64('something else') + log.slice(end),
    );
    count++;
  }
  expect(count).toBe(4);
});

test('a change is refused if it would make a mail of the text, and so give another value other bytes', async () => {
  const headers = 'From: a@b.example\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n';
  const body = `<img src=3D"data:a/b;base64,${lines(NEW, 40, '=\r\n')}">\r\n`;
  await expect(replace(`ElzIHRoZSBnYXRlIHNodXQ/Pz8g=${headers}${body}`, '#1', '')).rejects.toMatchObject({
    code: 'refused',
    message: expect.stringMatching(/would change how other values are read/),
  });
});

test('a change is refused if it would hide the damage in another value', async () => {
  const text = `![logo](data:a/b;base64,${b64(NEW).slice(0, 35)}"${b64(NEW).slice(35, 212)}IA`;
  await expect(replace(text, '#2', Uint8Array.of(0xe0, 0xfa))).rejects.toMatchObject({
    code: 'refused',
    message: expect.stringMatching(/would change how other values are read/),
  });
});

describe('a value behind a prefix', () => {
  const log = (data, frame) =>
    `It said:\n\n${lines(data, 64, '\n').split('\n').map(frame).join('\n')}\n\nDone.\n`;

  test.each([
    ['a service', (line) => `\x1b[36mweb_1  |\x1b[0m ${line}`],
    ['a colour', (line) => `\x1b[32m${line}\x1b[0m`],
    ['a statement', (line) => `s.append("${line}");`],
    ['a number', (line, at) => `${`${8 + Math.min(at, 3)}`.padStart(6)}\t${line}`],
    ['a time', (line, at) => `2026-03-04T10:11:1${Math.min(at, 3)}Z ${line}`],
  ])('is replaced whole, and each line keeps %s', async (_, frame) => {
    const [short, long] = [OLD, `${NEW}End.`];
    expect(await replace(log(short, frame), undefined, long)).toBe(log(long, frame));
    expect(await replace(log(long, frame), undefined, short)).toBe(log(short, frame));
  });

  test.each([
    ['the first line', 0, (line) => `\x1b[31m${line}\x1b[m`],
    ['a later line', 2, (line) => `\x1b[31m${line}\x1b[m`],
    ["a line's start", 1, (line) => `\x1b[31m${line.slice(0, 9)}\x1b[m${line.slice(9)}`],
    ["a line's end", 1, (line) => `${line.slice(0, 9)}\x1b[31m${line.slice(9)}\x1b[m`],
  ])('keeps the colour codes on %s, once and in order', async (_, marked, mark) => {
    const input = log(OLD, (line, at) => (at === marked ? mark(line) : line));
    for (const data of [NEW, OLD.slice(0, 40)]) {
      const [start, inside, rest] = (await replace(input, undefined, data)).split('\x1b');
      expect([inside.slice(0, 4), rest.slice(0, 2)]).toEqual(['[31m', '[m']);
      expect(start + inside.slice(4) + rest.slice(2)).toBe(log(data, (line) => line));
    }
  });
});

test.each(['1', '2'])('line %s of a close call is refused by replace and edit alike', async (pick) => {
  const noise = (outputLength) =>
    b64(createHash('shake256', { outputLength }).update(`${outputLength}`).digest());
  const input = `Keys\n${noise(81)}\n${noise(45)}\n`;
  const refusal = {
    code: 'ambiguous',
    message: expect.stringMatching(/not changed.*close call: it may instead/),
  };
  await expect(replace(input, pick, NEW, { force: true })).rejects.toMatchObject(refusal);
  await expect(editValue(sourceOf(input), { pick }, () => {})).rejects.toMatchObject(refusal);
});

test('a data URI whose type has an escaped slash gets its own slashes escaped', async () => {
  const json = (digits) => `{"src":"data:text\\/plain;base64,${digits}"}`;
  expect(await replace(json('aGk='), undefined, 'a???b?')).toBe(json('YT8\\/P2I\\/'));
});
