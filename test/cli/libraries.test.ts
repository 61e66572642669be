import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sextet } from '../support/command.js';
import { png } from '../support/sample-files.js';

// The command is CommonJS and loads its libraries otherwise than the source does, so each is tried through it.
const USES = {
  mime: [['encode', '--as', 'data-uri', '--name', 'a.ics'], 'hi', /^data:text\/calendar;/],
  'file-type': [['encode', '--as', 'data-uri'], png(), /^data:image\/png;/],
  'image-meta': [['inspect'], Buffer.from(png()).toString('base64'), /^PNG image, 16 × 16/],
  entities: [['decode'], '<a href="data:,caf&eacute;">', /^café$/],
  jose: [['encode', '--as', 'jwt', '--secret-file', '-', '--text', '{}'], 'secret', /^eyJ[\w-]+\.e30\./],
  yaml: [['decode'], 'kind: Secret\ndata:\n  a: aGk=', /a: hi/],
  fflate: [['obfuscate', '--steps', 'deflate,base64'], 'hello', /^y0jNyckHAA==$/],
  '@exodus/bytes': [['decode', '--charset', 'shift_jis'], 'k/qWew==', /^日本$/],
  ignore: [['find', 'scripts'], '', /^scripts\/smoke\.mjs:/m],
};

// The command hashes with node:crypto.
const LIBRARY_ONLY = ['@noble/hashes'];
// All of test/lsp runs these through the command.
const isOfTheServer = (name) => name.startsWith('vscode-');
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

test.each(Object.keys(dependencies).filter((name) => !LIBRARY_ONLY.includes(name) && !isOfTheServer(name)))(
  'the command can use %s',
  (name) => {
    const [args, input, pattern] = USES[name];
    expect(sextet(args, input)).toMatchObject({ status: 0, stdout: expect.stringMatching(pattern) });
  },
);
