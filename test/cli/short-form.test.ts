import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { idleFlagNotes } from '../../src/cli/flag-checks.js';
import { BASENC_FLAGS } from '../../src/cli/table.js';
import { seededBytes } from '../support/coders.js';
import { scratchFolder, sextet } from '../support/command.js';

function outputOf(tool, args, input) {
  const { status, stdout } = spawnSync(tool, args, { input });
  expect(status).toBe(0);
  return stdout;
}

test.each(BASENC_FLAGS)('--%s writes what basenc does, and reads it back', (name) => {
  const data = Buffer.from(seededBytes(2008));
  for (const wrap of ['0', '7']) {
    const args = [`--${name}`, '-w', wrap];
    const theirs = outputOf('basenc', args, data);
    expect(sextet(args, data)).toMatchObject({ status: 0, stdout: String(theirs), stderr: '' });
    expect(sextet([...args, '-d'], theirs)).toMatchObject({ status: 0, bytes: data, stderr: '' });
  }
});

test.each([
  ['base64', '-di', 'aGVs*bG8=\n', /skipped 1 character .* 1:5/],
  ['base64', '--d --i', 'aG-_VsbG8=', /skipped 2 characters .* 1:3/],
  ['base64', '-id -w 4', 'aGk=aGk=', /^$/],
  ['base64', '--wr=2 -i', 'hi', /^$/],
  ['base64', '-iw2 -- -', 'hi', /^$/],
  ['basenc', '--base32 --dec --ignore-garbage', 'NBUQ=*===', /skipped 1/],
  ['basenc', '--base16 --base32h -w0', 'hi', /^$/],
])('sextet stands in for %s %s', (tool, line, input, stderr) => {
  const args = line.split(' ');
  expect(sextet(args, input)).toMatchObject({
    status: 0,
    bytes: outputOf(tool, args, input),
    stderr: expect.stringMatching(stderr),
  });
});

test("macOS's -i, -o and -b", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in.txt'), 'hello');
  expect(sextet(['-i', 'in.txt', '-b', '4', '-o', 'out'], '', { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('aGVs\nbG8=\n');
});

test.each([
  ['-D -i f', { decode: true }, ['f']],
  ['-Di f', { decode: true }, ['f']],
  ['-d -i f', { decode: true, 'ignore-garbage': true }, ['f']],
  ['-if.txt --break=4', { wrap: '4' }, ['f.txt']],
  ['--in f --br 4', { wrap: '4' }, ['f']],
  ['--text --dec', { text: '--dec' }, []],
  ['-o -if -- --dec', { output: '-if' }, ['--dec']],
])('sextet %s', (line, flags, operands) => {
  const parsed = parseArguments(line.split(' '));
  expect([{ ...parsed.flags, given: undefined }, parsed.operands]).toEqual([flags, operands]);
});

test.each([
  ['--b', /ambiguous/],
  ['decode --str', /unknown flag/],
  ['encode --base32', /only with no command/],
])('sextet %s is refused', (line, message) => expect(() => parseArguments(line.split(' '))).toThrow(message));

test.each([
  ['decode --force', '--force'],
  ['encode --crlf -w 0', '--crlf'],
  ['encode --name a', '--name'],
  ['encode --codec hex --pad', '--pad'],
  ['inspect --ignore-dates', '--ignore-dates'],
  ...[
    '--force --out-dir a',
    '--crlf -w 4',
    '--crlf --lines',
    '--crlf --as mime',
    '--as data-uri --name a',
    '-d -w 0',
  ].map((line) => [line, '']),
])('in sextet %s, what does nothing: %j', (line, idle) => {
  expect(
    idleFlagNotes(parseArguments(line.split(' ')))
      .map((note) => note.split(' ')[0])
      .join(),
  ).toBe(idle);
});

test('a flag that does nothing gets a note, and the job is done', () => {
  expect(sextet(['--force'], 'hi')).toMatchObject({
    status: 0,
    stdout: 'aGk=',
    stderr: 'sextet: note: --force does nothing without --out-dir\n',
  });
  expect(sextet(['--force', '-q'], 'hi').stderr).toBe('');
});
