// Compiled against the built package, never run. It names every type, option, field and code that has been
// released, so that taking one away fails the tests.
import * as sextet from 'sextet';
import * as charset from 'sextet/charset';
import * as codecs from 'sextet/codecs';
import * as envelope from 'sextet/envelope';
import * as finding from 'sextet/find';
import * as json from 'sextet/json';
import * as tokens from 'sextet/jwt';
import * as pipeline from 'sextet/pipeline';
import * as stream from 'sextet/stream';

const bytes: sextet.Bytes = new DataView(new ArrayBuffer(1));
const data: sextet.Data[] = ['', bytes, new ArrayBuffer(1), new Uint8Array(1)];
const alphabets: sextet.Alphabet[] = ['base64', 'base64url'];
const writing: sextet.EncodeOptions = { alphabet: alphabets[0], padding: true, wrap: 76, lineEnding: '\r\n' };
const reading: sextet.DecodeOptions = { strict: true, alphabet: alphabets[1] };
const relaxed: json.MinifyOptions = { relaxed: true, maxSize: 1 };

export const texts: string[] = [
  sextet.encode(data[0], { ...writing, lineEnding: '\n' }),
  sextet.decodeText(data[0], reading),
  charset.readText(bytes, { charset: 'gbk' } satisfies charset.ReadTextOptions),
  json.minify(data[0], relaxed),
  json.prettify(data[0], { ...relaxed, indent: '\t' } satisfies json.PrettifyOptions),
  json.prettify(data[0], { indent: 4 }),
  json.encodeJson(data[0], { relaxed: true, wrap: 76 } satisfies json.EncodeJsonOptions),
  json.decodeJson(data[0], reading),
];
export const others: [Uint8Array<ArrayBuffer>, boolean, number] = [
  sextet.decode(data[0], reading),
  sextet.isValid(data[0], reading),
  sextet.encodedLength(1, writing),
];

const streams: stream.ByteStream[] = [
  stream.createEncoder(writing),
  stream.createDecoder(reading),
  stream.createMinifier(relaxed),
];
export const piped: ReadableStream<Uint8Array> = new Blob([]).stream().pipeThrough(streams[0]);

export const errorCodes: sextet.ErrorCode[] = [
  'invalid-character',
  'invalid-padding',
  'mixed-alphabets',
  'trailing-bits',
  'truncated',
  'invalid-text',
  'invalid-json',
  'invalid-compression',
  'invalid-envelope',
  'ambiguous',
  'not-found',
  'refused',
  'step-failed',
  'too-deep',
  'too-large',
];
export const noteCodes: envelope.NoteCode[] = [
  'repair',
  'trailing-bits',
  'selection',
  'layers',
  'type-mismatch',
  'unverified',
  'caution',
];

export function describe({
  code,
  message,
  offset,
  line,
  column,
  hint,
  step,
  choices,
}: sextet.SextetError): unknown[] {
  return [
    code,
    message,
    offset,
    line,
    column,
    hint,
    step,
    choices?.map(({ label, options }: sextet.Choice) => [label, options]),
  ];
}

const keys: envelope.NamedData[] = [{ name: 'a', data: bytes }];
const onNote = ({ code, message }: envelope.Note): unknown => [code, message];
const packing: envelope.PackOptions = {
  signal: AbortSignal.timeout(1),
  as: 'k8s-secret',
  name: '',
  type: '',
  field: '',
  namespace: '',
  json: true,
  relaxed: true,
  charset: '',
  maxSize: 1,
  onNote,
  ...writing,
};
export const packed: string[] = [await envelope.pack(data[0]), await envelope.pack(keys, packing)];

const from: envelope.EnvelopeName = 'jwt';
export const readOnly: envelope.InspectOptions[] = [{ from: 'yaml' }, { from: 'xml' }, { from: 'text' }];
export const packAs = (as: Exclude<envelope.EnvelopeName, 'jwt'>): Promise<string> =>
  envelope.pack('', { as });
const opening: envelope.InspectOptions = { from, pick: '', strict: true, alphabet: 'base64', maxSize: 1 };
const unpacked: envelope.Unpacked = await envelope.unpack(data[0], {
  ...opening,
  deep: true,
  signal: AbortSignal.timeout(1),
} satisfies envelope.UnpackOptions);
const item: envelope.Item = unpacked.items[0];
export const unpackedFields = [
  unpacked.envelope,
  unpacked.notes,
  item.bytes,
  item.key,
  item.name,
  item.fileName,
  item.mediaType,
];

const { input, items, jwt, ...inspection }: envelope.Inspection = await envelope.inspect(data[0], opening);
const { base64, layers, content, ...inspected }: envelope.InspectedItem = items[0];
export const inspectedFields = [
  [inspection.envelope, inspection.notes, input.size, input.charset, input.hasBom],
  [jwt?.algorithm, jwt?.issuedAt, jwt?.notBefore, jwt?.expiresAt, jwt?.isExpired],
  [inspected.key, inspected.name, inspected.declaredType, inspected.size, layers[0].name, layers[0].size],
  [base64?.alphabet, base64?.padding, base64?.lacksPadding, base64?.wrap, base64?.lineEnding],
  [
    content.size,
    content.mediaType,
    content.description,
    content.charset,
    content.hasBom,
    content.endsInNewline,
  ],
  [content.preview.kind, content.preview.content, content.preview.isCut],
];

const own: pipeline.Step<Uint8Array, Uint8Array> = {
  name: 'own',
  apply: (given, { maxSize }: pipeline.StepContext) => given.subarray(0, maxSize),
  undo: (given) => given,
};
const limited: pipeline.PipelineOptions = { maxSize: 1 };
export const textToText: pipeline.Pipeline<string, string> = pipeline.pipeline(
  [pipeline.minify, own, pipeline.hex],
  limited,
);
export const bytesToBytes: pipeline.Pipeline<Uint8Array, Uint8Array> = pipeline.pipeline([pipeline.gzip]);
const steps: pipeline.ObfuscateOptions = {
  steps: [pipeline.deflate, pipeline.zlib, pipeline.percent, pipeline.base64, pipeline.base64url],
  maxSize: 1,
};
export const digitSteps: pipeline.ObfuscateOptions = {
  steps: [
    pipeline.base32,
    pipeline.base32hex,
    pipeline.crockford,
    pipeline.base58,
    pipeline.base45,
    pipeline.ascii85,
    pipeline.z85,
  ],
};
const lenient: pipeline.DeobfuscateOptions[] = [{ ...steps, onError: 'passthrough' }, { onError: 'throw' }];
export const restored: string = pipeline.deobfuscate(pipeline.obfuscate(data[0], steps), lenient[0]);

export type Parts = [
  envelope.Base64Facts,
  envelope.JwtFacts,
  envelope.Layer,
  envelope.Preview,
  pipeline.StepResult,
];

const codecNames: codecs.CodecName[] = [
  'base64',
  'base64url',
  'hex',
  'base32',
  'base32hex',
  'crockford',
  'base58',
  'base45',
  'ascii85',
  'z85',
];
const ownDigits: codecs.TextCodec = codecs.withDigits('');
const digitsOut: codecs.CodecEncodeOptions = { padding: false, wrap: 1, lineEnding: '\n', upperCase: true };
const digitsIn: codecs.CodecDecodeOptions = { strict: true, upperCase: true };
export const fromDigits: Uint8Array<ArrayBuffer> = ownDigits.decode(
  codecs.hex.encode(bytes, digitsOut),
  digitsIn,
);
export const packedAs: envelope.PackOptions = {
  codec: codecNames[0],
  digits: '',
  upperCase: true,
  toCharset: '',
};
export const unpackedAs: envelope.InspectOptions = {
  signal: AbortSignal.timeout(1),
  codec: 'hex',
  digits: '',
  upperCase: true,
  ignoreGarbage: true,
};

const signing: tokens.SignOptions = {
  signal: AbortSignal.timeout(1),
  secret: bytes,
  alg: 'HS256',
  relaxed: true,
  charset: 'gbk',
  header: { kid: 'a' },
  maxSize: 1,
  onNote() {},
};
const verifying: tokens.VerifyOptions = {
  signal: AbortSignal.timeout(1),
  key: { keys: [] },
  ignoreDates: true,
  issuer: 'a',
  audience: ['b'],
  algorithms: ['HS256'],
  maxSize: 1,
  onNote() {},
};
const verified: tokens.VerifiedToken = await tokens.verify(await tokens.sign('{}', signing), verifying);
export const tokenParts: string[] = [verified.header, verified.payload];
export const tokenCodes: sextet.ErrorCode[] = [
  'invalid-key',
  'invalid-signature',
  'expired',
  'not-yet-valid',
];
export type SharedTypes = [tokens.Note, tokens.NoteCode, finding.Note, finding.NoteCode, finding.Layer];
export const cutShort: envelope.NoteCode = 'cut-short';
export type TokenFacts = Pick<NonNullable<envelope.InspectedItem['jwt']>, 'invalidDates' | 'isVerified'>;

const streamables: (finding.Streamable & envelope.Streamable)[] = [
  new Response(''),
  '',
  bytes,
  new Blob([]),
  new Blob([]).stream(),
];
const search: finding.FindOptions = {
  signal: AbortSignal.timeout(1),
  deep: true,
  all: true,
  match: /a/,
  minSize: 1,
  maxSize: 1,
  live: true,
  onNote() {},
};
export const evidenceNames: finding.EvidenceName[] = ['declared', 'content', 'form', 'doubtful'];
export type FoundFacts = Pick<
  finding.FoundValue,
  | 'key'
  | 'line'
  | 'column'
  | 'start'
  | 'end'
  | 'size'
  | 'sha256'
  | 'mediaType'
  | 'evidence'
  | 'layers'
  | 'preview'
  | 'summary'
  | 'description'
  | 'charset'
  | 'fileName'
  | 'isSigned'
  | 'bytes'
>;
export const foundValues: AsyncIterable<finding.FoundValue> = finding.find(streamables[0], search);
export const revealed: string = await finding.reveal(streamables[0], {
  deep: true,
  hash: true,
  maxSize: 1,
} satisfies finding.RevealOptions);
export const replacedText: string = await finding.replace('a=aGk=', 'a', streamables[0], {
  signal: AbortSignal.timeout(1),
  deep: true,
  add: true,
  force: true,
  key: { keys: [] },
  secret: bytes,
  maxSize: 1,
  onNote() {},
} satisfies finding.ReplaceOptions);
export const replacedBytes: Uint8Array = await finding.replace(new Blob([]), undefined, 'hi');
export const packedStream: ReadableStream<Uint8Array> = envelope.packStream(streamables[0], { as: 'json' });
export const streamedItems: ReadableStream<envelope.StreamedItem> = envelope.unpackStream(packedStream, {
  deep: true,
  onNote() {},
} satisfies envelope.UnpackStreamOptions);
export type StreamedFacts = Pick<envelope.StreamedItem, 'key' | 'name' | 'fileName' | 'mediaType' | 'body'>;
export const described: (envelope.Details | undefined)[] = [inspected.details, inspection.details];
export type DetailsFacts = Pick<envelope.Details, 'kind' | 'summary'>;
export const keyMatches: readonly envelope.KeyMatch[] | undefined = inspection.keyMatches;
export type KeyMatchFacts = Pick<envelope.KeyMatch, 'key' | 'certificate' | 'belongs' | 'summary'>;
