import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/table.js';
import { DIGIT_CODECS } from '../../src/codecs/list.js';
import { sextet, shell } from '../support/command.js';

test.each([
  ['sextet de', 'decode deobfuscate'],
  ['sextet decode --pr', '--pretty'],
  ['sextet encode --pr', ''],
  ['sextet decode --view p', 'protobuf'],
  ['sextet encode --as k', 'k8s-secret'],
  ['sextet decode --codec base3', 'base32 base32hex'],
  ['sextet encode --alg PS', 'PS256 PS384 PS512'],
  ['sextet encode --as jw', 'jwt'],
  ['sextet --de', '--decode'],
  ['sextet completions z', 'zsh'],
])('bash completes %j', (line, words) => {
  const script = `source <(sextet completions bash); COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _sextet || true; echo "\${COMPREPLY[*]}"`;
  expect(shell(script)).toMatchObject({ stdout: `${words}\n`, stderr: '' });
});

test.each([
  ['bash', '--'],
  ['zsh', '--'],
  ['fish', '-l '],
])('the script for %s has every command, flag and envelope', (name, prefix) => {
  const { stdout } = sextet(['completions', name]);
  const words = Object.entries(COMMANDS).flatMap(([command, { flags }]) => [
    command,
    ...flags.map((flag) => prefix + flag),
  ]);
  expect([...words, 'basic-auth', 'jwt'].filter((word) => !stdout.includes(word))).toEqual([]);
});

test.each(['encode', 'decode'])('the help of %s lists every codec, and tokens', (command) => {
  const rows = sextet([command, '--help']).stdout.match(/(?<=^ {2})[\w-]+/gm);
  expect(rows).toEqual(expect.arrayContaining([...DIGIT_CODECS.map(({ name }) => name), 'jwt']));
});
