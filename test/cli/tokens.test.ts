import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, sextet } from '../support/command.js';
import { hmacToken, SECRET } from '../support/tokens.js';

function run(line, input) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'k'), SECRET);
  return sextet(line.split(' '), input, { cwd });
}

const TOKEN = hmacToken({ sub: 'ada' });
const FORGED = hmacToken({ sub: 'ada' }, undefined, 'another secret');
const EXPIRED = hmacToken({ exp: 1e9 });

test('signing keeps the claims exact', () => {
  expect(run('encode --as jwt --secret-file k', '{ "id": 9007199254740995 }')).toMatchObject({
    stdout: hmacToken('{"id":9007199254740995}', { alg: 'HS256', typ: 'JWT' }),
    stderr: '',
  });
});

test.each([
  ['', 'TOKEN\n'],
  [' --strict', 'TOKEN'],
  ['', 'Authorization: Bearer TOKEN'],
  ['', '"TOKEN"'],
])('decode%s verifies %j', (flags, shape) => {
  const line = `decode --secret-file k${flags}`;
  expect(run(line, shape.replace('TOKEN', TOKEN))).toMatchObject({
    status: 0,
    stdout: '{"header":{"alg":"HS256"},"payload":{"sub":"ada"}}\n',
    stderr: expect.not.stringContaining('not verified'),
  });
  expect(run(line, shape.replace('TOKEN', FORGED))).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('signature is wrong'),
  });
});

test.each([
  ['decode --pick payload', FORGED, /signature is wrong/],
  ['inspect', FORGED, /signature is wrong/],
  ['decode', EXPIRED, /expired at 2001/],
  ['decode', 'aGVsbG8=', /not a token/],
  ['decode', 'hello, world!', /not a token/],
  ['decode', '', /not a token/],
  ['decode --from raw', TOKEN, /not a token/],
])('%s with a key writes nothing for %j', (line, input, stderr) => {
  expect(run(`${line} --secret-file k`, input)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(stderr),
  });
});

test('--ignore-dates checks only the signature, and inspect says what was checked', () => {
  expect(run('decode --secret-file k --ignore-dates --pick payload', EXPIRED)).toMatchObject({
    stdout: '{"exp":1000000000}',
    stderr: '',
  });
  expect(run('inspect --secret-file k --ignore-dates', EXPIRED).stdout).toMatch(
    /^Signature +verified\nExpires +2001.*\(expired\)\n\n/m,
  );
  expect(run('inspect', EXPIRED).stdout).not.toMatch(/^Signature/m);
});

test.each([
  ['decode --issuer me --audience b --alg HS256', 0, /^$/],
  ['decode --issuer me --issuer you --audience b --audience c --alg HS256 --alg HS512', 0, /^$/],
  ['decode --issuer you', 1, /issuer \(iss\) is "me", but it must be "you"/],
  ['inspect --audience c --ignore-dates', 1, /audience \(aud\) is \["a","b"\]/],
  ['decode --alg HS512', 1, /"HS256", not HS512/],
])('%s ends with %i', (line, status, stderr) => {
  expect(run(`${line} --secret-file k`, hmacToken({ iss: 'me', aud: ['a', 'b'] }))).toMatchObject({
    status,
    stdout: expect.stringMatching(status ? /^$/ : /"iss":"me"/),
    stderr: expect.stringMatching(stderr),
  });
});

test('--header adds fields, and cannot set alg', () => {
  const signWith = (header) => run(`encode --as jwt --secret-file k --header ${header}`, '{}');
  expect(signWith('{"kid":"k1"}').stdout).toBe(hmacToken({}, { alg: 'HS256', typ: 'JWT', kid: 'k1' }));
  expect(signWith('{"alg":"none"}')).toMatchObject({ status: 1, stdout: '' });
});

test('an exp that is a string is not "never"', () => {
  expect(run('inspect', hmacToken({ exp: '1000' })).stdout).toMatch(
    /^Expires +unknown: "1000" is not a number/m,
  );
  expect(run('inspect', TOKEN).stdout).toMatch(/^Expires +never/m);
});

test.each([
  ['encode --as jwt', /needs a key/],
  ['encode --secret-file k', /add --as jwt/],
  ['encode --as jwt --secret-file k -w 8', /no use for --wrap/],
  ['encode --as jwt --secret-file k --alg none', /no algorithm "none"/],
  ['decode --key k --secret-file k', /cannot go together/],
  ['decode --secret-file -', /both the key and the input/],
  ['decode --secret-file k --lines', /one token/],
  ['decode --secret-file k --alg HS257', /no algorithm "HS257"/],
  ['decode --issuer a', /--issuer needs a key/],
  ['inspect --audience a', /--audience needs a key/],
  ['decode --alg HS256', /--alg needs a key/],
])('%s is wrong usage', (line, stderr) => {
  expect(run(line, '{}')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(stderr) });
});

test('a key may have up to 1 MiB', () => {
  const signWith = (size) => sextet('encode --as jwt --secret-file - --text {}'.split(' '), '!'.repeat(size));
  expect(signWith(2 ** 20).status).toBe(0);
  expect(signWith(2 ** 20 + 1).stderr).toContain('too large for a key');
});
