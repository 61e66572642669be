import { createHash, X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { expect, test } from 'vitest';
import { describe, viewOf } from '../../src/contents/contents.js';
import { pairsAmong } from '../../src/contents/pairs.js';
import { rowsOf } from '../../src/contents/rows.js';
import { relativeTime } from '../../src/contents/wording.js';
import { workshop } from './tools.js';

const { run, read, write, certify } = workshop();
const NAMES =
  'subjectAltName=DNS:shop.test,DNS:*.shop.test,IP:10.0.0.1,IP:2001:db8::1,email:a@shop.test,URI:spiffe://shop';
const SHOP = certify(
  'shop.test',
  12,
  '-addext',
  NAMES,
  '-addext',
  'basicConstraints=CA:FALSE',
  '-addext',
  'extendedKeyUsage=serverAuth',
);
const DER = new X509Certificate(SHOP).raw;
const DAY = 86_400_000;

test("agrees with node:crypto on all of Node's root certificates", async () => {
  expect(rootCertificates.length).toBeGreaterThan(100);
  for (const pem of rootCertificates) {
    const theirs = new X509Certificate(pem);
    const { modulusLength, namedCurve } = theirs.publicKey.asymmetricKeyDetails;
    const spki = theirs.publicKey.export({ type: 'spki', format: 'der' });
    const ours = await describe(theirs.raw);
    expect(ours).toMatchObject({
      kind: 'certificate',
      subject: theirs.subject.replaceAll('\n', ', '),
      issuer: theirs.issuer.replaceAll('\n', ', '),
      notBefore: new Date(theirs.validFrom).toISOString().replace('.000', ''),
      expiresAt: new Date(theirs.validTo).toISOString().replace('.000', ''),
      isCa: theirs.ca,
      fingerprint: theirs.fingerprint256,
      key: {
        bits: modulusLength ?? Number(/\d{3}/.exec(namedCurve)),
        fingerprint: createHash('sha256').update(spki).digest('hex').toUpperCase().match(/../g).join(':'),
      },
      fault: undefined,
    });
    expect(BigInt(`0x${ours.serial}`)).toBe(BigInt(`0x${theirs.serialNumber}`));
    expect(await describe(Buffer.from(pem))).toEqual(ours);
  }
});

test('gives the names and the expiry', async () => {
  const details = await describe(DER);
  expect(details).toMatchObject({
    summary: 'certificate for shop.test, expires in 12 days',
    alternativeNames: [
      'DNS:shop.test',
      'DNS:*.shop.test',
      'IP:10.0.0.1',
      'IP:2001:db8::1',
      'email:a@shop.test',
      'URI:spiffe://shop',
    ],
    ...{ isCa: false, isExpired: false, usages: ['serverAuth'], key: { algorithm: 'EC', curve: 'P-256' } },
  });
  expect((await describe(DER, { now: Date.now() + 15 * DAY })).summary).toMatch(/, expired 3 days ago$/);
  expect((await describe(DER, { now: Date.now() - 5 * DAY })).summary).toMatch(
    /not valid yet, starts in 5 days$/,
  );
  expect((await viewOf(DER)).text).toMatch(
    /Expires +\d+ \w+ 20\d\d, \d\d:\d\d UTC \(in 12 days\).*checks no signature or chain of trust/s,
  );
});

test.each([
  [59_000, 'in 59 seconds'],
  [47.9 * 3_600_000, 'in 47 hours'],
  [2.9 * DAY, 'in 2 days'],
  [2.99 * DAY, 'in 3 days'],
  [-730 * DAY, '730 days ago'],
  [-731 * DAY, '2 years ago'],
])('%d ms is %s', (distance, words) => expect(relativeTime(new Date(distance).toISOString(), 0)).toBe(words));

test('reads a request', async () => {
  const request = run([
    'openssl',
    ...'req -new -key shop.test.key -subj /CN=new.test -addext subjectAltName=DNS:b.test'.split(' '),
  ]);
  expect(await describe(request)).toMatchObject({
    ...{
      kind: 'certificate-request',
      summary: 'certificate request for new.test',
      alternativeNames: ['DNS:b.test'],
    },
    key: (await describe(DER)).key,
  });
});

test('reads a chain as PEM, DER and PKCS #7, and tells of the first to expire', async () => {
  const issuer = certify('issuer', 3);
  const pem = Buffer.concat([SHOP, issuer]);
  const forms = [
    pem,
    Buffer.from(`# Shop\r\n${String(pem).replaceAll('\n', '\r\n')}`),
    Buffer.from(`\ufeff${pem}`, 'utf16le'),
    Buffer.concat([DER, new X509Certificate(issuer).raw]),
  ];
  write('chain', pem);
  forms.push(run('openssl crl2pkcs7 -nocrl -certfile chain -outform der'));
  for (const form of forms)
    expect(await describe(form)).toMatchObject({
      summary: 'certificate for shop.test, expires in 12 days (and 1 more, one expires in 3 days)',
      following: [{ subject: 'O=Shop, CN=issuer', isCa: true }],
    });
});

test('a script with a certificate in it is no certificate', async () =>
  expect(await describe(Buffer.from(`#!/bin/sh\ncat <<E\n${SHOP}E\n`))).toBeUndefined());

test('says whether a key belongs to the certificate beside it', async () => {
  const other = certify('other', 1);
  const locked = run('openssl pkey -in shop.test.key -aes128 -passout pass:x');
  const pairs = async (...files) => pairsAmong(await Promise.all(files.map((file) => describe(file))));
  expect(await pairs(other, SHOP, read('shop.test.key'))).toEqual([
    { key: 2, certificate: 1, place: 0, belongs: true },
  ]);
  expect(await pairs(Buffer.concat([other, SHOP, read('shop.test.key')]))).toEqual([
    { key: 0, certificate: 0, place: 1, belongs: true },
  ]);
  expect(await pairs(SHOP, read('other.key'))).toEqual([{ key: 1, certificate: 0, belongs: false }]);
  expect(await pairs(SHOP, locked)).toEqual([{ key: 1, certificate: 0, belongs: undefined }]);
  expect(await pairs(read('other.key'))).toEqual([]);
});

test('a name cannot steer a terminal or pass for two', async () => {
  const hostile = Buffer.from(
    DER.toString('latin1').replaceAll('shop.test', '\x1b[2J, \xe2\x80\xae'),
    'latin1',
  );
  const details = await describe(hostile);
  expect(details.subject).toBe('O=Shop, CN=\x1b[2J\\, \u202e');
  expect(rowsOf(details)[1][1]).toMatch(/^"\\u001b\[2J, \\u202e", /);
  const shown = [details.summary, (await viewOf(hostile)).text, (await viewOf(hostile, 'der')).text].join(
    '\n',
  );
  expect(shown).not.toMatch(/[^\n -~]/);
});

test('a certificate cut anywhere gives only true fields, and the place', async () => {
  const { summary, ...whole } = await describe(DER);
  for (let length = 16; length < DER.length; length++) {
    const {
      fault,
      summary,
      key,
      alternativeNames = [],
      ...fields
    } = JSON.parse(JSON.stringify(await describe(DER.subarray(0, length))));
    expect(summary).toMatch(/^damaged certificate/);
    expect(fault.offset).toBeGreaterThan(length - 5);
    expect(fault.offset).toBeLessThanOrEqual(length);
    expect(whole).toMatchObject({ ...fields, key: key ?? {} });
    expect(whole.alternativeNames).toEqual(expect.arrayContaining(alternativeNames));
  }
  expect(await describe(DER.subarray(0, -10))).toMatchObject({
    subject: whole.subject,
    expiresAt: whole.expiresAt,
  });
  expect((await describe(SHOP.subarray(0, 400))).fault.message).toMatch(/at decoded byte \d+/);
});

test('other DER is a tree with names', async () => {
  const der = Buffer.from(
    '302406092a864886f70d010701a0173015020180020201000c02c3a904030101ff0101ff0500',
    'hex',
  );
  expect(await describe(der)).toMatchObject({
    kind: 'der',
    summary: 'DER SEQUENCE with data',
    fault: undefined,
  });
  expect((await viewOf(der)).text).toBe(`SEQUENCE
  OBJECT IDENTIFIER 1.2.840.113549.1.7.1 data
  [0]
    SEQUENCE
      INTEGER -128
      INTEGER 256
      UTF8String "é"
      OCTET STRING
        BOOLEAN true
      BOOLEAN true
      NULL
`);
});

test('a registered ID and a name of another kind are among the names', async () => {
  const names = 'subjectAltName=RID:1.2.3.4,otherName:1.2.3.5;UTF8:ada,otherName:1.2.3.6;UNIV:bob';
  const details = await describe(new X509Certificate(certify('odd.test', 1, '-addext', names)).raw);
  expect(JSON.stringify(details)).toContain('["OID:1.2.3.4","1.2.3.5:ada","1.2.3.6:bob"]');
});
