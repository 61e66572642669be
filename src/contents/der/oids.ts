import { hexOf } from '../../text/hex-string.js';
import { LONGEST_DECIMAL } from '../trees.js';
import { type Element, OID, writeDer } from './elements.js';

/** By their parent, the last numbers and names of common object identifiers. Attributes of names are abbreviated. */
const FAMILIES: Readonly<Record<string, string>> = {
  '0.9.2342.19200300.100.1': '1 UID 25 DC',
  '1.2.840.10040.4': '1 DSA 3 dsaWithSHA1',
  '1.2.840.10045.2': '1 ecPublicKey',
  '1.2.840.10045.3.1': '1 P-192 7 P-256',
  '1.2.840.10045.4': '1 ecdsaWithSHA1',
  '1.2.840.10045.4.3': '1 ecdsaWithSHA224 2 ecdsaWithSHA256 3 ecdsaWithSHA384 4 ecdsaWithSHA512',
  '1.2.840.113549.1.1':
    '1 rsaEncryption 4 md5WithRSAEncryption 5 sha1WithRSAEncryption 7 RSA-OAEP 8 mgf1 10 RSA-PSS ' +
    '11 sha256WithRSAEncryption 12 sha384WithRSAEncryption 13 sha512WithRSAEncryption 14 sha224WithRSAEncryption',
  '1.2.840.113549.1.3': '1 DH',
  '1.2.840.113549.1.5': '3 pbeWithMD5AndDES 10 pbeWithSHA1AndDES 12 PBKDF2 13 PBES2',
  '1.2.840.113549.1.7': '1 data 2 signedData 3 envelopedData 5 digestedData 6 encryptedData',
  '1.2.840.113549.1.9':
    '1 emailAddress 3 contentType 4 messageDigest 5 signingTime 7 challengePassword 14 extensionRequest ' +
    '15 smimeCapabilities 20 friendlyName 21 localKeyID',
  '1.2.840.113549.1.9.22': '1 x509Certificate',
  '1.2.840.113549.1.12.1': '3 pbeWithSHA1And3DES 6 pbeWithSHA1And40BitRC2',
  '1.2.840.113549.1.12.10.1': '1 keyBag 2 pkcs8ShroudedKeyBag 3 certBag',
  '1.2.840.113549.2': '5 md5 7 hmacWithSHA1 9 hmacWithSHA256 10 hmacWithSHA384 11 hmacWithSHA512',
  '1.2.840.113549.3': '7 des-ede3-cbc',
  '1.2.156.10197.1': '301 SM2',
  '1.3.6.1.4.1.311.20.2': '2 smartcardLogon 3 userPrincipalName',
  '1.3.6.1.4.1.311.60.2.1': '1 jurisdictionL 2 jurisdictionST 3 jurisdictionC',
  '1.3.6.1.4.1.11129.2.4': '2 signedCertificateTimestamps 3 precertificatePoison',
  '1.3.6.1.4.1.11591.4': '11 scrypt',
  '1.3.6.1.5.5.7.1': '1 authorityInfoAccess 3 qcStatements 24 tlsFeature',
  '1.3.6.1.5.5.7.2': '1 cps 2 userNotice',
  '1.3.6.1.5.5.7.3': '1 serverAuth 2 clientAuth 3 codeSigning 4 emailProtection 8 timeStamping 9 OCSPSigning',
  '1.3.6.1.5.5.7.48': '1 OCSP 2 caIssuers',
  '1.3.6.1.5.5.7.48.1': '1 basicOCSPResponse 2 OCSPNonce',
  '1.3.14.3.2': '26 sha1',
  '1.3.36.3.3.2.8.1.1': '7 brainpoolP256r1 11 brainpoolP384r1 13 brainpoolP512r1',
  '1.3.101': '110 X25519 111 X448 112 Ed25519 113 Ed448',
  '1.3.132.0': '10 secp256k1 33 P-224 34 P-384 35 P-521',
  '2.5.4':
    '3 CN 4 SN 5 serialNumber 6 C 7 L 8 ST 9 street 10 O 11 OU 12 title 13 description 15 businessCategory ' +
    '17 postalCode 42 GN 43 initials 46 dnQualifier 65 pseudonym 97 organizationIdentifier',
  '2.5.29':
    '14 subjectKeyIdentifier 15 keyUsage 17 subjectAltName 18 issuerAltName 19 basicConstraints 20 cRLNumber ' +
    '21 reasonCode 30 nameConstraints 31 cRLDistributionPoints 32 certificatePolicies 35 authorityKeyIdentifier ' +
    '37 extKeyUsage',
  '2.5.29.32': '0 anyPolicy',
  '2.16.840.1.101.3.4.1': '2 aes128-CBC 6 aes128-GCM 22 aes192-CBC 42 aes256-CBC 46 aes256-GCM',
  '2.16.840.1.101.3.4.2': '1 sha256 2 sha384 3 sha512 4 sha224',
  '2.16.840.1.101.3.4.3': '2 dsaWithSHA256 17 ML-DSA-44 18 ML-DSA-65 19 ML-DSA-87',
  '2.16.840.1.101.3.4.4': '1 ML-KEM-512 2 ML-KEM-768 3 ML-KEM-1024',
  '2.23.140.1.2': '1 domainValidated 2 organizationValidated',
};

export const OID_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries(FAMILIES).flatMap(([parent, members]) =>
    [...members.matchAll(/(\d+) (\S+)/g)].map(([, last, name]) => [`${parent}.${last}`, name] as const),
  ),
);

/** "2.5.4.3". One that is malformed or absurdly long is given in hex. */
export function dottedOid(content: Uint8Array): string {
  if (content.length > LONGEST_DECIMAL || (content.at(-1) ?? 0x80) >= 0x80) return `0x${hexOf(content)}`;
  const numbers: bigint[] = [];
  let number = 0n;
  for (const byte of content) {
    number = number * 128n + BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    numbers.push(number);
    number = 0n;
  }
  // The first two numbers share one.
  const top = numbers[0] < 80n ? numbers[0] / 40n : 2n;
  return [top, numbers[0] - 40n * top, ...numbers.slice(1)].join('.');
}

/** The name of an identifier, or else its numbers. Nothing for any other element. */
export function oidName(element: Element | undefined): string | undefined {
  if (element?.tag !== OID || element.isCut) return undefined;
  const dotted = dottedOid(element.content);
  return OID_NAMES.get(dotted) ?? dotted;
}

/** The DER of an identifier that has this name. */
export function writeOid(name: string): Uint8Array | undefined {
  const dotted = [...OID_NAMES].find((entry) => entry[1] === name)?.[0];
  if (!dotted) return undefined;
  const [top, second, ...rest] = dotted.split('.').map(Number);
  const digitsOf = (number: number, mark = 0): number[] => [
    ...(number >= 0x80 ? digitsOf(number >> 7, 0x80) : []),
    (number & 0x7f) | mark,
  ];
  return writeDer(OID, ...[40 * top + second, ...rest].map((number) => digitsOf(number)));
}
