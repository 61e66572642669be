// Uses every entry point of an installed package, and throws at the first wrong result. It is plain JavaScript
// with no imports but the package's, so that each runtime and bundler takes it as it is.
import { decode, decodeText, encode, SextetError } from 'sextet';
import { readText } from 'sextet/charset';
import { base32, base58 } from 'sextet/codecs';
import { inspect, pack, packStream, unpack, unpackStream } from 'sextet/envelope';
import { find, replace, reveal } from 'sextet/find';
import { encodeJson, prettify } from 'sextet/json';
import { sign, verify } from 'sextet/jwt';
import { base64url, deobfuscate, gzip, minify, obfuscate } from 'sextet/pipeline';
import { createDecoder, createEncoder, createMinifier } from 'sextet/stream';

/** @type {(actual: unknown, expected: unknown) => void} */
const check = (actual, expected) => {
  if (String(actual) !== String(expected)) throw new Error(`got ${actual}, expected ${expected}`);
};

/** @type {(bytes: Uint8Array, ...streams: TransformStream[]) => Promise<number[]>} */
const through = async (bytes, ...streams) => {
  const source = new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  const reader = streams.reduce((from, stream) => from.pipeThrough(stream), source).getReader();
  const output = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) output.push(...next.value);
  return output;
};

const bytes = Uint8Array.from({ length: 5000 }, (_, index) => index * 7);
check(encode('é€🙂'), 'w6nigqzwn5mC');
// jose needs btoa, so tokens are the one thing that the run without it cannot try.
if ('btoa' in globalThis)
  check(
    (await verify(await sign('{ "a": 1.0 }', { secret: bytes }), { secret: bytes })).payload,
    '{"a":1.0}',
  );
check(decodeText('w6ni\ngqzwn5mC'), 'é€🙂');
for (const options of [{}, { alphabet: 'base64url' }, { wrap: 76 }])
  check(decode(encode(bytes, options)), bytes);
for (const text of ['aGk%3D', `${encode(bytes).slice(0, 2000)}QUŁD`]) {
  try {
    check(decode(text), 'an error');
  } catch (error) {
    check([error instanceof SextetError, error.code], [true, 'invalid-character']);
  }
}
check(readText(Uint8Array.of(0x80), { charset: 'windows-1252' }), '€');
check([base32.encode('hi'), base58.decode('112g')], ['NBUQ====', [0, 0, 97]]);
check(await pack('日', { toCharset: 'shift_jis', codec: 'hex' }), '93fa');
check(encodeJson('[ 1.10 ]'), 'WzEuMTBd');
check(prettify('[1.10]'), '[\n  1.10\n]');
check(await through(bytes, createEncoder({ wrap: 76 }), createDecoder()), bytes);
check((await through(new TextEncoder().encode(`[${'1, '.repeat(99)}1]`), createMinifier())).length, 201);
check(
  await pack('GIF89a\x01\0\x01\0\0\0\0', { as: 'data-uri' }),
  'data:image/gif;base64,R0lGODlhAQABAAAAAA==',
);
for (const options of [
  { as: 'mime', name: 'é.bin' },
  { as: 'k8s-secret', name: 'db', field: 'key' },
]) {
  check((await unpack(await pack(bytes, options))).items[0].bytes, bytes);
}
const mail = packStream(new Blob([bytes]), { as: 'mime', name: 'a.bin' });
const attachment = (await unpackStream(mail).getReader().read()).value;
check([attachment?.fileName, (await attachment?.body.getReader().read())?.value?.[1]], ['a.bin', 7]);
const logLine = 'POST body=eyJvcmRlciI6NDQ3MX0= ok';
const found = (await find(logLine).next()).value;
check([found?.key, found?.sha256.slice(0, 8), (await found?.bytes())?.length], ['body', '8adcc5a0', 14]);
check(await replace(logLine, 'body', '{"order":1}'), 'POST body=eyJvcmRlciI6MX0= ok');
check(await reveal(logLine), 'POST body=«{"order":4471}» ok');
const steps = [minify, gzip, base64url];
check(deobfuscate(obfuscate('{ a: 1 }', { steps }), { steps }), '{"a":1}');
check((await inspect(obfuscate('[1]', { steps }))).items[0].layers[0].name, 'gzip');
console.log('smoke run passed');
