import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sextet } from '../support/command.js';
import { folderWith } from '../support/folders.js';
import { hmacToken, SECRET } from '../support/tokens.js';

const FILES = {
  a: 'aGk=',
  'folder/a': 'aGk=',
  'folder/a.b64/inner': '',
  'claims.json': '{"a":1}',
  secret: SECRET,
  token: hmacToken({ sub: 'ada' }),
  'odd.pem': '-----BEGIN X-----\naGk=\n-----END X-----\n',
  'number.json': '{"kind":"Secret","data":{"a":1}}',
  'list.yaml': 'kind: Secret\ndata:\n  a: [1]\n',
  'text.yaml': 'kind: Secret\nstringData:\n  a: x\n',
  'not-utf8': Buffer.from('a\xffb', 'latin1'),
  'long.txt': 'a'.repeat(65_537),
};

test.each([
  ['encode - -', 2, 'standard input can be read only once'],
  ['encode a --output=', 2, '--output needs a path'],
  ['reveal a --output=', 2, '--output needs a path'],
  ['find a --out-dir=', 2, '--out-dir needs a path'],
  ['decod a', 2, 'did you mean decode?'],
  ['ui a', 2, 'ui takes no file'],
  ['inspect a token', 2, 'inspect takes one file'],
  ['reveal a token', 2, 'reveal takes one file'],
  ['edit a token', 2, 'edit takes one file'],
  ['edit folder', 1, 'cannot edit folder: it is not a regular file'],
  ['set /dev/null --value a --in-place', 2, '--in-place needs a regular file'],
  ['encode a -o folder', 1, 'cannot write folder: it is a directory'],
  ['encode a --out-dir folder --force', 1, 'cannot write folder/a.b64: it is a directory'],
  ['encode a --codec hex --digits abc', 2, '--digits is an alphabet of its own'],
  ['encode a --lines --as pem --name A', 2, '--lines writes one plain value a line'],
  ['obfuscate a --lines --steps gzip', 2, '--lines needs steps that end in text'],
  ['encode a folder/a --as k8s-secret --name n', 2, 'two inputs would both be the key "a"'],
  ['encode long.txt --codec base58', 1, "over Base58's limit of 64 KiB"],
  ['encode not-utf8 --to-charset windows-1252', 1, 'not-utf8:1:2: the bytes are not UTF-8'],
  ['encode a --to-charset iso-2022-jp --max-size 3', 1, 'over the limit of 3 bytes'],
  ['encode claims.json --as jwt --secret-file secret --max-size 6', 1, 'claims is over the limit of 6 bytes'],
  ['decode --codec hex --text 41\\', 1, '1:3: a backslash needs "x" after it'],
  ['decode --codec hex --text 41\\42', 1, '1:3: a backslash needs "x" after it'],
  ['decode token --from jwt --max-size 10', 1, 'over the limit of 10 bytes'],
  ['decode token --key claims.json', 1, 'the key is JSON, but no JWK'],
  ['decode token --key odd.pem', 1, 'the key is a PEM block of the kind X'],
  ['decode number.json', 1, '1:30: the value of the key "a" is not a string'],
  ['decode list.yaml', 1, '3:3: the value of the key "a" is not a string'],
  ['set text.yaml --pick a --value-file not-utf8', 1, 'stringData holds only text'],
  ['set a --value a --secret-file secret', 1, 'a key was given to sign with'],
])('sextet %s is refused, and writes nothing', (line, status, reason) => {
  const cwd = folderWith(FILES);
  const before = readdirSync(cwd, { recursive: true });
  expect(sextet(line.split(' '), '', { cwd })).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
});
