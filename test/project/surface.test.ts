import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS, FLAGS, SHORT_FORM_FLAGS } from '../../src/cli/table.js';
import { DIGIT_CODECS } from '../../src/codecs/list.js';
import { FORMATS } from '../../src/formats/list.js';
import { STEPS } from '../../src/jobs/obfuscate/steps.js';

// The released interface. These lists may grow; nothing in them may go or change its meaning.

const sorted = (words) => (typeof words === 'string' ? words.split(' ') : [...words]).sort();

const EXPORTS = {
  '.': 'SextetError decode decodeText encode encodedLength isValid',
  './charset': 'readText',
  './json': 'decodeJson encodeJson minify prettify',
  './stream': 'createDecoder createEncoder createMinifier',
  './envelope': 'inspect pack packStream unpack unpackStream',
  './pipeline':
    'ascii85 base32 base32hex base45 base58 base64 base64url crockford deflate deobfuscate gzip hex minify obfuscate percent pipeline z85 zlib',
  './jwt': 'sign verify',
  './codecs': 'ascii85 base32 base32hex base45 base58 base64 base64url crockford hex withDigits z85',
  './find': 'find replace reveal',
};

test('the entry points and their exports', async () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(Object.keys(exports)).toEqual([...Object.keys(EXPORTS), './package.json']);
  for (const [entry, names] of Object.entries(EXPORTS)) {
    expect(sorted(Object.keys(await import(resolve(exports[entry].default))))).toEqual(sorted(names));
  }
});

test('a program that uses every type, option, field and code still compiles', () => {
  const flags = '--ignoreConfig --noEmit --strict --module nodenext --target es2022 --types node';
  expect(
    execFileSync('node_modules/.bin/tsc', [...flags.split(' '), 'test/project/released-program.ts'], {
      encoding: 'utf8',
    }),
  ).toBe('');
});

test('the commands and their flags', () => {
  const files = 'text charset lines output out-dir force stats quiet max-size';
  expect(
    Object.fromEntries(Object.entries(COMMANDS).map(([name, { flags }]) => [name, sorted(flags)])),
  ).toEqual({
    encode: sorted(
      `url pad no-pad wrap crlf json relaxed as name type field namespace codec digits to-charset key secret-file alg header ${files}`,
    ),
    decode: sorted(
      `strict url from pick pretty deep codec digits ignore-garbage key secret-file ignore-dates issuer audience alg view ${files}`,
    ),
    inspect: sorted(
      'json from pick key secret-file ignore-dates issuer audience alg view text output quiet max-size',
    ),
    find: sorted(
      'json match deep all min-size out-dir force hidden no-ignore binary glob type files-with-matches count text quiet max-size',
    ),
    reveal: sorted('deep hash text output quiet max-size'),
    set: sorted('pick value value-file deep add force key secret-file in-place text output quiet max-size'),
    edit: sorted('pick deep force key secret-file quiet max-size'),
    obfuscate: sorted(`steps ${files}`),
    deobfuscate: sorted(`steps ${files}`),
    ui: sorted('port no-open'),
    lsp: ['stdio'],
    completions: [],
  });
  const shorts = Object.entries(FLAGS).flatMap(([name, { short }]) => (short ? [`${short}=${name}`] : []));
  expect(sorted(shorts)).toEqual(
    sorted(
      'b=break c=count d=decode g=glob h=help i=ignore-garbage l=files-with-matches o=output q=quiet w=wrap',
    ),
  );
});

test('the flags that work with no command', () => {
  expect(sorted(SHORT_FORM_FLAGS)).toEqual(
    sorted(
      'decode wrap ignore-garbage break input output help version base64 base64url base32 base32hex base16 z85',
    ),
  );
});

test.each([
  ['errors', 'ErrorCode'],
  ['notes', 'NoteCode'],
])('that program names every code in core/%s.ts', (file, type) => {
  const union = new RegExp(`type ${type} =(.*?');`, 's').exec(readFileSync(`src/core/${file}.ts`, 'utf8'))[1];
  const program = readFileSync('test/project/released-program.ts', 'utf8');
  expect(union.match(/(?<=\| )'[a-z-]+'/g).filter((code) => !program.includes(code))).toEqual([]);
});

test('the manual has a section for each entry point', () => {
  expect(sorted(readFileSync('docs/library.md', 'utf8').match(/(?<=^## )sextet.*/gm))).toEqual(
    sorted(Object.keys(EXPORTS).map((entry) => `sextet${entry.slice(1)}`)),
  );
});

test('the envelopes, the codecs and the steps', () => {
  expect(sorted(FORMATS.map(({ name }) => name))).toEqual(
    sorted('raw data-uri html css mime pem json k8s-secret env query basic-auth jwt yaml xml text'),
  );
  expect(sorted(FORMATS.filter(({ writer }) => writer).map(({ name }) => name))).toEqual(
    sorted('raw data-uri html css mime pem json k8s-secret env query basic-auth'),
  );
  expect(sorted(DIGIT_CODECS.map(({ name }) => name))).toEqual(
    sorted('base64 base64url hex base32 base32hex crockford base58 base45 ascii85 z85'),
  );
  expect(sorted(STEPS.map(({ name }) => name))).toEqual(
    sorted(
      'minify gzip deflate zlib base64 base64url hex percent base32 base32hex crockford base58 base45 ascii85 z85',
    ),
  );
});
