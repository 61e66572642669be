import type { Details } from './types.js';
import { dateInWords, faultInWords, keyInWords, visible } from './wording.js';

export type Row = readonly [label: string, text: string, isWarning?: boolean];
type MaybeRow = readonly [label: string, text: string | false | undefined, isWarning?: boolean];

/** To be said wherever a certificate is described in full. */
export const TRUST_CAUTION = 'Sextet checks no signature or chain of trust.';

/** Quotes keep one name from passing for two. */
function listedName(name: string): string {
  const bare = name.replace(/^DNS:/, '');
  return /[\s,"]/.test(bare) ? JSON.stringify(bare) : bare;
}

/** A hash is shown without its colons, so that it fits a line of 80 columns. */
function fieldsOf(details: Details, now: number): MaybeRow[] {
  if (details.kind === 'key') {
    const { format, isPrivate, isEncrypted, fingerprint, sshFingerprint } = details;
    return [
      ['Algorithm', keyInWords(details)],
      ['Format', format + (isEncrypted ? ', encrypted' : isPrivate ? ', not encrypted' : '')],
      [format === 'JWK' ? 'Key ID' : 'Comment', details.id],
      format === 'OpenSSH' ? ['Fingerprint', fingerprint] : ['SHA-256', fingerprint?.replaceAll(':', '')],
      ['In SSH', sshFingerprint !== fingerprint && sshFingerprint],
      ['Thumbprint', details.thumbprint],
    ];
  }
  if (details.kind !== 'certificate' && details.kind !== 'certificate-request') return [];
  const { subject, alternativeNames, key, isCa } = details;
  const { issuer, notBefore, expiresAt, isExpired, serial } = {
    ...(details.kind === 'certificate' && details),
  };
  return [
    ['Subject', subject],
    ['Names', alternativeNames?.map(listedName).join(', ')],
    ['Issuer', issuer && issuer === subject ? 'the same as the subject' : issuer],
    ['Valid from', notBefore && dateInWords(notBefore, now), Date.parse(notBefore ?? '') > now],
    [isExpired ? 'Expired' : 'Expires', expiresAt && dateInWords(expiresAt, now), isExpired],
    ['Key', key && keyInWords(key)],
    ['CA', isCa !== undefined && (isCa ? 'yes' : 'no')],
    ['Usage', details.usages?.join(', ')],
    ['Signed with', details.signatureAlgorithm],
    ['Serial', serial],
    ['SHA-256', details.fingerprint?.replaceAll(':', '')],
  ];
}

/** The fields in words, to go under the summary. Those of `following` are not among them. */
export function rowsOf(details: Details, now = Date.now()): Row[] {
  const rows: MaybeRow[] = [
    ['Damaged', details.fault && faultInWords(details.fault), true],
    ...fieldsOf(details, now),
  ];
  return rows.flatMap(([label, text, isWarning]) =>
    text ? [[label, visible(text), !!isWarning] as const] : [],
  );
}

/** The content and all that follows it, in order. */
export function partsOf(details: Details | undefined): Details[] {
  return details ? [details, ...(details.following ?? [])] : [];
}
