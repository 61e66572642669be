// X.509 certificates (RFC 5280) and requests for them (RFC 2986).

import { hexOf } from '../../text/hex-string.js';
import { fingerprintOf, publicKeyInSpki } from '../keys/public-key.js';
import type { CertificateDetails, Circumstances, Details, Fault } from '../types.js';
import { expiryInWords, relativeTime, shortName, together } from '../wording.js';
import {
  BOOLEAN,
  type Element,
  FIELD_0,
  INTEGER,
  intact,
  OCTET_STRING,
  OID,
  parseDer,
  SEQUENCE,
  SET,
} from './elements.js';
import { dottedOid, oidName } from './oids.js';
import { dateOf, GENERALIZED_TIME, looseText, stringOf, UTC_TIME } from './strings.js';

const EXTENSIONS = FIELD_0 + 3;

/** In the order of their bits. */
const KEY_USAGES =
  'digitalSignature nonRepudiation keyEncipherment dataEncipherment keyAgreement keyCertSign cRLSign encipherOnly decipherOnly';

type Attribute = readonly [type: string, value: string];

function attributesOf(name: Element | undefined): Attribute[] {
  return (intact(name)?.children ?? [])
    .flatMap((set) => set.children)
    .map(({ children: [type, value] }) => [
      oidName(type) ?? '?',
      value ? (stringOf(value) ?? `#${hexOf(value.whole)}`) : '',
    ]);
}

/** A comma in a value is escaped as in RFC 4514, so that it cannot pass for the start of another attribute. */
function nameInWords(name: Element | undefined): string | undefined {
  const attributes = attributesOf(name).map(([type, value]) => `${type}=${value.replace(/[\\,]/g, '\\$&')}`);
  return intact(name) && attributes.join(', ');
}

function addressOf(bytes: Uint8Array): string {
  if (bytes.length !== 16) return bytes.length === 4 ? bytes.join('.') : `#${hexOf(bytes)}`;
  // The URL parser knows the short form of an IPv6 address.
  return new URL(`http://[${hexOf(bytes).replace(/.{4}(?!$)/g, '$&:')}]`).hostname.slice(1, -1);
}

function alternativeName({ number, content, children }: Element): string {
  const textual = { 1: 'email', 2: 'DNS', 6: 'URI' }[number];
  if (textual) return `${textual}:${looseText(content)}`;
  if (number === 7) return `IP:${addressOf(content)}`;
  if (number === 4) return `directory:${nameInWords(children[0])}`;
  if (number === 8) return `OID:${dottedOid(content)}`;
  const value = children[1]?.children[0];
  return `${oidName(children[0]) ?? 'other'}:${(value && stringOf(value)) ?? `#${hexOf(content)}`}`;
}

type Extended = Pick<CertificateDetails, 'alternativeNames' | 'isCa' | 'usages' | 'fault'>;

/** With `isComplete`, an extension that is not there is known to be absent. */
function readExtensions(list: Element | undefined, isComplete: boolean): Extended {
  let fault: Fault | undefined;
  const extension = (name: string): Element | undefined => {
    const wrapper = list?.children.find(({ children }) => oidName(children[0]) === name)?.children.at(-1);
    const parsed = wrapper?.tag === OCTET_STRING ? wrapper.unwrap() : undefined;
    fault ??= parsed?.fault;
    return parsed?.elements[0];
  };
  const names = extension('subjectAltName')?.children.filter(intact).map(alternativeName);
  const constraints = intact(extension('basicConstraints'));
  const flag = constraints?.children[0];
  const bits = intact(extension('keyUsage'))?.content ?? [];
  const usages = [
    ...KEY_USAGES.split(' ').filter((_, bit) => bits[1 + (bit >> 3)] & (0x80 >> (bit & 7))),
    ...(extension('extKeyUsage')?.children.flatMap((purpose) => oidName(purpose) ?? []) ?? []),
  ];
  const isKnown = isComplete && !fault;
  return {
    alternativeNames: names ?? (isKnown ? [] : undefined),
    isCa: constraints || isKnown ? flag?.tag === BOOLEAN && flag.content[0] > 0 : undefined,
    usages: usages.length > 0 ? usages : undefined,
    fault,
  };
}

/** " for shop.test". */
function forWhom(subject: Element | undefined, { alternativeNames }: Extended): string {
  const attributes = attributesOf(subject);
  const last = (wanted: string): string | undefined => attributes.findLast(([type]) => type === wanted)?.[1];
  const name =
    last('CN') || alternativeNames?.[0]?.replace(/^\w+:/, '') || last('O') || attributes.at(-1)?.[1];
  return name ? ` for ${shortName(name)}` : '';
}

function describeRequest(request: Element, outerFault: Fault | undefined): Details | undefined {
  const [info, signature] = request.children;
  const [, subject, key, attributes] = info.children;
  const isRequest = info.startsWith(INTEGER, SEQUENCE) && info.children[0].content.join() === '0';
  if (
    !isRequest ||
    !subject.children.every(({ tag }) => tag === SET) ||
    !(key?.startsWith(SEQUENCE) ?? info.isCut)
  )
    return undefined;
  const asked = attributes?.children.find(({ children }) => oidName(children[0]) === 'extensionRequest');
  const extended = readExtensions(asked?.children[1]?.children[0], !info.isCut);
  const fault = outerFault ?? extended.fault;
  return {
    kind: 'certificate-request',
    summary: `${fault ? 'damaged ' : ''}certificate request${forWhom(subject, extended)}`,
    subject: nameInWords(subject),
    ...extended,
    key: publicKeyInSpki(key)?.facts,
    signatureAlgorithm: oidName(signature?.children[0]),
    fingerprint: intact(request) && fingerprintOf(request.whole),
    fault,
  };
}

function describeCertificate(
  certificate: Element,
  outerFault: Fault | undefined,
  now: number,
): Details | undefined {
  const [body] = certificate.children;
  if (!certificate.startsWith(SEQUENCE)) return undefined;
  const hasVersion = body.startsWith(FIELD_0, INTEGER);
  const [serial, signature, issuer, validity, subject, key, ...optional] = body.children.slice(
    Number(hasVersion),
  );
  const isDated = validity?.startsWith(UTC_TIME) || validity?.startsWith(GENERALIZED_TIME);
  const isCertificate =
    hasVersion && body.isCut ? true : serial?.tag === INTEGER && signature?.startsWith(OID) && isDated;
  if (!isCertificate) return describeRequest(certificate, outerFault);
  const extended = readExtensions(optional.find(({ tag }) => tag === EXTENSIONS)?.children[0], !body.isCut);
  const [notBefore, expiresAt] = validity?.children.map(dateOf) ?? [];
  const flaw = (offset: number, message: string): Fault => ({ offset, message });
  const fault =
    outerFault ??
    extended.fault ??
    (notBefore && expiresAt ? undefined : flaw(validity.start, 'a date cannot be read')) ??
    (key && certificate.children.length === 3
      ? undefined
      : flaw(body.end, 'the key or the signature is missing'));
  const isEarly = notBefore && Date.parse(notBefore) > now;
  const state = isEarly
    ? `not valid yet, starts ${relativeTime(notBefore, now)}`
    : expiresAt && expiryInWords(expiresAt, now);
  return {
    kind: 'certificate',
    summary: `${fault ? 'damaged ' : ''}certificate${forWhom(subject, extended)}${state ? `, ${state}` : ''}`,
    subject: nameInWords(subject),
    issuer: nameInWords(issuer),
    ...{ notBefore, expiresAt, isExpired: expiresAt ? Date.parse(expiresAt) < now : undefined },
    ...extended,
    key: publicKeyInSpki(key)?.facts,
    signatureAlgorithm: oidName(signature?.children[0]),
    serial:
      intact(serial) &&
      hexOf(serial.content)
        .replace(/^00(?=.)/, '')
        .toUpperCase(),
    fingerprint: intact(certificate) && fingerprintOf(certificate.whole),
    fault,
  };
}

/** The certificates of a `.p7b` file, which is signed data that nobody has signed. */
function bundledIn({ children: [type, content] }: Element): readonly Element[] | undefined {
  const fields = oidName(type) === 'signedData' ? content?.children[0]?.children : undefined;
  return fields?.at(-1)?.children.length === 0
    ? fields.find(({ tag }) => tag === FIELD_0)?.children
    : undefined;
}

export function describe(bytes: Uint8Array, { now }: Circumstances): Details | undefined {
  const { elements, fault } = parseDer(bytes);
  const parts: Details[] = [];
  let end = 0;
  for (const element of (elements[0] && bundledIn(elements[0])) ?? elements) {
    const part = describeCertificate(element, element.isCut ? fault : undefined, now);
    if (!part) break;
    parts.push(part);
    end = Math.max(element.end, elements[0].end);
  }
  const last = parts.at(-1);
  if (last && !last.fault && end < bytes.length)
    parts[parts.length - 1] = {
      ...last,
      fault: { offset: end, message: 'other data follows the certificate' },
    };
  return together(parts, now);
}
