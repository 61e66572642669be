import { spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { CONTEXTS, VALUES } from '../../fuzz/transport.js';
import { BIN, sextet, shell } from '../support/command.js';
import { base64, folderWith, LINE } from '../support/folders.js';
import { png } from '../support/sample-files.js';

const withLines = (names) => Object.fromEntries(names.map((name) => [name, LINE]));
const listed = (cwd, ...args) => sextet(['find', '-l', ...args], '', { cwd }).stdout.match(/.+/g) ?? [];

describe('--glob', () => {
  const names = ['.env.js', 'a.js', 'a.ts', 'out/b.js', 'src/b.js', 'src/c.md', 'src/deep/d.js', 'z.log'];
  // Each list is what `rg -l --sort path` gives.
  test.each([
    [['*.js'], '.env.js a.js src/b.js src/deep/d.js'],
    [['*.{ts,md}'], 'a.ts src/c.md'],
    [['!*.js'], 'a.ts src/c.md'],
    [['!src'], 'a.js a.ts'],
    [['!deep/'], 'a.js a.ts src/b.js src/c.md'],
    [['src/*'], 'src/b.js src/c.md'],
    [['src/**', '!*.md'], 'src/b.js src/deep/d.js'],
    [['!*.js', 'b.js'], 'src/b.js'],
    [['*.log'], 'z.log'],
    [['/[ab].?s'], 'a.js a.ts'],
    [['src'], ''],
  ])('%j', (globs, found) => {
    const cwd = folderWith({ ...withLines(names), '.ignore': '*.log\nout\n' });
    expect(listed(cwd, '.', ...globs.flatMap((glob) => ['-g', glob])).join(' ')).toBe(found);
  });

  test('counts from the working folder, and leaves named paths alone', () => {
    const cwd = folderWith(withLines(names));
    expect(listed(cwd, 'src', '-g', 'src/*.js')).toEqual(['src/b.js']);
    expect(listed(cwd, 'a.ts', 'out', '-g', '!out', '-g', '!*.ts')).toEqual(['a.ts', 'out/b.js']);
  });

  test.each(['*.{js', '[a', ''])('refuses %j', (glob) => {
    expect(sextet(['find', '.', '-g', glob], '', { cwd: folderWith({ a: LINE }) })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('glob'),
    });
  });
});

describe('ignore files', () => {
  test('.ignore outranks a deeper .gitignore, also from above the repository', () => {
    const cwd = folderWith({
      ...withLines(['repo/sub/a.out', 'repo/sub/b.in', 'repo/sub/c.far', 'repo/.shown', 'repo/.hidden']),
      ...{ 'repo/.git/HEAD': '', 'repo/.ignore': '*.out\n!*.in\n!.shown\n', '.ignore': '*.far\n' },
      ...{ 'repo/sub/.gitignore': '!*.out\n*.in\n!*.far\n', '.gitignore': 'sub\n' },
    });
    expect(listed(join(cwd, 'repo'), '.')).toEqual(['.shown', 'sub/b.in']);
    expect(listed(join(cwd, 'repo/sub'), '.')).toEqual(['b.in']);
  });

  test("a worktree has its repository's info/exclude", () => {
    const cwd = folderWith({ 'main/kept': LINE, 'main/local': LINE });
    shell(
      `cd main; git init -q; git add .; git -c user.name=a -c user.email=a@a.test commit -qm a
       git worktree add -q ../tree; mkdir -p .git/info; echo local > .git/info/exclude`,
      cwd,
    );
    expect(listed(cwd, 'tree')).toEqual(['tree/kept']);
  });
});

describe('-l and -c', () => {
  const files = { a: LINE.repeat(3), b: 'nothing\n', c: LINE };
  test.each([
    [['-l'], 'a\nc\n', 0],
    [['-c'], 'a:3\nc:1\n', 0],
    [['-c', '--match', 'absent'], '', 1],
    [['-l', '--type', 'image'], '', 1],
    [['-l', '-c'], '', 2],
    [['-c', '--json'], '', 2],
  ])('%j', (args, stdout, status) => {
    expect(sextet(['find', '.', ...args], '', { cwd: folderWith(files) })).toMatchObject({ stdout, status });
  });
});

describe('--type', () => {
  const token = `${base64('{"alg":"HS256"}')}.${base64('{"sub":"ada!"}')}.${'c2ln'.repeat(8)}`.replaceAll(
    '=',
    '',
  );
  const { privateKey } = generateKeyPairSync('ed25519');
  const keyText = privateKey.export({ type: 'pkcs8', format: 'pem' });
  const files = {
    bundle: `tls=${base64(`${rootCertificates[0]}\n${keyText}`)}\n`,
    certificate: rootCertificates[0],
    hash: `sum=${base64(new Random(1).bytes(32))}\n`,
    image: `logo=${base64(png())}\n`,
    json: LINE,
    key: `tls=${base64(keyText)}\n`,
    token: `sent Bearer ${token} ok\n`,
    'token-encoded': `token=${base64(token)}\n`,
    words: `note=${base64('a few plain words')}\n`,
  };
  test.each([
    [['image'], 'image'],
    [['IMAGE/PNG', 'json'], 'image json token'],
    [['text/plain'], 'token token-encoded words'],
    [['text'], 'bundle json key token token-encoded words'],
    [['binary'], 'certificate hash image'],
    [['certificate'], 'bundle certificate'],
    [['key'], 'bundle key'],
    [['token'], 'token token-encoded'],
  ])('%j', (types, found) => {
    expect(listed(folderWith(files), '.', ...types.flatMap((type) => ['--type', type])).join(' ')).toBe(
      found,
    );
  });

  test('names the types when it is given none of them', () => {
    expect(sextet(['find', '--type', 'js'], LINE)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no type "js".*certificate/s),
    });
  });

  test('a summary stands in place of hex, and of the text of a key', () => {
    const cwd = folderWith(files);
    const [certificate, key, words] = ['certificate', 'key', 'words'].map((file) =>
      JSON.parse(sextet(['find', '--json', file], '', { cwd }).stdout),
    );
    expect(certificate).toMatchObject({
      summary: expect.stringContaining('certificate for'),
      preview: certificate.summary,
    });
    expect(key).toMatchObject({ summary: expect.stringContaining('Ed25519'), preview: key.summary });
    expect(words).not.toHaveProperty('summary');
    expect(sextet(['reveal', 'certificate'], '', { cwd }).stdout).toContain(`«${certificate.summary}»`);
  });
});

test('a large folder gives the same with threads, with one, without the kernel, and file by file', () => {
  const random = new Random(19);
  const files = {};
  for (let index = 0; index < 700; index++) {
    const value = base64(random.pick(Object.values(VALUES))(random).subarray(0, 300));
    const text =
      index % 3 ? 'const orderController = 1;\n' : random.pick(Object.values(CONTEXTS))(value, random);
    files[`d${index % 7}/f${index}`] = index % 50 === 49 ? `<img src="data:;base64,YQ.=">\n${LINE}` : text;
  }
  // More values than a thread holds for one file.
  files['d5/many'] = LINE.repeat(10_001);
  const cwd = folderWith({ ...files, 'd6/binary': `\0\x01 ${LINE}` });
  symlinkSync('nowhere', join(cwd, 'gone'));
  const run = (command, args, paths = ['.', 'gone']) => {
    const { status, stdout } = spawnSync(
      'bash',
      ['-c', `${command} "$@" 2>&1`, '-', BIN, 'find', ...args, ...paths],
      {
        cwd,
        encoding: 'utf8',
        maxBuffer: 2 ** 26,
      },
    );
    return { status, stdout };
  };
  const node = `"${process.execPath}"`;
  const shared = run(node, []);
  expect([shared.status, shared.stdout.split('\n').length > 10_150]).toEqual([2, true]);
  expect(shared.stdout).toContain('sextet: note: d6/f699:1:');
  expect(run(`taskset -c "$(taskset -cp $$ | grep -oP ": \\K\\d+")" ${node}`, [])).toEqual(shared);
  expect(run(`${node} --no-expose-wasm`, [])).toEqual(shared);
  const named = [...Object.keys(files).sort(), 'gone'];
  expect(run(node, [], named)).toEqual(shared);
  expect(run(node, ['-c'])).toEqual(run(node, ['-c'], named));
}, 120_000);

test.each([
  ['199 files', 197, 0, false],
  ['200 files and more', 200, 0, true],
  ['3 MB', 1, 3_000_000, false],
  ['4 MB and more', 1, 4_000_000, true],
])('threads are started only where they pay: %s', (_, count, size, isShared) => {
  const first = Array.from({ length: count }, (_, index) => [`f${index}`, '.'.repeat(size)]);
  const cwd = folderWith({ ...Object.fromEntries(first), y: LINE, z: LINE });
  const { stdout, stderr } = sextet(['find', '-l', '.'], '', {
    cwd,
    env: { ...process.env, NODE_DEBUG: 'worker' },
  });
  expect([stdout, /create new worker/.test(stderr)]).toEqual([
    'y\nz\n',
    isShared && availableParallelism() > 1,
  ]);
});
