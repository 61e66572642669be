import { passThrough, runCoder } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import type { Note, NoteSink } from '../core/notes.js';
import { minify } from '../json/format.js';
import { isUnlocated } from '../text/position.js';
import { utf8 } from '../text/utf8.js';
import { asBase64 } from './base64-content.js';
import { fault, matchAt, nextIndex, span, trimmedEnd } from './input-text.js';
import {
  type Content,
  type Entry,
  type Envelope,
  type Input,
  MARKED,
  NO,
  type ReadSettings,
} from './types.js';

const BEARER = /(?:Authorization[ \t]*:[ \t]*)?Bearer[ \t]+/iy;

/** A header is a JSON object, and Base64 that starts with `{` starts with `ew`, `ey` or `e3`. */
const TOKEN_START = /e[wy3][\w\r\n=-]{1,16384}\.(?!\.\.)/y;

const SEGMENTS = ['header', 'payload', 'signature'];

const UNVERIFIED: Note = {
  code: 'unverified',
  message: 'the signature was not verified; anyone could have written these claims',
};

function asJson(bytes: Uint8Array, { key, content }: Entry): string {
  try {
    return minify(bytes);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    throw fault(
      content.offsetOf(0),
      `the JWT's ${key} is not JSON: ${error.message}`,
      `given the token alone, --pick ${key} gives its bytes`,
      error.code,
    );
  }
}

/** The signature is decoded but not shown: a damaged one is a fault in the token. */
function showToken([header, payload]: readonly Entry[], decoded: readonly Uint8Array[]): Uint8Array {
  return utf8(`{"header":${asJson(decoded[0], header)},"payload":${asJson(decoded[1], payload)}}\n`);
}

function segmentsOf(input: Input, first: number, last: number, settings: ReadSettings): Entry[] {
  const token = input.text.slice(0, last);
  const bounds: [number, number][] = [];
  for (let start = first; start <= last && bounds.length < 6; start = bounds[bounds.length - 1][1] + 1) {
    bounds.push([start, nextIndex(/\./g, token, start)]);
  }
  if (bounds.length === 5)
    throw fault(first, 'five segments make an encrypted token (JWE)', 'it cannot be read without its key');
  if (bounds.length !== 3) {
    const hint =
      bounds.length < 3 ? 'it may be cut short, or be another kind of token' : 'two tokens may be joined';
    throw fault(bounds[3]?.[0] ?? last, 'a JWT has three segments, with dots between them', hint);
  }
  // RFC 7515 §2 has no padding, which `strict` allows only when it knows that this is base64url.
  const segmentSettings = settings.strict ? { ...settings, alphabet: 'base64url' as const } : settings;
  return bounds.map(([start, end], index) => ({
    key: SEGMENTS[index],
    label: `the ${SEGMENTS[index]}`,
    content: asBase64(span(input, start, end), segmentSettings, { spaces: 'whitespace' }),
  }));
}

function afterBearer(text: string, start: number): number {
  return start + (matchAt(BEARER, text, start)?.[0].length ?? 0);
}

function decodeSegment({ content }: Entry, note: NoteSink): Uint8Array {
  try {
    return runCoder(content.createDecoder?.(note) ?? passThrough, content.encoded);
  } catch (error) {
    throw isUnlocated(error) ? Object.assign(error, { offset: content.offsetOf(error.offset) }) : error;
  }
}

/** A field, variable or parameter that is a token gives its header and payload, as a token alone does. */
export function tokenInValue(
  input: Input,
  start: number,
  end: number,
  settings: ReadSettings,
): Content | undefined {
  const text = input.text.slice(0, end);
  const first = afterBearer(text, start);
  if (!matchAt(TOKEN_START, text, first)) return undefined;
  return {
    encoded: new Uint8Array(),
    // The segments are read straight from the input, so their faults have its offsets.
    offsetOf: (offset) => offset,
    createDecoder: (note) => ({
      push() {},
      finish(emit) {
        const segments = segmentsOf(input, first, end, settings);
        emit(
          showToken(
            segments,
            segments.map((segment) => decodeSegment(segment, note)),
          ),
        );
        note(UNVERIFIED);
      },
    }),
  };
}

export const jwt: Envelope<'jwt'> = {
  name: 'jwt',
  title: 'JWT',
  summary: 'read only: a token, with or without Bearer; --json --url writes a segment',
  reader: {
    detect: ({ text, start }) =>
      matchAt(BEARER, text, start) || matchAt(TOKEN_START, text, start) ? MARKED : NO,
    read(input, settings, note) {
      const first = afterBearer(input.text, input.start);
      const entries = segmentsOf(input, first, Math.max(first, trimmedEnd(input.bytes)), settings);
      note(UNVERIFIED);
      async function render(bytesOf: (entry: Entry) => Promise<Uint8Array>): Promise<Uint8Array> {
        const decoded: Uint8Array[] = [];
        for (const entry of entries) decoded.push(await bytesOf(entry));
        return showToken(entries, decoded);
      }
      return { entries, document: { name: 'jwt.json', isJson: true, render } };
    },
  },
};
