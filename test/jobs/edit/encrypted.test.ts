import { expect, test } from 'vitest';
import { replace } from '../../../src/find.js';
import { seededBytes } from '../../support/coders.js';

const b64 = (data) => Buffer.from(data).toString('base64');
const noise = (length, ...first) => b64([...first, ...seededBytes(length)]);
const sops = (length = 12) =>
  `ENC[AES256_GCM,data:${noise(length)},iv:${noise(32)},tag:${noise(16)},type:str]`;
const armour = (label, digits, headers = '') =>
  `-----BEGIN ${label}-----\n${headers}${digits.replace(/.{64}(?=.)/g, '$&\n')}\n-----END ${label}-----\n`;
const SEALED = `kind: SealedSecret\nspec:\n  encryptedData:\n    password: ${noise(560, 2, 0)}\n`;
const SOPS_SECRET = `kind: Secret\ndata:\n  a: ${sops()}\n  plain: aGk=\nsops:\n  mac: ${sops()}\n`;

test.each([
  ['sops edit', 'a', SOPS_SECRET],
  ['sops edit', 'a', SOPS_SECRET.replace('data:', 'stringData:')],
  ['sops edit', 'a', `{"kind":"Secret","data":{"a":"${sops()}"}}`],
  ['sops edit', '#1', `password: ${sops(60)}\n`],
  ['sops edit', '#2', `password: ${sops(6000)}\n`],
  ['sops edit', '#3', `password: ${sops(6000)}\n`],
  ['kubeseal', 'password', SEALED],
  ['kubeseal', 'password', `{{- if .Values.sealed }}\n${SEALED}{{- end }}\n`],
  ['kubeseal', 'a', `{"kind":"SealedSecret","spec":{"encryptedData":{"a":"${noise(560, 2, 0)}"}}}`],
  ['Jasypt', undefined, `db.password=ENC(${noise(32)})\n`],
  ['ejson', '#1', `{"a":"EJ[1:${noise(32)}:${noise(24)}:${noise(40)}]"}`],
  ['dotenvx', 'A', `A="encrypted:${noise(100)}"\n`],
  ['spring', undefined, `password: '{cipher}${noise(300)}'\n`],
  ['transit', undefined, `{"a":"vault:v1:${noise(47)}"}`],
  ['age', undefined, armour('AGE ENCRYPTED FILE', noise(200))],
  ['gpg', undefined, armour('PGP MESSAGE', noise(200, 0x85, 1), '\n')],
  ['openssl pkey', undefined, armour('ENCRYPTED PRIVATE KEY', noise(200))],
  [
    'openssl pkey',
    undefined,
    armour('RSA PRIVATE KEY', noise(200), 'Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n'),
  ],
  ['xmlsec1', undefined, `<a><xenc:CipherValue>${noise(64)}</xenc:CipherValue></a>`],
  ['openssl enc', 'A', `A=${noise(32, ...Buffer.from('Salted__'))}\n`],
  ['travis', undefined, `env:\n  - secure: ${noise(128)}\n`],
  ['the tool that made', undefined, `<a><password>{${noise(47, 1, 0, 0, 0)}}</password></a>`],
  ['the tool that made', undefined, `{"CiphertextBlob":"${noise(100)}"}`],
  ['the tool that made', undefined, `PASSWORD_ENCRYPTED=${noise(32)}\n`],
])('%s is named for %s in case %#, and force overrides', async (tool, key, input) => {
  await expect(replace(input, key, 'clear text')).rejects.toMatchObject({
    code: 'refused',
    message: expect.stringContaining('is encrypted'),
    hint: expect.stringContaining(tool),
  });
  expect(await replace(input, key, 'clear text', { force: true })).toMatch(/Y2xlYXIgdGV4d|clear text/);
});

test.each([
  ['password', `password: ${sops(60)}\n`],
  ['/password', `{"password":"${sops(60)}"}`],
  ['password', `password: ENC[PKCS7,${noise(300)}]\n`],
  ['PASSWORD', `PASSWORD=${sops()}\n`],
  ['password', `password: !vault |\n  $ANSIBLE_VAULT;1.1;AES256\n  ${'3561'.repeat(20)}\n`],
])('so is a field that is not one value: %s in %j', async (key, input) => {
  await expect(replace(input, key, 'clear text')).rejects.toThrow(/is encrypted/);
});

test.each([
  ['ENCRYPTION_KEY', `ENCRYPTION_KEY=${noise(32)}\n`, 'clear text'],
  ['a_unencrypted', `a_unencrypted: ${noise(32)}\n`, 'clear text'],
  ['ciphertext', `{"ciphertext":"${noise(32)}"}`, seededBytes(48)],
  ['b', `a: ${sops()}\nb: ${b64('some old words')}\n`, 'clear text'],
  ['B', `A=ENC(${noise(32)})\nB=${noise(32)}\n`, 'clear text'],
  ['a', `${SEALED}---\nkind: Secret\ndata:\n  a: aGk=\n`, 'clear text'],
  [
    'CERTIFICATE',
    armour('ENCRYPTED PRIVATE KEY', noise(48)) + armour('CERTIFICATE', noise(48)),
    'clear text',
  ],
])('%s is set where no ciphertext gives way to clear text', async (key, input, value) => {
  expect(await replace(input, key, value)).toContain(b64(value));
});

test('a string may take the place of one with the same mark', async () => {
  const secret = (digits) => `kind: Secret\nstringData:\n  a: '{cipher}${digits}'\n`;
  expect(await replace(secret('AQAB'), 'a', '{cipher}AQAC')).toBe(secret('AQAC'));
});

test("a clear value in a sops file is set, with a note on the file's MAC", async () => {
  const notes = [];
  expect(await replace(SOPS_SECRET, 'plain', 'new', { onNote: (note) => notes.push(note) })).toContain(
    'bmV3',
  );
  expect(notes).toEqual([{ code: 'caution', message: expect.stringContaining('MAC') }]);
});

test.each([
  ['sops', SOPS_SECRET],
  ['sops', `A=${sops()}\nsops_mac=${sops()}\n`],
  ['sops', `{\n\t"kind": "Secret",\n\t"data": {},\n\t"sops": {"mac": "${sops()}"}\n}`],
  ['dotenvx', `DOTENV_PUBLIC_KEY="03ab"\nA="encrypted:${noise(100)}"\n`],
  ['kubeseal', SEALED],
])('no key is added to a file that %s keeps', async (tool, input) => {
  await expect(replace(input, 'NEW', 'clear', { add: true })).rejects.toMatchObject({
    hint: expect.stringContaining(tool),
  });
});
