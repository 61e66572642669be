import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, sextet } from '../support/command.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

const SAVES = {
  'with a BOM': (text) => `\ufeff${text}`,
  'as UTF-16LE with a BOM': (text) => utf16(`\ufeff${text}`),
  'as UTF-16BE with a BOM': (text) => utf16(`\ufeff${text}`).swap16(),
  'as UTF-16LE': utf16,
  'as UTF-16BE': (text) => utf16(text).swap16(),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with blank lines and trailing spaces': (text) => `\n\n${text.replaceAll('\n', '  \n\n')}`,
};

/** The command, the clean file, its result, and what a legacy code page gives: that result, or this error. */
const FILES = {
  JSON: [
    ['encode', '--json'],
    '{\n  "a": "é"\n}\n',
    'eyJhIjoiw6kifQ==',
    /:2:9: .*not valid UTF-8.*--charset/s,
  ],
  'a .b64 file': [['decode'], 'aGVs\nbG8=\n', 'hello'],
  'a key of a Secret': [
    ['decode', '--pick', 'pw'],
    '# clé\napiVersion: v1\nkind: Secret\ndata:\n  pw: aGVsbG8=\n  b: aGk=\n',
    'hello',
  ],
  'a .env file': [['decode', '-q'], '# clé\nCITY=Orléans\nKEY=aGVsbG8=\n', 'hello'],
  'a PEM file': [['decode'], 'subject=CN = é\n-----BEGIN A-----\naGVs\nbG8=\n-----END A-----\n', 'hello'],
  'a JSON payload': [
    ['decode', '-q'],
    '{\n  "name": "é.txt",\n  "encoding": "base64",\n  "content": "aGVsbG8="\n}\n',
    'hello',
  ],
};

function runOn(args, content) {
  const path = join(scratchFolder(), 'mon fichier é');
  writeFileSync(path, content);
  return sextet([...args, path]);
}

describe.each(Object.entries(FILES))('%s', (_, [args, clean, stdout, legacyError]) => {
  test.each(Object.keys(SAVES))('%s', (save) => {
    expect(runOn(args, SAVES[save](clean))).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  test('in a legacy code page', () => {
    const expected = legacyError
      ? { status: 1, stderr: expect.stringMatching(legacyError) }
      : { status: 0, stdout };
    expect(runOn(args, Buffer.from(clean, 'latin1'))).toMatchObject(expected);
  });
});

test('a whole Secret in a legacy code page would need a guess, so it is refused', () => {
  expect(runOn(['decode'], Buffer.from(FILES['a key of a Secret'][1], 'latin1')).stderr).toMatch(
    /:1:5: .*legacy code page.*--pick/s,
  );
});

test.each(Object.keys(SAVES))('plain encoding keeps every byte of a file saved %s', (save) => {
  const content = Buffer.from(SAVES[save]('é\n'));
  expect(runOn(['encode'], content).stdout).toBe(content.toString('base64'));
});
