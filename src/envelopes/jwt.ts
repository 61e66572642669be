import { SextetError } from '../core/errors.js';
import { utf8 } from '../core/utf8.js';
import { minify } from '../json/format.js';
import { asBase64 } from './shared/base64-content.js';
import { fault, matchAt, nextIndex, span, trimmedEnd } from './shared/text.js';
import { type Entry, type Envelope, MARKED, NO } from './types.js';

const BEARER = /(?:Authorization[ \t]*:[ \t]*)?Bearer[ \t]+/iy;

/** A header is a JSON object, and Base64 that starts with `{` starts with `ew`, `ey` or `e3`. */
const TOKEN_START = /e[wy3][\w\r\n=-]{1,16384}\.(?!\.\.)/y;

const SEGMENTS = ['header', 'payload', 'signature'];

function asJson(bytes: Uint8Array, { key, content }: Entry): string {
  try {
    return minify(bytes);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    throw fault(
      content.offsetOf(0),
      `the JWT's ${key} is not JSON: ${error.message}`,
      `--pick ${key} gives its bytes`,
      error.code,
    );
  }
}

export const jwt: Envelope<'jwt'> = {
  name: 'jwt',
  title: 'JWT',
  summary: 'read only: a token, with or without Bearer; --json --url writes a segment',
  reader: {
    detect: ({ text, start }) =>
      matchAt(BEARER, text, start) || matchAt(TOKEN_START, text, start) ? MARKED : NO,
    read(input, settings, note) {
      const first = input.start + (matchAt(BEARER, input.text, input.start)?.[0].length ?? 0);
      const last = Math.max(first, trimmedEnd(input.bytes));
      const bounds: [number, number][] = [];
      for (let start = first; start <= last && bounds.length < 6; start = bounds[bounds.length - 1][1] + 1) {
        bounds.push([start, Math.min(last, nextIndex(/\./g, input.text, start))]);
      }
      if (bounds.length === 5) {
        throw fault(
          first,
          'five segments make an encrypted token (JWE)',
          'it cannot be read without its key',
        );
      }
      if (bounds.length !== 3) {
        const hint =
          bounds.length < 3 ? 'it may be cut short, or be another kind of token' : 'two tokens may be joined';
        throw fault(bounds[3]?.[0] ?? last, 'a JWT has three segments, with dots between them', hint);
      }
      // RFC 7515 §2 has no padding, which `strict` allows only when it knows that this is base64url.
      const segmentSettings = settings.strict ? { ...settings, alphabet: 'base64url' as const } : settings;
      const entries = bounds.map(([start, end], index) => ({
        key: SEGMENTS[index],
        label: `the ${SEGMENTS[index]}`,
        content: asBase64(span(input, start, end), segmentSettings, { spaces: 'whitespace' }),
      }));
      note({
        code: 'unverified',
        message: 'the signature was not verified; anyone could have written these claims',
      });
      const [header, payload, signature] = entries;
      return {
        entries,
        document: {
          name: 'jwt.json',
          isJson: true,
          async render(bytesOf) {
            const texts = [asJson(await bytesOf(header), header), asJson(await bytesOf(payload), payload)];
            // Not shown, but a damaged one is a fault in the token.
            await bytesOf(signature);
            return utf8(`{"header":${texts[0]},"payload":${texts[1]}}\n`);
          },
        },
      };
    },
  },
};
