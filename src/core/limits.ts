import { SextetError } from './errors.js';
import { checkOption } from './options.js';

export const KIB = 1024;
export const MIB = 1024 * KIB;

/** The most that is held whole or decompressed, unless `maxSize` raises it. */
export const DEFAULT_MAX_SIZE = 256 * MIB;

/** A stream is judged on this much of its start. */
export const HEAD_SIZE = MIB;

/** `1536` gives "1.5 KiB". */
export function formatSize(bytes: number): string {
  if (bytes < KIB) return bytes === 1 ? '1 byte' : `${bytes} bytes`;
  const power = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  return `${Number((bytes / KIB ** power).toFixed(1))} ${'KMGT'[power - 1]}iB`;
}

/** `1234567` gives "1,234,567". `toLocaleString` would load ICU data, which slows the command's start. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `counted(1200, 'byte')` gives "1,200 bytes". */
export function counted(count: number, unit: string): string {
  return `${formatCount(count)} ${unit}${count === 1 ? '' : 's'}`;
}

/** `1536` gives "1,536 bytes (1.5 KiB)". */
export function exactSize(bytes: number): string {
  return counted(bytes, 'byte') + (bytes < KIB ? '' : ` (${formatSize(bytes)})`);
}

/** The refusal for a limit that `maxSize` raises. `what` is the sentence's subject: "relaxed JSON". */
export function overMaxSize(what: string, maxSize: number): SextetError {
  return new SextetError('too-large', `${what} is over the limit of ${formatSize(maxSize)}`, {
    hint: '--max-size raises the limit',
  });
}

export function checkMaxSize(maxSize: unknown): void {
  checkOption(
    maxSize === undefined || (typeof maxSize === 'number' && maxSize >= 0),
    'maxSize',
    'a number of bytes',
  );
}
