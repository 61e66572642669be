import assert from 'node:assert/strict';
import { createPrivateKey, createPublicKey, X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { viewOf } from '../src/contents/contents.js';
import { KINDS } from '../src/contents/list.js';
import { partsOf, rowsOf } from '../src/contents/rows.js';
import { VIEW_NAMES } from '../src/contents/types.js';

import type { Random } from './random.js';

const TOKENS = [
  '\0',
  '0',
  '0\x02',
  '\x04',
  '\x0b',
  '\x1b',
  '<a>',
  '</a>',
  '<!--',
  '<![CDATA[',
  '"',
  '\n',
  '-----',
  '\u202e',
];

const hex = (digits: string): Buffer => Buffer.from(digits, 'hex');

function sampleOf(random: Random): Buffer {
  const pem = random.pick(rootCertificates);
  const spki = (): Buffer => new X509Certificate(pem).publicKey.export({ type: 'spki', format: 'der' });
  const pkcs8 = (): Buffer => Buffer.concat([hex('302e020100300506032b657004220420'), random.bytes(32)]);
  const sshKey = (): Buffer =>
    Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20'), random.bytes(32)]);
  const jwk = (): object =>
    (random.oneIn(2)
      ? createPublicKey({ key: spki(), type: 'spki', format: 'der' })
      : createPrivateKey({ key: pkcs8(), type: 'pkcs8', format: 'der' })
    ).export({ format: 'jwk' });
  return random.pick<() => Buffer>([
    () => Buffer.from(pem.replace(/-----.*/g, ''), 'base64'),
    () => Buffer.from(`${pem}\n${random.pick(rootCertificates)}`),
    spki,
    pkcs8,
    sshKey,
    () => Buffer.concat([hex('30310201010420'), random.bytes(32), hex('a00a06082a8648ce3d030107')]),
    () => Buffer.from(`ssh-ed25519 ${sshKey().toString('base64')} me@home\n`),
    () =>
      Buffer.concat([
        Buffer.from('openssh-key-v1\0\0\0\0\x04none\0\0\0\x04none\0\0\0\0\0\0\0\x01\0\0\0\x33'),
        sshKey(),
      ]),
    () => Buffer.from(JSON.stringify({ keys: [jwk()] })),
    () =>
      Buffer.from('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><a b="c"><d>&e;</d><!-- f --><g/></a>'),
    () => hex('bf63666d74646e6f6e6561619f01f93e00c249010000000000000000d8185f4101ffff20a10102ff'),
    () => hex('0896011209746561706f742d39391a0608011202686925010203042b08012c'),
    () => hex('89504e470d0a1a0a0000000d4948445200000010000000100806000000'),
    () =>
      Buffer.concat([
        Buffer.from(random.pick(['GIF89a', 'II*\0', 'RIFF0000WEBPVP8X', '\0\0\0\x10ftypavif'])),
        random.bytes(40),
      ]),
    () => Buffer.concat([hex(random.pick(['3080', '9f', 'c2', 'bf', '0a'])), random.bytes(40)]),
    () => random.bytes(random.length()),
  ])();
}

/** No reader fails, misplaces a fault, or lets a control character into what it says. XML loses only whitespace. */
export async function fuzzContents(random: Random): Promise<void> {
  const bytes = Buffer.from(random.mutate(sampleOf(random), TOKENS));
  // An edit that keeps the lengths reaches the code behind them.
  for (let edits = random.below(3); edits > 0; edits--) bytes[random.below(bytes.length)] = random.below(256);
  // Each kind is asked itself, because `describe` would hide its failure.
  const circumstances = { isWhole: !random.oneIn(10), now: Date.now() };
  const kinds = KINDS.filter(({ sniff }) => sniff(bytes));
  const described = await Promise.all(
    kinds.map(async ({ load }) => (await load()).describe(bytes, circumstances)),
  );
  for (const part of described.flatMap(partsOf)) {
    assert.doesNotMatch([part.summary, ...rowsOf(part).flat()].join(), /[\p{Cc}\u202e]/u);
    assert.ok((part.fault?.offset ?? 0) <= bytes.length);
  }
  for (const name of VIEW_NAMES) {
    const { text = '', fault } = (await viewOf(bytes, name)) ?? assert.fail('a named view is always given');
    assert.ok((fault?.offset ?? 0) <= bytes.length);
    const bare = (xml: string): string => xml.replace(/\s/g, '');
    if (name !== 'xml') assert.doesNotMatch(text, /[^\P{Cc}\n]|\u202e/u);
    else if (bytes.every((byte) => byte > 0 && byte < 0x80)) assert.equal(bare(text), bare(String(bytes)));
  }
}
