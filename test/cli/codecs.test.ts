import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect, unpack } from '../../src/envelope.js';
import { scratchFolder, sextet } from '../support/command.js';
import { folderWith } from '../support/folders.js';

const BCRYPT = './ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const DIGEST = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';

test.each([
  ['encode --codec hex -w 4 --crlf', 'hello', '6865\r\n6c6c\r\n6f\r\n', /^$/],
  ['--base16', 'jk', '6A6B', /^$/],
  ['--base64url', '?>', 'Pz4=', /^$/],
  ['encode --codec base64url', '??>?', 'Pz8-Pw', /^$/],
  ['encode --codec base32 --stats', 'a', 'ME======', /padding 6/],
  ['encode --codec base58', '\0\0a', '112g', /^$/],
  ['encode --codec base32 --no-pad --json', '[ 1 ]', 'LMYV2', /^$/],
  [`encode --digits ${BCRYPT} --no-pad`, 'hi', 'YEi', /^$/],
  ['encode --to-charset utf-16le', 'ls', 'bABzAA==', /^$/],
  [`decode --digits ${BCRYPT}`, 'YEi', 'hi', /^$/],
  ['decode --codec hex', '68:69\n', 'hi', /note: left out the colons/],
  ['decode --codec base45', '%69 VD92EX0\n', 'Hello!!', /^$/],
  ['decode --codec hex --pretty', '5b315d', '[\n  1\n]\n', /^$/],
  ['decode --codec hex --deep --lines', '595752746157343d\n\n68\n', 'admin\n\nh\n', /line 1: peeled base64/],
  ['decode -i', 'aG\nVs*bé G8=\n', 'hello', /note: skipped 2 characters of garbage, the first at 2:3/],
  ['decode -i', 'aGk=-aGk=', 'hihi', /skipped 1 character of garbage, at 1:5/],
  ['decode -i --url', 'Pz8-/Pw', '??>?', /at 1:5/],
  ['decode -i --codec base32', 'N!BUQ', 'hi', /at 1:2/],
  [
    'decode -i --lines',
    'aGk=\naG*k=\n#aGk=',
    'hi\nhi\nhi\n',
    /^[^\n]*2 characters of garbage, the first at 2:3\n$/,
  ],
  ['decode -i', 'aGk=\n', 'hi', /^$/],
])('%s on %j', (line, input, stdout, stderr) =>
  expect(sextet(line.split(' '), input)).toMatchObject({
    status: 0,
    stdout,
    stderr: expect.stringMatching(stderr),
  }),
);

test.each([
  ['decode --codec hex', 'ab\nabc', 1, /:2:3: one hex digit is left over/],
  ['decode --codec hex --strict', 'aB', 1, /:1:2: "B" is not strict hex/],
  ['encode --codec z85', 'abcde', 1, /groups of four bytes/],
  ['encode --to-charset windows-1252', 'a€ő', 1, /:1:3: windows-1252 has no "ő"/],
  ['decode', 'NBSWY3DPEB2GQZLSMUQQ====', 1, /hint: .*--codec base32/],
  ['decode -i', '*** ***', 1, /all garbage/],
  ['encode --codec gzip', '', 2, /no codec "gzip".*base58/s],
  ['encode --codec hex --url', '', 2, /--url is for Base64/],
  ['encode --codec hex --as pem --name A', '', 2, /only Base64/],
  ['encode --digits abc', '', 2, /64 digits, not 3/],
  ['decode --codec hex --from json', '', 2, /no envelope/],
  ['decode -i --strict', '', 2, /together/],
])('%s refuses %j', (line, input, status, stderr) =>
  expect(sextet(line.split(' '), input)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(stderr),
  }),
);

test.each(['decode', 'decode --strict', 'decode --lines', 'inspect'])(
  '%s says that a digest looks like hex',
  (line) => {
    const { status, stdout, stderr } = sextet(line.split(' '), `${DIGEST}\n`);
    expect([status, (stdout + stderr).match(/looks like hex, which --codec hex reads/g)?.length]).toEqual([
      0, 1,
    ]);
  },
);

test('naming the codec settles it, and the choice of an error leads on', async () => {
  expect((await unpack(DIGEST, { codec: 'base64' })).notes).toEqual([]);
  expect((await inspect(Buffer.from(`\ufeff${DIGEST}`, 'utf16le'))).notes[0].message).toContain(
    '--codec hex',
  );
  const { choices } = await unpack('NBUQ====').catch((error) => error);
  expect((await unpack('NBUQ====', choices[0].options)).items[0].bytes).toEqual(Uint8Array.of(104, 105));
});

test("--out-dir adds the codec's extension, and takes it off", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.md'), '# A');
  sextet('encode --codec base32 a.md --out-dir there'.split(' '), '', { cwd });
  expect(readdirSync(join(cwd, 'there'))).toEqual(['a.md.b32']);
  sextet('decode --codec base32 there/a.md.b32 --out-dir back'.split(' '), '', { cwd });
  expect(readFileSync(join(cwd, 'back/a.md'), 'utf8')).toBe('# A');
});

test.each([
  ['obfuscate a.json', 'a.json.obfuscated'],
  ['deobfuscate b.json.obfuscated', 'b.json'],
  ['deobfuscate c', 'c.json'],
  ['encode a.json --as jwt --secret-file secret', 'a.json.jwt'],
])('%s --out-dir writes %s', (line, name) => {
  const cwd = folderWith({ 'a.json': '{}', 'b.json.obfuscated': 'e30=', c: 'e30=', secret: 'k'.repeat(32) });
  expect(sextet([...line.split(' '), '--out-dir', 'out'], '', { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(readdirSync(join(cwd, 'out'))).toEqual([name]);
});
