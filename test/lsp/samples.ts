import { generateKeyPairSync } from 'node:crypto';

export const b64 = (data) => Buffer.from(data).toString('base64');

export const secretOf = (values) =>
  `apiVersion: v1\nkind: Secret\ndata:\n${Object.entries(values)
    .map(([key, value]) => `  ${key}: ${value}\n`)
    .join('')}`;

export const pem = (data) =>
  `-----BEGIN CERTIFICATE-----\n${b64(data).replace(/.{1,64}/g, '$&\n')}-----END CERTIFICATE-----\n`;

function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.of(tag, ...size), body]);
}

/** A certificate for shop.test. Its signature is zeros, as nothing checks it. */
export function certificate(notAfter) {
  const name = der(0x30, der(0x31, der(0x30, der(6, [0x55, 4, 3]), der(12, 'shop.test'))));
  const algorithm = der(0x30, der(6, [0x2a, 0x86, 0x48, 0xce, 0x3d, 4, 3, 2]));
  const key = generateKeyPairSync('ec', { namedCurve: 'P-256' }).publicKey.export({
    type: 'spki',
    format: 'der',
  });
  const dates = der(0x30, der(0x18, '20190101000000Z'), der(0x18, notAfter));
  const signed = der(0x30, der(0xa0, der(2, [2])), der(2, [1]), algorithm, name, dates, name, key);
  return der(0x30, signed, algorithm, der(3, Buffer.alloc(72)));
}
