import { createHmac, generateKeyPairSync, verify } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, shell } from '../support/command.js';
import { dropFile, PATIENCE, PLACES, usePage } from './page.js';

const visit = usePage();

const SECRET = 'a secret of thirty-two bytes or more';
const segment = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function tokenOf(claims, alg = 'HS256', fields = {}) {
  const signed = `${segment({ alg, typ: 'JWT', ...fields })}.${segment(claims)}`;
  return `${signed}.${createHmac('sha256', SECRET).update(signed).digest('base64url')}`;
}

async function signatureOn(user) {
  await user.settled();
  return user.page.textContent('#signature');
}

test('dates are given in words, and say whether the token has expired', async () => {
  const user = await visit('served', { timezoneId: 'Europe/Oslo' });
  const dates = async (claims) => {
    await user.type(tokenOf(claims));
    return user.itemsOf("The token's dates");
  };
  const inDays = (days) => Date.now() / 1000 + (days + 0.5) * 86400;
  await user.choose('Decode');
  expect(await dates({ iat: 1_000_000_000, exp: 1_000_003_600 })).toEqual([
    expect.stringMatching(/^Issued \d+ years ago 9 September 2001 at 03:46:40 CEST$/),
    expect.stringMatching(/^Expired \d+ years ago 9 September 2001 at 04:46:40 CEST$/),
  ]);
  expect(await dates({ nbf: inDays(2), exp: inDays(9) })).toEqual([
    expect.stringMatching(/^Not valid yet: starts in 2 days/),
    expect.stringMatching(/^Expires in 9 days/),
  ]);
  expect(await dates({})).toEqual(['Never expires']);
  expect(await dates({ exp: 'soon' })).toEqual([expect.stringContaining('"soon" is not a number')]);
});

test.each(PLACES)(
  'a secret verifies a token, and is neither stored nor put in the command, %s',
  async (place) => {
    const user = await visit(place);
    const folder = scratchFolder();
    const token = tokenOf({ exp: 1 });
    await user.choose('Decode');
    await user.open({ 'a.jwt': token });
    await user.field('HMAC secret').fill('another');
    expect(await signatureOn(user)).toContain('The signature is wrong');
    await user.field('HMAC secret').fill(SECRET);
    expect(await signatureOn(user)).toContain('The signature holds');
    expect(await user.page.evaluate(() => JSON.stringify(localStorage))).not.toContain('thirty');
    writeFileSync(join(folder, 'a.jwt'), token);
    writeFileSync(join(folder, 'secret.txt'), SECRET);
    expect(await user.command()).toBe('sextet decode --secret-file secret.txt --ignore-dates a.jwt');
    expect(shell(await user.command(), folder).bytes).toEqual((await user.download()).bytes);
    await user.type(tokenOf({}, 'none'));
    expect(await signatureOn(user)).toContain('The key is not PEM');
  },
);

test('claims are signed exactly, with a secret or a private key, and verified after Swap', async () => {
  const user = await visit();
  await user.select('Write as', 'Signed JWT');
  await user.type('{ "sub": "ada" }');
  expect(await user.settled()).toBe('empty');
  await user.field('HMAC secret').fill(SECRET);
  expect(await user.output()).toBe(tokenOf({ sub: 'ada' }));

  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  await user.select('Algorithm', 'ES256');
  await dropFile(
    user.field('Private key'),
    'key',
    Buffer.from(privateKey.export({ type: 'pkcs8', format: 'pem' })),
  );
  await expect.poll(() => user.field('Private key').inputValue(), PATIENCE).toContain('BEGIN');
  const [header, claims, signature] = (await user.output()).split('.');
  const key = { key: publicKey, dsaEncoding: 'ieee-p1363' };
  expect(verify('sha256', Buffer.from(`${header}.${claims}`), key, Buffer.from(signature, 'base64url'))).toBe(
    true,
  );
  expect(await user.command()).toBe('sextet encode --as jwt --alg ES256 --key key.pem');

  await user.press('Swap');
  await user.field('Key').fill(JSON.stringify(publicKey.export({ format: 'jwk' })));
  expect(await signatureOn(user)).toContain('The signature holds');
});

test('a dropped secret that is not text is refused, since its bytes would be changed', async () => {
  const user = await visit();
  await user.select('Write as', 'Signed JWT');
  await user.type('{ "sub": "ada" }');
  await dropFile(user.field('HMAC secret'), 'key', Buffer.alloc(32, 0xc8));
  await expect.poll(() => user.settled(), PATIENCE).toBe('error');
  expect(await user.page.textContent('#result')).toContain('The secret is not UTF-8 text');
});

const CLAIMS = { sub: 'ada', exp: 1_000_003_600, act: { iss: 'inner' } };

async function decoding(text) {
  const user = await visit();
  await user.choose('Decode');
  await user.type(text);
  await user.settled();
  return user;
}

test('Swap signs the same claims again, and keeps kid', async () => {
  const token = tokenOf(CLAIMS, 'HS256', { kid: 'one' });
  const user = await decoding(token);
  await user.field('HMAC secret').fill(SECRET);
  await user.press('Swap');
  await expect.poll(user.output, PATIENCE).toBe(token);
  expect(JSON.parse(await user.input())).toEqual(CLAIMS);
  expect(await user.command()).toBe(
    `sextet encode --as jwt --alg HS256 --header '{"kid":"one"}' --secret-file secret.txt`,
  );
  expect(await user.stored()).not.toContain('one');
  await user.choose('Decode');
  await user.type('aGk=');
  await user.press('Swap');
  await expect.poll(user.command, PATIENCE).toBe('sextet encode');
});

test('header and claims are edited, and the token follows once there is a key', async () => {
  const old = tokenOf(CLAIMS, 'HS256', { kid: 'one' });
  const user = await decoding(`Bearer ${old}\n`);
  await user.type((await user.output()).replace('ada', 'grace').replace('one', 'two'), '#output');
  await user.page.getByText('Not in the token: give a secret').waitFor();
  expect(await user.input()).toBe(`Bearer ${old}\n`);
  await user.field('HMAC secret').fill(SECRET);
  const signed = `Bearer ${tokenOf({ ...CLAIMS, sub: 'grace' }, 'HS256', { kid: 'two' })}\n`;
  await expect.poll(user.input, PATIENCE).toBe(signed);
  expect([await signatureOn(user), await user.copy('Copy the token')]).toEqual([
    expect.stringContaining('holds'),
    signed,
  ]);

  await user.choose(/^payload/);
  await user.settled();
  await user.type('{"sub": ', '#output');
  await user.page.getByText('The signature is not verified').waitFor();
  await user.page.keyboard.insertText('"ada"}');
  await expect
    .poll(user.input, PATIENCE)
    .toBe(`Bearer ${tokenOf({ sub: 'ada' }, 'HS256', { kid: 'two' })}\n`);
  expect(await user.itemsOf("The token's dates")).toEqual(['Never expires']);
});

test('an edited algorithm asks for its own kind of key', async () => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const user = await decoding(tokenOf(CLAIMS));
  await user.type((await user.output()).replace('HS256', 'ES256'), '#output');
  await user.field('Key').fill(publicKey.export({ type: 'spki', format: 'pem' }));
  await user.page.getByText(/Not in the token: .*can only verify/).waitFor();
  await user.field('Key').fill(privateKey.export({ type: 'pkcs8', format: 'pem' }));
  await user.page.getByText('The signature holds').waitFor();
  const [header, claims, signature] = (await user.input()).split('.');
  const key = { key: publicKey, dsaEncoding: 'ieee-p1363' };
  expect(verify('sha256', Buffer.from(`${header}.${claims}`), key, Buffer.from(signature, 'base64url'))).toBe(
    true,
  );
});

test('a token is changed inside a document, as the command shown would change it', async () => {
  const documentOf = (claims) => `{"access_token": "${tokenOf(claims)}", "expires_in": 60}`;
  const user = await decoding(documentOf(CLAIMS));
  await user.field('HMAC secret').fill(SECRET);
  await user.type((await user.output()).replace('ada', 'grace'), '#output');
  const edited = documentOf({ ...CLAIMS, sub: 'grace' });
  await expect.poll(user.input, PATIENCE).toBe(edited);

  const folder = scratchFolder();
  const value = await user.download();
  for (const [name, data] of [
    [value.name, value.bytes],
    ['secret.txt', SECRET],
    ['in', documentOf(CLAIMS)],
  ])
    writeFileSync(join(folder, name), data);
  expect(shell(`${await user.command()} < in`, folder).stdout).toBe(edited);
});

test("the token's own standard claims are explained, outside its text", async () => {
  const user = await decoding(tokenOf(CLAIMS));
  const glosses = () => user.page.locator('#output .gloss').allTextContents();
  const ofClaims = [
    'whom it is about',
    expect.stringMatching(/^when it expires: \d+ Sept? 2001/),
    'who acts for the subject',
  ];
  await expect.poll(glosses, PATIENCE).toEqual(['how it is signed', 'what kind of token it is', ...ofClaims]);
  await user.choose(/^payload/);
  await expect.poll(glosses, PATIENCE).toEqual(ofClaims);
  expect(JSON.parse(await user.copy('Copy as shown'))).toEqual(CLAIMS);
});
