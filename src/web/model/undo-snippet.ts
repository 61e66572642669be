/** What turns `bytes` back, with nothing but a browser's own functions. */
const UNDO_LINES: Readonly<Record<string, string>> = {
  minify: '',
  base64: 'bytes = fromBinary(atob(toText(bytes)));',
  base64url: "bytes = fromBinary(atob(toText(bytes).replaceAll('-', '+').replaceAll('_', '/')));",
  hex: 'bytes = Uint8Array.from(toText(bytes).match(/\\w\\w/g) ?? [], (pair) => parseInt(pair, 16));',
  percent: 'bytes = fromBinary(unescape(toText(bytes)));',
  gzip: "bytes = await inflate(bytes, 'gzip');",
  zlib: "bytes = await inflate(bytes, 'deflate');",
  deflate: "bytes = await inflate(bytes, 'deflate-raw');",
};

const HELPERS = {
  toText: 'const toText = (bytes) => new TextDecoder().decode(bytes);',
  fromBinary: 'const fromBinary = (text) => Uint8Array.from(text, (c) => c.charCodeAt(0));',
  inflate: [
    'const inflate = (bytes, format) =>',
    '  new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format))).bytes();',
  ].join('\n'),
};

export function needsNoLibrary(step: string): boolean {
  return step in UNDO_LINES;
}

function withLibrary(steps: readonly string[]): string {
  return [
    `import { deobfuscate, ${[...new Set(steps)].join(', ')} } from 'sextet/pipeline';`,
    '',
    `const undo = (data) => deobfuscate(data, { steps: [${steps.join(', ')}] });`,
  ].join('\n');
}

/** JavaScript for a function `undo`, which gives the text back. It needs no library unless a step does. */
export function undoSnippetOf(steps: readonly string[], isText: boolean): string {
  if (!steps.every(needsNoLibrary)) return withLibrary(steps);
  const body = [
    ...(isText ? ['let bytes = new TextEncoder().encode(text);'] : []),
    ...steps.toReversed().flatMap((step) => UNDO_LINES[step] || []),
    'return toText(bytes);',
  ];
  const helpers = Object.entries(HELPERS).filter(([name]) => body.some((line) => line.includes(name)));
  const isAsync = body.some((line) => line.includes('await'));
  return [
    ...helpers.map(([, code]) => code),
    '',
    `${isAsync ? 'async ' : ''}function undo(${isText ? 'text' : 'bytes'}) {`,
    ...body.map((line) => `  ${line}`),
    '}',
  ].join('\n');
}
