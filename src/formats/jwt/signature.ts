import type { Note } from '../../core/notes.js';
import { headerOf } from './header.js';

export type SignatureFault = 'missing' | 'cut short';

/** An RSA signature is as long as its key, and keys are made in steps of 512 bits. */
const RSA_STEP = 64;

/** The size of a signature in bytes, where the algorithm fixes it (RFC 7518 §3, RFC 8032 §5.1.6). */
function signatureSizeOf(alg: string): number | undefined {
  if (/^HS(?:256|384|512)$/.test(alg)) return Number(alg.slice(2)) / 8;
  if (/^(?:ES256K?|EdDSA|Ed25519)$/.test(alg)) return 64;
  return alg === 'ES384' ? 96 : alg === 'ES512' ? 132 : undefined;
}

function digitsOf(token: string): string {
  return (token.split('.', 3)[2] ?? '').replace(/[\s=]/g, '');
}

/** How many bytes the signature lacks. It is below 0 for one that is too long, and NaN for an unknown algorithm. */
function shortfallOf(token: string): number {
  const { alg } = headerOf(token);
  if (typeof alg !== 'string') return Number.NaN;
  const size = Math.floor((digitsOf(token).length * 3) / 4);
  const isRsa = /^[RP]S\d+$/.test(alg);
  return ((isRsa ? Math.ceil(size / RSA_STEP || 1) * RSA_STEP : signatureSizeOf(alg)) ?? Number.NaN) - size;
}

export function hasWholeSignature(token: string): boolean {
  return shortfallOf(token) === 0;
}

/** What can be seen to be wrong with a compact token's signature without a key. */
export function signatureFaultOf(token: string): SignatureFault | undefined {
  const digits = digitsOf(token);
  if (digits === '') return 'missing';
  // A signature with a stray character is damaged, which decoding it reports.
  return shortfallOf(token) > 0 && /^[\w-]+$/.test(digits) ? 'cut short' : undefined;
}

export function unverifiedNote(fault?: SignatureFault): Note {
  const state = fault ? `is ${fault}, so the token was` : 'was';
  return {
    code: 'unverified',
    message: `the signature ${state} not verified; anyone could have written these claims`,
  };
}
