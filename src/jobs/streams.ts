import { AcceleratedDecoder, AcceleratedEncoder } from '../codecs/base64/accelerated.js';
import type { DecodeOptions } from '../codecs/base64/decoder.js';
import type { EncodeOptions } from '../codecs/base64/encoder.js';
import type { Coder, Sink } from '../core/coder.js';
import { checkOption } from '../core/options.js';
import { checkMinifyOptions, type MinifyOptions } from '../json/format.js';
import { createJsonReader } from '../json/reader.js';
import { KERNEL } from '../kernel/load.js';
import { type Bytes, toBytes } from '../text/data.js';
import { FROM_UTF8, located } from '../text/locator.js';

/** Every chunk that it gives has a buffer of its own. */
export type ByteStream = TransformStream<Bytes, Uint8Array<ArrayBuffer>>;

function streamOf(coder: Coder): ByteStream {
  let emit: Sink;
  return new TransformStream({
    start(controller) {
      emit = (chunk) => {
        // Not `slice`: on a Buffer that shares memory.
        if (chunk.length > 0) controller.enqueue(new Uint8Array(chunk));
      };
    },
    transform(chunk) {
      checkOption(typeof chunk !== 'string', 'chunk', 'bytes; pipe text through a TextEncoderStream first');
      coder.push(toBytes(chunk), emit);
    },
    flush: () => coder.finish(emit),
  });
}

/** `encode` as a stream: bytes in, the bytes of their Base64 out. */
export function createEncoder(options: EncodeOptions = {}): ByteStream {
  return streamOf(new AcceleratedEncoder(options, KERNEL));
}

/** `decode` as a stream. A fault errors the stream, after the bytes before it may have been given. */
export function createDecoder(options: DecodeOptions = {}): ByteStream {
  return streamOf(located(new AcceleratedDecoder(options, KERNEL), FROM_UTF8, KERNEL.advance));
}

/** `minify` as a stream. Relaxed input is held from where it stops being strict. */
export function createMinifier(options: MinifyOptions = {}): ByteStream {
  checkMinifyOptions(options);
  return streamOf(createJsonReader({ relaxed: options.relaxed, maxSize: options.maxSize }, KERNEL));
}
