import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { sextetWithPeak } from '../support/peak-memory.js';

const GROUPS = 50_000_000;
const ONE_LINE = 'QUJD'.repeat(16);
const WRAPPED = `${ONE_LINE}\r\n`;

test.each([
  ['a JSON payload', '{"content":"', ONE_LINE, '","encoding":"base64"}'],
  [
    'a mail part',
    'Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\nContent-Transfer-Encoding: base64\r\n\r\n',
    WRAPPED,
    '--b--',
  ],
  ['a PEM block', '-----BEGIN A-----\r\n', WRAPPED, '-----END A-----'],
  ['a flattened PEM block', '-----BEGIN A----- ', `${ONE_LINE} `, '-----END A-----'],
  ['an HTML link', '<a download="a" href="data:;base64,', ONE_LINE, '">a</a>'],
])('%s of 200 MB is read in under 150 MB, from a file and from a pipe', (_, before, line, after) => {
  const end = before.length + (GROUPS / 16) * line.length;
  const content = Buffer.alloc(end + after.length).fill(line, before.length, end);
  content.write(before);
  content.write(after, end);
  const path = join(scratchFolder(), 'in');
  writeFileSync(path, content);
  for (const [operand, input] of [
    [path, ''],
    ['-', content],
  ]) {
    const { stderr, peakMegabytes } = sextetWithPeak(
      ['decode', operand, '--stats', '-o', '/dev/null'],
      input,
    );
    expect(stderr).toContain('150,000,000 bytes out');
    expect(peakMegabytes).toBeLessThan(150);
  }
});
