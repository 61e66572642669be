import * as exodus from '@exodus/bytes/base64.js';
import { base64 as scure } from '@scure/base';
import base64js from 'base64-js';
import { Base64 } from 'js-base64';
import { decode, encode } from '../src/index.js';
import { type Contender, race, seededBytes } from './measure.js';

// Bundled and run inside each runtime.

export interface LibraryRow {
  readonly direction: 'encode' | 'decode' | 'decode wrapped';
  readonly size: number;
  /** Milliseconds a call, by library. */
  readonly times: Readonly<Record<string, number>>;
}

interface Codec {
  encode(bytes: Uint8Array<ArrayBuffer>): string;
  decode(text: string): Uint8Array;
}

/** For the peers that refuse line breaks: what their users must do first. */
const unwrap = (text: string): string => text.replaceAll('\n', '');

const CODECS: Record<string, Codec> = {
  sextet: { encode, decode },
  '@exodus/bytes': { encode: exodus.toBase64, decode: exodus.fromBase64 },
  '@scure/base': scure,
  'js-base64': { encode: Base64.fromUint8Array, decode: Base64.toUint8Array },
  'base64-js': { encode: base64js.fromByteArray, decode: base64js.toByteArray },
  ...(globalThis.Buffer && {
    Buffer: {
      encode: (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64'),
      decode: (text) => Buffer.from(text, 'base64'),
    },
  }),
};

/**
 * Long enough for a browser's coarse clock. Short enough that the long pauses which free every library's results
 * fall in few samples, and so outside the median.
 */
const SAMPLE_MILLISECONDS = 10;

function contender(name: string, call: () => string | Uint8Array, batch: number): Contender {
  return {
    name,
    run() {
      const start = performance.now();
      let calls = 0;
      let used = 0;
      for (; performance.now() - start < SAMPLE_MILLISECONDS; calls += batch) {
        for (let i = 0; i < batch; i++) {
          const result = call();
          // Reading from a string makes an engine finish joining it.
          used += typeof result === 'string' ? result.charCodeAt(0) : result.length;
        }
      }
      if (!used) throw new Error(`${name} gave nothing`);
      return (performance.now() - start) / calls;
    },
  };
}

function gives(call: () => string | Uint8Array, expected: string | Uint8Array): boolean {
  try {
    return String(Array.from<unknown>(call())) === String(Array.from<unknown>(expected));
  } catch {
    return false;
  }
}

export async function run(): Promise<LibraryRow[]> {
  const rows: LibraryRow[] = [];
  for (const size of [1_000_000, 4096, 64]) {
    const bytes = seededBytes(size, size);
    const flat = (text: string): string => new TextDecoder().decode(new TextEncoder().encode(text));
    const text = flat(btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')));
    const wrapped = flat(text.replace(/.{1,76}/g, '$&\n'));
    for (const direction of [
      'encode',
      'decode',
      ...(size > 4096 ? (['decode wrapped'] as const) : []),
    ] as const) {
      const contenders = Object.entries(CODECS).map(([name, codec]) => {
        const ways = {
          encode: [() => codec.encode(bytes)],
          decode: [() => codec.decode(text)],
          'decode wrapped': [() => codec.decode(wrapped), () => codec.decode(unwrap(wrapped))],
        }[direction];
        const call = ways.find((way) => gives(way, direction === 'encode' ? text : bytes));
        if (!call) throw new Error(`${name} cannot ${direction} ${size} bytes`);
        return contender(name, call, Math.ceil(100_000 / size));
      });
      // The first rounds only warm up the compiler and the allocator.
      await race(contenders, 11);
      const times = await race(contenders, 101);
      rows.push({
        direction,
        size,
        times: Object.fromEntries(contenders.map(({ name }, index) => [name, times[index]])),
      });
    }
  }
  return rows;
}
