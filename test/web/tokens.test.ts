import { createHmac, generateKeyPairSync, verify } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, shell } from '../support/command.js';
import { dropFile, PATIENCE, PLACES, usePage } from './page.js';

const visit = usePage();

const SECRET = 'a secret of thirty-two bytes or more';
const segment = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function tokenOf(claims, alg = 'HS256') {
  const signed = `${segment({ alg, typ: 'JWT' })}.${segment(claims)}`;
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
  await user.field('Public key').fill(JSON.stringify(publicKey.export({ format: 'jwk' })));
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
