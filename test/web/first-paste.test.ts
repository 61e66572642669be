import { createHash, generateKeyPairSync, X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { seededBuffer } from '../support/coders.js';
import { png } from '../support/sample-files.js';
import { base64, PATIENCE, secretOf, textIn, usePage } from './page.js';

const visit = usePage();

const TEXT = '{"name":"Ada Example","role":"première violoniste","since":1843}';
const DIGITS = base64(TEXT);
const SAML =
  '<samlp:AuthnRequest xmlns:samlp="urn:x" ID="a1"><Issuer>shop.test</Issuer></samlp:AuthnRequest>';
const MAIL = `From: a@shop.test\nMIME-Version: 1.0\nContent-Type: text/plain\nContent-Transfer-Encoding: base64\n\n${DIGITS}\n`;
const NOTEBOOK = JSON.stringify({
  cells: [{ outputs: [{ data: { 'image/png': base64(png()) } }] }],
  nbformat: 4,
});

const glanceOf = async (user) =>
  (await user.itemsOf('What it decodes to')).map((it) => it.replace(/\s+/g, ' '));

async function decoding(text) {
  const user = await visit();
  await user.choose('Decode');
  await user.type(text);
  return user;
}

test.each([
  ['Base64', DIGITS, [TEXT]],
  ['a short value', 'aGk=', ['hi']],
  ['a cut value', DIGITS.slice(0, 41), [TEXT.slice(0, 30)]],
  [
    'a key',
    base64(Buffer.from('0f0f0f9c4be1a07d5538c2f6e08b1d74a3c95e02b7fd68114ac0e39d5287bb41', 'hex')),
    ['binary data, 32 bytes'],
  ],
  ['a data URI', 'data:,hello', ['hello']],
  [
    'a token',
    'eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ.c2ln',
    ['header {"alg":"HS256"}', 'payload {"a":1}', 'signature sig'],
  ],
  ['a Secret', secretOf({ user: 'YWRh', word: base64('hunter2') }), ['user ada', 'word hunter2']],
  ['a PEM block', rootCertificates[0], [expect.stringMatching(/certificate/)]],
  ['a mail', MAIL, [TEXT]],
  ['a notebook', NOTEBOOK, [expect.stringMatching(/^PNG image/)]],
])('the opening screen says what %s decodes to, and still encodes it', async (_, text, glance) => {
  const user = await visit();
  await user.type(text);
  expect([await glanceOf(user), await user.output()]).toEqual([glance, base64(text)]);
  expect(await user.mainActions()).toEqual(['Decode it']);
});

test('words, numbers and digests are only encoded', async () => {
  const user = await visit();
  for (const text of [
    'test',
    'password',
    'Hello world',
    'x=',
    '12345678',
    'd41d8cd98f00b204e9800998ecf8427e',
  ]) {
    await user.type(text);
    expect([text, await glanceOf(user), await user.mainActions()]).toEqual([text, [], ['Copy']]);
  }
});

test('one click or key decodes it, through its layers, and from an error too', async () => {
  const user = await visit();
  await user.type(base64(gzipSync('a packed text')));
  await user.page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(user.output, PATIENCE).toBe('a packed text');
  await user.choose('Encode');
  await user.select('Read as', 'JSON');
  await user.type(`{"key": "${DIGITS}"}`);
  await expect.poll(() => glanceOf(user), PATIENCE).toEqual([TEXT]);
  expect(await user.mainActions()).toEqual(['Copy']);
  await user.type(base64('some plain words'));
  expect(await user.settled()).toBe('error');
  await user.press('Decode it');
  await expect.poll(user.output, PATIENCE).toBe('some plain words');
});

test('the start of a file that is too large to search is glanced at', async () => {
  const user = await visit();
  await user.open({ 'a.txt': base64('many words '.repeat(200_000)) });
  expect(await glanceOf(user)).toEqual([expect.stringMatching(/^many words .*…$/)]);
});

test('no result waits for the search of its input, but the key that decodes does', async () => {
  const before = () => {
    const { postMessage } = Worker.prototype;
    const gate = new Promise((open) => Object.assign(window, { openGate: open }));
    Worker.prototype.postMessage = async function (job) {
      if (job.isGlance) await gate;
      postMessage.call(this, job);
    };
  };
  const user = await visit('served', { before });
  for (const text of [DIGITS, base64(gzipSync('a packed text'))]) {
    await user.type(text);
    expect(await user.copy()).toBe(base64(text));
  }
  await user.page.keyboard.press('ControlOrMeta+Enter');
  await user.page.evaluate(() => window.openGate());
  await expect.poll(user.output, PATIENCE).toBe('a packed text');
});

test('#decode opens that mode, and is not stored', async () => {
  const user = await visit();
  const address = user.page.url();
  await user.page.goto('about:blank');
  await user.page.goto(`${address}#decode`);
  expect([await user.command(), await user.stored()]).toEqual(['sextet decode', null]);
  await user.page.goto(`${address}#obfuscate`);
  await expect.poll(user.command, PATIENCE).toBe('sextet obfuscate');
});

test('what can be read of a cut value is shown as partial, and cannot be taken', async () => {
  const user = await decoding('');
  const cut = DIGITS.slice(0, 41);
  for (const text of [
    cut,
    `${cut.slice(0, 40)}...`,
    `${cut.slice(0, 40)}…${DIGITS.slice(70)}`,
    `{"first": "${base64('a value that is whole')}", "second": "${cut}`,
    `<img src="data:text/plain;base64,${cut}`,
    `-----BEGIN MESSAGE-----\n${cut}`,
    `\ufeff# é 🎻\r\nBODY=${cut}`,
    secretOf({ whole: 'YWRh', cut }),
  ]) {
    await user.type(text);
    expect([text, await user.settled()]).toEqual([text, 'error']);
    expect([text, await user.page.locator('#fragment').evaluate(textIn)]).toEqual([text, TEXT.slice(0, 30)]);
    expect(await user.page.textContent('#result')).toContain('Partial: this is only the first 30 bytes');
    for (const name of ['Copy', 'Download', 'Swap']) expect(await user.button(name).isDisabled()).toBe(true);
  }
  for (const text of ['Hello, world!', 'QU*D']) {
    await user.type(text);
    expect([await user.settled(), await user.page.locator('#fragment').count()]).toEqual(['error', 0]);
  }
});

test('a cut layer gives its start, and a cut file has no button to save it', async () => {
  const text = `The start. ${seededBuffer(2000).toString('hex')}`;
  const user = await decoding(base64(gzipSync(text).subarray(0, 900)));
  await user.press('Peel gzip');
  expect(await user.settled()).toBe('error');
  const start = await user.page.locator('#fragment').evaluate(textIn);
  expect([start.length > 1000, start]).toEqual([true, text.slice(0, start.length)]);
  await user.type(base64(png()).slice(0, 61));
  expect(await user.settled()).toBe('error');
  expect(await user.page.textContent('#result')).toContain('Partial');
  expect(await user.page.getByRole('button', { name: /^Save/ }).count()).toBe(0);
});

test.each([
  ['Latin-1', Buffer.from('Grüße aus Köln', 'latin1'), 'Grüße aus Köln', 'windows-1252'],
  ['a cut character', Buffer.from('Grüße 🎻').subarray(0, -2), 'Grüße \ufffd', 'UTF-8'],
])('text with %s is shown, and its charset named as a guess', async (_, bytes, text, charset) => {
  const user = await decoding(base64(bytes));
  expect(await user.output()).toBe(text);
  expect(await user.page.textContent('#result')).toMatch(new RegExp(`Read as ${charset}.*which is a guess`));
  expect((await user.download()).bytes).toEqual(bytes);
});

test('a charset that the document names is taken before any guess', async () => {
  const user = await decoding(
    `data:text/plain;charset=windows-1251;base64,${base64(Buffer.from('cff0e8e2e5f22c20ece8f0', 'hex'))}`,
  );
  expect([await user.output(), (await user.trail()).at(-1)]).toEqual(['Привет, мир', 'windows-1251 text']);
  expect(await user.page.textContent('#result')).not.toContain('guess');
});

test('a certificate is a card', async () => {
  const certificate = new X509Certificate(rootCertificates[0]);
  const user = await decoding(rootCertificates[0]);
  await user.settled();
  const card = await user.page.getByRole('region', { name: 'Details' }).innerText();
  expect(card).toContain(certificate.fingerprint256.replaceAll(':', ''));
  expect(card).toContain(certificate.subject.split('\n').at(-1));
  expect(await user.page.textContent('#result')).toContain('chain of trust');
  expect((await user.download()).bytes).toEqual(certificate.raw);
});

test('a TLS Secret says whether its key belongs to its certificate, and lists no private material', async () => {
  const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  const user = await decoding(secretOf({ 'tls.crt': base64(rootCertificates[0]), 'tls.key': base64(key) }));
  expect((await user.itemsOf('Values')).slice(1, 3)).toEqual([
    expect.stringMatching(/^tls.crt\s+.*certificate/),
    expect.stringMatching(/^tls.key\s+.*Ed25519/),
  ]);
  expect(await user.page.textContent('.items')).toContain(
    '"tls.key" does not belong to the certificate "tls.crt"',
  );
  await user.choose(/^tls.key/);
  expect(await user.copy()).toBe(key);
});

test('a JWK is named, and a private key inside other text is not glanced at', async () => {
  const { privateKey } = generateKeyPairSync('ed25519');
  const user = await visit();
  await user.type(base64(JSON.stringify({ key: privateKey.export({ type: 'pkcs8', format: 'pem' }) })));
  expect(await glanceOf(user)).toEqual(['{"key":"-----BEGIN PRIVATE KEY-----…']);
  await user.type(JSON.stringify(privateKey.export({ format: 'jwk' })));
  await user.settled();
  expect(await user.page.textContent('.glance p')).toMatch(/^Ed25519 private key/);
  await user.press('Decode it');
  await user.page.getByText('This input is a JWK: Ed25519 private key').waitFor();
});

test('a close call on the bounds of a value is said', async () => {
  const digits = base64(createHash('shake256', { outputLength: 126 }).update('bounds').digest());
  const user = await decoding(`The keys:\n${digits.slice(0, 108)}\n${digits.slice(108)}\n`);
  expect(await user.notes()).toContainEqual(expect.stringContaining('close call'));
});

test('a SAML request is laid out after one click', async () => {
  const user = await visit();
  await user.type(`https://idp.test/sso?SAMLRequest=${encodeURIComponent(base64(deflateRawSync(SAML)))}`);
  await user.press('Decode it');
  await expect.poll(user.output, PATIENCE).toMatch(/ID="a1">\n {2}<Issuer>shop.test<\/Issuer>\n<\//);
  expect(String((await user.download()).bytes)).toBe(SAML);
});

test('CBOR and protobuf are trees that fold, and either can be forced', async () => {
  const cbor = Buffer.concat([
    Buffer.from('\xa3\x63fmt\x64none\x67attStmt\xa0\x68authData\x58\x40', 'latin1'),
    Buffer.alloc(64, 0x9c),
  ]);
  const user = await decoding(base64(cbor));
  expect(await user.output()).toMatch(/^\{\n {2}"fmt": "none",/);
  await user.page.locator('#result .cm-foldGutter').getByText('▾').last().click();
  await expect.poll(() => user.page.innerText('#output'), PATIENCE).not.toContain('fmt');
  await user.page
    .locator('#output')
    .press(process.platform === 'darwin' ? 'Meta+Alt+]' : 'Control+Shift+BracketRight');
  await expect.poll(() => user.page.innerText('#output'), PATIENCE).toContain('fmt');

  await user.type(base64(Buffer.from('0896011a020801', 'hex')));
  await user.select('Read inside as', 'Protobuf');
  await expect.poll(user.output, PATIENCE).toMatch(/^1: 150\n3 \{\n {2}1: 1\n\}/);
  await user.select('Read inside as', 'DER');
  await user.page.getByText('Not all could be read').waitFor();
});
