import { expiryInWords, relativeTime } from '../../contents/wording.js';
import type { JwtFacts } from '../../jobs/token/claims.js';

/** A row whose text is missing is left out. */
export type Row = readonly [label: string, text: string | false | undefined, isWarning?: boolean];

const isEarly = ({ notBefore = '' }: JwtFacts): boolean => Date.parse(notBefore) > Date.now();

export function isTroubled(facts: JwtFacts): boolean {
  return !!facts.isExpired || isEarly(facts) || !!facts.signatureFault;
}

/** "JWT signed with HS256, expired 3 days ago, not verified". */
export function tokenSummary(facts: JwtFacts): string {
  const { algorithm, expiresAt, notBefore = '', isVerified, signatureFault } = facts;
  return [
    algorithm === 'none' ? 'JWT that is not signed' : `JWT${algorithm ? ` signed with ${algorithm}` : ''}`,
    isEarly(facts)
      ? `not valid yet, starts ${relativeTime(notBefore, Date.now())}`
      : expiresAt && expiryInWords(expiresAt, Date.now()),
    signatureFault ? `signature ${signatureFault}` : isVerified ? 'verified' : 'not verified',
  ]
    .filter(Boolean)
    .join(', ');
}

export function tokenRows(facts: JwtFacts): Row[] {
  const { issuedAt, notBefore, expiresAt, isExpired, invalidDates = {}, unreadableClaims } = facts;
  const invalid = (value?: string): string | undefined =>
    value && `unknown: ${value} is not a number of seconds`;
  const undated = unreadableClaims ? `unknown: ${unreadableClaims}` : (invalid(invalidDates.exp) ?? 'never');
  const expiry = `${expiresAt ?? 'out of range'} (${isExpired ? 'expired' : 'not expired'})`;
  return [
    ['Signature', facts.signatureFault ?? (facts.isVerified && 'verified'), !!facts.signatureFault],
    ['Compressed', facts.compression],
    ['Issued', issuedAt ?? invalid(invalidDates.iat)],
    ['Not before', notBefore ?? invalid(invalidDates.nbf), isEarly(facts)],
    ['Expires', isExpired === undefined ? undated : expiry, isExpired],
  ];
}
