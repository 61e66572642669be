import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { FLAGS } from '../../src/cli/table.js';
import { scratchFolder, shell } from '../support/command.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs').map((name) => join('docs', name)),
].filter((path) => path.endsWith('.md'));

const read = (page) => readFileSync(page, 'utf8');
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);
const pagesWith = (language) => PAGES.filter((page) => blocksOf(page, language).length > 0);

test('the pages that teach have examples', () => {
  expect(pagesWith('console')).toEqual(
    expect.arrayContaining(['README.md', 'docs/command.md', 'docs/recipes.md']),
  );
  expect(pagesWith('js')).toEqual(
    expect.arrayContaining(['README.md', 'docs/library.md', 'docs/recipes.md']),
  );
});

test.each(pagesWith('console'))('each command in %s prints what is shown', (page) => {
  const cwd = scratchFolder();
  for (const example of blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1))) {
    const [line, ...shown] = example.trimEnd().split('\n');
    const { stdout } = shell(`exec 2>&1; ${line}`, cwd);
    expect([line, stdout.replaceAll('\r', '').trimEnd()]).toEqual([line, shown.join('\n')]);
  }
});

test.each(pagesWith('js'))('each value in the code of %s is what is shown', (page) => {
  for (const block of blocksOf(page, 'js')) {
    const checked = block.replace(/^( *)(.+); \/\/ => (.+)$/gm, '$1assert.deepEqual($2, $3);');
    expect(checked).not.toBe(block);
    const input = `import assert from 'node:assert/strict';\n${checked}`;
    expect(spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  }
});

test.each(PAGES)('each link in %s leads somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(target)) return true;
    const headings = anchor ? read(target).match(/(?<=^#+ ).*/gm) : [];
    return (
      anchor &&
      !headings.some(
        (heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-') === anchor,
      )
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('every flag and error code is in the manual', () => {
  const flags = Object.entries(FLAGS).filter(([name]) => !['version', 'decode'].includes(name));
  expect(
    flags.map(([name]) => `--${name}`).filter((flag) => !read('docs/command.md').includes(flag)),
  ).toEqual([]);
  const codes = /type ErrorCode =(.*?);/s.exec(read('src/core/errors.ts'))[1].match(/[a-z-]+/g);
  expect(codes.filter((code) => !read('docs/errors.md').includes(`\`${code}\``))).toEqual([]);
});
