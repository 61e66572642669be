import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import jwt from 'jsonwebtoken';
import { describe, expect, test, vi } from 'vitest';
import { BIN, scratchFolder, sextet, start } from '../support/command.js';
import { png } from '../support/sample-files.js';

const b64 = (data) => Buffer.from(data).toString('base64');
const CONFIG = `{"n": 1.10, "a": "${b64('{"port": 80}')}", "b": "${b64('the old words')}"}`;
const SECRET = `# db\nkind: Secret\nmetadata: {name: db}\ndata:\n  user: YWRh   # stays\n  password: "b2xk"\n`;

/** A file, and an editor that runs `script` with the copy as $1. */
function prepare(content, script, name = 'doc') {
  const cwd = scratchFolder();
  const temporary = join(cwd, 'tmp $x');
  mkdirSync(temporary);
  writeFileSync(join(cwd, name), content);
  writeFileSync(join(cwd, 'editor'), script);
  const options = { cwd, env: { ...process.env, TMPDIR: temporary, VISUAL: '', EDITOR: 'sh ./editor' } };
  return {
    cwd,
    options,
    edit: (args = [], env = {}) =>
      sextet(['edit', name, ...args], '', { cwd, env: { ...options.env, ...env } }),
    read: (file = name) => readFileSync(join(cwd, file), 'utf8'),
    leftovers: () => readdirSync(temporary),
  };
}

describe('one value', () => {
  test('is changed in a private copy, which then goes', () => {
    const { cwd, edit, read, leftovers } = prepare(
      CONFIG,
      'stat -c %a "$1" "$(dirname "$1")"; echo "$1" | sed "s/.*[.]//"; sed -i s/80/443/ "$1"; touch "$1.swp"',
    );
    chmodSync(join(cwd, 'doc'), 0o640);
    expect(edit(['--pick', 'a'])).toMatchObject({ status: 0, stdout: '600\n700\njson\n', stderr: '' });
    expect(read()).toBe(CONFIG.replace(b64('{"port": 80}'), b64('{"port": 443}')));
    expect(statSync(join(cwd, 'doc')).mode & 0o777).toBe(0o640);
    expect(leftovers()).toEqual([]);
  });

  test('an image has its extension', () => {
    const { edit } = prepare(
      `<img src="data:image/png;base64,${b64(png())}">`,
      'echo "$1" | sed "s/.*[.]//"',
    );
    expect(edit().stdout).toBe('png\n');
  });

  test.each([
    ['the old words', 'new\\n', 'new', /dropped the newline/],
    ['the old words', 'new\\r\\n', 'new', /dropped the newline/],
    ['the old words\n', 'new\\n', 'new\n', /^$/],
    ['the old words', 'the old words\\n', 'the old words', /nothing was changed/],
  ])('%j saved as %j', (old, saved, value, message) => {
    const { edit, read } = prepare(`{"a":"${b64(old)}"}`, `printf '${saved}' > "$1"`);
    expect(edit()).toMatchObject({ status: 0, stderr: expect.stringMatching(message) });
    expect(read()).toBe(`{"a":"${b64(value)}"}`);
  });

  test('--deep opens a Helm release', () => {
    const release = `kind: Secret\ndata:\n  release: ${b64(b64(gzipSync('{"status":"pending"}')))}\n`;
    const { edit, read } = prepare(release, 'sed -i s/pending/failed/ "$1"');
    expect(edit(['--deep']).status).toBe(0);
    const once = String(Buffer.from(/release: (.*)/.exec(read())[1], 'base64'));
    expect(String(gunzipSync(Buffer.from(once, 'base64')))).toBe('{"status":"failed"}');
  });

  test('several need --pick, or a terminal', () => {
    const { options, edit, read } = prepare(CONFIG, 'printf new > "$1"');
    expect(edit()).toMatchObject({ status: 1, stderr: expect.stringMatching(/--pick:\n {2}\/a\n {2}\/b/) });
    const command = `"${process.execPath}" "${BIN}" edit doc`;
    const { stdout, status } = spawnSync('script', ['-qec', command, '/dev/null'], {
      ...options,
      input: '7\n2\n',
    });
    expect(String(stdout)).toMatch(/2\) {2}\/b {2}line 1, 13 bytes, the old words/);
    expect([status, read()]).toEqual([0, CONFIG.replace(b64('the old words'), b64('new'))]);
  });

  test('a signed one is refused before the editor opens', () => {
    const { edit } = prepare('eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhZGEifQ.x06ma06VP2xj', 'echo opened');
    expect(edit(['--pick', 'payload'])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/signed/),
    });
  });
});

describe('the editor', () => {
  test('VISUAL comes first, and may have arguments', () => {
    const { edit, read } = prepare(SECRET, 'exit 1');
    expect(edit([], { VISUAL: "sed -i 's/: old/: new pass/'" }).status).toBe(0);
    expect(read()).toBe(SECRET.replace('b2xk', b64('new pass')));
  });

  test('is never Sextet itself', () => {
    const { edit, read } = prepare(SECRET, 'sed -i s/old/new/ "$1"');
    expect(edit([], { VISUAL: 'sextet edit' }).status).toBe(0);
    expect(read()).toBe(SECRET.replace('b2xk', b64('new')));
    const wrapped = prepare(SECRET, `"${process.execPath}" "${BIN}" edit "$1"`);
    expect(wrapped.edit()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/starts sextet edit again/),
    });
  });

  test("gets kubectl's other resources as they are", () => {
    const { edit, read } = prepare(
      'kind: Deployment\nreplicas: 1\n',
      'sed -i s/1/2/ "$1"',
      'kubectl-edit-12.yaml',
    );
    expect([edit().status, read()]).toEqual([0, 'kind: Deployment\nreplicas: 2\n']);
  });

  test.each([
    ['echo x > "$1"; exit 3', /failed with status 3/],
    ['no-such-editor', /cannot start the editor/],
  ])('that fails changes nothing: %s', (script, message) => {
    const { edit, read, leftovers } = prepare(SECRET, script);
    expect(edit()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect([read(), leftovers()]).toEqual([SECRET, []]);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s leaves no copy', async (signal) => {
    const { cwd, options, read, leftovers } = prepare(SECRET, 'touch opened; exec sleep 60 2>&-');
    const { child, ended } = start(['edit', 'doc'], { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    await vi.waitUntil(() => existsSync(join(cwd, 'opened')), { timeout: 60_000 });
    child.kill(signal);
    expect((await ended).signal).toBe(signal);
    expect([read(), leftovers()]).toEqual([SECRET, []]);
  });
});

describe('work that cannot be applied is kept', () => {
  const keptIn = (stderr) => readFileSync(/kept, not encoded, in (.*)/.exec(stderr)[1], 'utf8');

  test('when the file changed meanwhile', () => {
    const { edit, read } = prepare(CONFIG, 'printf mine > "$1"; echo >> doc');
    const { status, stderr } = edit(['--pick', 'b']);
    expect(stderr).toMatch(/doc changed while the editor was open/);
    expect([status, keptIn(stderr), read()]).toEqual([1, 'mine', `${CONFIG}\n`]);
  });

  test('when the manifest is broken', () => {
    const { edit, read } = prepare(SECRET, 'echo "  a: [b" >> "$1"');
    const { status, stderr } = edit();
    expect(stderr).toMatch(/secret\.yaml:\d+:\d+: the manifest is not valid YAML/);
    expect([status, keptIn(stderr), read()]).toEqual([1, expect.stringContaining('a: [b'), SECRET]);
  });
});

test('a Secret in UTF-16 is edited as UTF-8, and stays UTF-16', () => {
  const saved = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const { cwd, edit } = prepare(saved(SECRET), 'sed -i s/old/é/ "$1"');
  expect(edit().status).toBe(0);
  expect(readFileSync(join(cwd, 'doc'))).toEqual(saved(SECRET.replace('b2xk', b64('é'))));
});

describe.each([
  ['LE', (text) => Buffer.from(text, 'utf16le')],
  ['LE with a BOM', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['BE with a BOM', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('a value in UTF-16 %s', (_, saved) => {
  const write = (text) => `k: ${b64(saved(text))}\n`;

  test('is edited as UTF-8, and loses the added newline', () => {
    const { edit, read } = prepare(write('hello there'), 'cat "$1"; sed -i s/there/é😀/ "$1"; echo >>"$1"');
    expect(edit()).toMatchObject({
      status: 0,
      stdout: 'hello there',
      stderr: expect.stringMatching(/dropped/),
    });
    expect(read()).toBe(write('hello é😀'));
  });

  test('stays if the copy is not UTF-8', () => {
    const { edit, read } = prepare(write('hello there'), `printf '\\351' >>"$1"`);
    expect(edit()).toMatchObject({ status: 1, stderr: expect.stringMatching(/not UTF-8.*is kept/s) });
    expect(read()).toBe(write('hello there'));
  });
});

describe('at a terminal', () => {
  const BREAK_THEN_MEND = `if grep -q '\\[' "$1"; then sed -i 's/: \\[/: /; s/^  user:.*/  port: "80"/' "$1"; else sed -i 's/: old/: [new/' "$1"; fi`;
  const atTerminal = (options, input, flags = '') => {
    const command = `"${process.execPath}" "${BIN}" edit doc ${flags}`;
    const { status, stdout } = spawnSync('script', ['-qec', command, '/dev/null'], { ...options, input });
    return { status, shown: String(stdout) };
  };

  test('an edit that cannot be applied is reopened, and a good one says what changed', () => {
    const { options, read, leftovers } = prepare(SECRET, BREAK_THEN_MEND);
    const { status, shown } = atTerminal(options, '\n');
    expect(shown).toMatch(
      /not valid YAML.*Reopen the editor.*doc: changed "password"; added "port"; removed "user"; changed other lines too\r\n$/s,
    );
    expect([status, leftovers()]).toEqual([0, []]);
    expect(read()).toContain(`port: ${b64('80')}\n  password: "${b64('new')}"`);
  });

  test('or kept, if the offer is declined', () => {
    const { options, read } = prepare(SECRET, BREAK_THEN_MEND);
    const { status, shown } = atTerminal(options, 'n\n');
    expect([status, read()]).toEqual([1, SECRET]);
    expect(readFileSync(/not encoded, in (.*)\r/.exec(shown)[1], 'utf8')).toContain('[new');
  });

  test('200 values are offered, with their keys padded to 40 columns at most', () => {
    const keys = Array.from({ length: 201 }, (_, at) => (at === 0 ? 'K'.repeat(50) : `K${at}`));
    const { options } = prepare(keys.map((key) => `${key}=${b64('the old words')}\n`).join(''), '');
    expect(atTerminal(options, '\n').shown).toMatch(/200\) {2}K199 {38}line 200.*\r\nThere are more/);
  });

  test.each([
    ['s/name: db/name: other/', '', /changed the manifest, but none of its values/],
    ['s/name: db/name: other/; s/: old/: new/', '', /changed "password"; changed other lines too/],
    ['s/old/newer/', '--pick password', /changed key "password", which now has 5 bytes/],
    ['s/old/newer/', '-q', /^$/],
  ])('the summary of %s %s', (script, flags, message) => {
    expect(atTerminal(prepare(SECRET, `sed -i '${script}' "$1"`).options, '', flags).shown).toMatch(message);
  });
});

describe('a whole Secret', () => {
  test.each([': > "$1"', `sed -i '/^[^#]/d' "$1"`])('is left alone when emptied by %s', (script) => {
    const { edit, read, leftovers } = prepare(SECRET, script);
    expect(edit()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/cancels the edit.*nothing was changed\n$/s),
    });
    expect([read(), leftovers()]).toEqual([SECRET, []]);
  });

  test.each(['host=db \nport=5432\n', 'port=5432\n \nhost=db \n', 'port=5432\nhost=db\t'])(
    'shows %j as lines',
    (text) => {
      const secret = (value) => `--- # db\nkind: Secret\ndata:\n  a: ${b64(value)}\n  b: aGk=\n`;
      const { edit, read } = prepare(secret(text), 'cat "$1"; sed -i s/5432/6543/ "$1"');
      expect(edit().stdout).toContain(`\n${text.replace(/\n$/, '').replace(/^/gm, '    ')}\n  b: hi\n`);
      expect(read()).toBe(secret(text.replace('5432', '6543')));
    },
  );

  test('quotes a new key that kubectl would rename', () => {
    const { edit, read } = prepare(SECRET, `printf '  %s: hi\\n' n 1.10 a.b >> "$1"`);
    expect(edit().status).toBe(0);
    expect(read()).toBe(`${SECRET}  "n": aGk=\n  "1.10": aGk=\n  a.b: aGk=\n`);
  });

  test('does not open if sops has encrypted it', () => {
    const sealed = 'ENC[AES256_GCM,data:eFFS,iv:aIQE,tag:LYVJ,type:str]';
    const { edit } = prepare(`kind: Secret\ndata:\n  a: ${sealed}\nsops:\n  mac: ${sealed}\n`, 'echo opened');
    expect(edit()).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/sops edit/) });
    expect(edit(['--force'])).toMatchObject({ status: 0, stdout: 'opened\n' });
  });
});

test.each([
  [[], '{\n  "header": {\n    "alg": "HS384",', String],
  [['--pick', 'T'], '{\n  "header": {', btoa],
  [['--pick', 'T/payload'], '{\n  "sub": "ada",', String],
])('a token is edited laid out, and signed again: %j', (flags, shown, written) => {
  const secret = 'x'.repeat(48);
  const sign = (sub) =>
    `A=1\nT=${written(jwt.sign({ sub, iat: 1 }, secret, { algorithm: 'HS384', keyid: 'k1' }))}\n`;
  const { cwd, edit, read } = prepare(sign('ada'), 'cat "$1"; sed -i s/ada/sam/ "$1"');
  writeFileSync(join(cwd, 'secret'), secret);
  expect(edit([...flags, '--secret-file', 'secret'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(shown),
    stderr: '',
  });
  expect(read()).toBe(sign('sam'));
});
