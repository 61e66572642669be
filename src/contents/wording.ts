import { counted, formatCount } from '../core/limits.js';
import type { Details, Fault, KeyFacts } from './types.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const YEAR = 365.25 * DAY;

/** A unit serves from two of it upwards, so that rounding down never hides half of the time. */
const UNITS = [
  [YEAR, 'year'],
  [DAY, 'day'],
  [HOUR, 'hour'],
  [MINUTE, 'minute'],
] as const;

/** "in 12 days" or "3 hours ago". */
export function relativeTime(date: string, now: number): string {
  const distance = Date.parse(date) - now;
  const [length, unit] = UNITS.find(([length]) => Math.abs(distance) >= 2 * length) ?? [1000, 'second'];
  // A certificate that was made a moment ago for 12 days expires in 12 days, and not in 11.
  const slack = length >= DAY ? HOUR : 0;
  const span = counted(Math.floor((Math.abs(distance) + slack) / length), unit);
  return distance < 0 ? `${span} ago` : `in ${span}`;
}

const MONTHS = 'January February March April May June July August September October November December';

/** "5 March 2027, 09:30 UTC (in 12 days)". */
export function dateInWords(date: string, now: number): string {
  const [, year, month, day, time] = /^(.+)-(\d\d)-(\d\d)T(\d\d:\d\d)/.exec(date) ?? [];
  return `${Number(day)} ${MONTHS.split(' ')[Number(month) - 1]} ${year}, ${time} UTC (${relativeTime(date, now)})`;
}

/** "RSA 2048-bit", "EC P-256" or "Ed25519". */
export function keyInWords({ algorithm, bits, curve }: KeyFacts): string {
  const size = curve ?? (bits && `${bits}-bit`);
  return size && size !== algorithm ? `${algorithm} ${size}` : (algorithm ?? '');
}

export function faultInWords({ offset, message }: Fault): string {
  return `at byte ${offset}, ${message}`;
}

/** Controls, line separators, and the marks that reverse the direction of the text after them. */
const UNSAFE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Text from the content, on one line that cannot steer a terminal. The escapes are JSON's. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** In characters. A summary shares its line with a file's name and a key. */
const LONGEST_NAME = 64;

/** A name from the content, for a summary. */
export function shortName(name: string): string {
  const start = [...name.slice(0, 2 * LONGEST_NAME + 2)];
  return visible(start.length > LONGEST_NAME ? `${start.slice(0, LONGEST_NAME - 1).join('')}…` : name);
}

export function expiryInWords(expiresAt: string, now: number): string {
  return `${Date.parse(expiresAt) < now ? 'expired' : 'expires'} ${relativeTime(expiresAt, now)}`;
}

/** The first of several, followed by the rest. Its summary tells of one that expires sooner or is private. */
export function together(parts: readonly Details[], now: number): Details | undefined {
  const [first, ...following] = parts;
  if (following.length === 0) return first;
  const expiryOf = (part: Details): string => (part.kind === 'certificate' && part.expiresAt) || 'never';
  const soonest = following.map(expiryOf).sort()[0];
  const remarks = [
    `and ${formatCount(following.length)} more`,
    soonest < expiryOf(first) && `one ${expiryInWords(soonest, now)}`,
    following.some(isPrivateKey) && 'with a private key',
  ];
  return { ...first, summary: `${first.summary} (${remarks.filter(Boolean).join(', ')})`, following };
}

export function isPrivateKey(details: Details): boolean {
  return details.kind === 'key' && details.isPrivate;
}
