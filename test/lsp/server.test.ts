import { generateKeyPairSync } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { replace } from '../../src/find.js';
import { BIN, scratchFolder, sextet } from '../support/command.js';
import { ownServer, startServer } from '../support/language-client.js';
import { png } from '../support/sample-files.js';
import { hmacToken } from '../support/tokens.js';
import { b64, certificate, pem, secretOf } from './samples.js';

const server = await startServer();
afterAll(() => server.stop());

const HELLO = b64('hello, world');
const hoverOver = (data) =>
  server.open('a.json', `{"encoding":"base64","content":"${b64(data)}"}`).hover(b64(data));
const lastMessage = () => server.heard.messages.at(-1);

describe('hover', () => {
  test('shows text, and nothing beside a value', async () => {
    const file = server.open('a.py', `greeting = "${HELLO}"  # getUserName, SHA1\nshort = "aGk="\n`);
    expect(await file.hover(HELLO)).toMatch(/, 12 bytes\n\n```text\nhello, world\n```$/);
    expect(await file.hover('aGk=')).toContain('\nhi\n');
    for (const word of ['greeting', 'getUserName', 'SHA1']) expect(await file.hover(word)).toBeUndefined();
  });

  test('lays JSON out with its numbers as written', async () =>
    expect(await hoverOver('{"id":12345678901234567890,"a":[1.0]}')).toContain(
      '```json\n{\n  "id": 12345678901234567890,\n  "a": [\n    1.0\n  ]\n}\n```',
    ));

  test('shows 100 lines, and says when there are more', async () => {
    const lines = (count) => Array.from({ length: count }, (_, index) => `line ${index + 1}`).join('\n');
    expect(await hoverOver(lines(100))).toMatch(/line 100\n```$/);
    expect(await hoverOver(lines(101))).toMatch(/line 100\n```\n\nThis is only part of it\.$/);
  });

  const token = hmacToken({ sub: 'ada', iat: 1_700_000_000, exp: 1_700_003_600 });
  test.each([
    ['alone', `${token}\n`, token.split('.')[2]],
    ['in a header', `GET /\nAuthorization: Bearer ${token}\nHost: a\n`, token],
    ['in JSON', `{"id_token":"${token}"}`, token.split('.')[1]],
    ['in a Secret', secretOf({ token: b64(token) }), b64(token)],
  ])("shows a token's claims and dates: %s", async (_, text, part) => {
    const hover = await server.open('a', text).hover(part);
    expect(hover).toMatch(/Expired +14 November 2023, 23:13 UTC \(\d+ years ago\)/);
    expect(hover).toContain('"sub": "ada"');
    expect(hover).toContain('not verified');
  });

  test("shows a certificate's summary, as a block and inside a Secret", async () => {
    const block = pem(certificate('20990101000000Z'));
    for (const text of [block, secretOf({ 'tls.crt': b64(block) })])
      expect(await server.open('a', text).hover(/MII|LS0t/.exec(text)[0])).toMatch(
        /certificate for shop\.test, expires in \d+ years.*1 January 2099.*checks no signature/s,
      );
  });

  test('shows what a private key is, and not the key', async () => {
    const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
    const hover = await hoverOver(key);
    expect(hover).toContain('Ed25519');
    expect(hover).not.toContain(key.split('\n')[1]);
  });

  test('shows a tree of data in its view', async () =>
    expect(
      await hoverOver(Buffer.from('\xd9\xd9\xf7\xa2\x64name\x63Ada\x63age\x18\x24', 'latin1')),
    ).toContain('"age": 36'));

  test('shows a tree of up to 64 KiB, and the first four certificates of a bundle', async () => {
    const tree = (size) =>
      Buffer.concat([
        Buffer.of(0xd9, 0xd9, 0xf7, 0x99, (size - 6) >> 8, size - 6),
        Buffer.alloc(size - 6, 1),
      ]);
    expect(await hoverOver(tree(65_536))).toContain('55799(');
    expect(await hoverOver(tree(65_537))).not.toContain('55799(');
    expect(await hoverOver(pem(certificate('20990101000000Z')).repeat(5))).toContain('and 1 more');
  });

  test('shows an image of up to 64 KiB', async () => {
    const image = (size) => Buffer.concat([png()], size);
    expect(await hoverOver(image(65_536))).toContain(`](data:image/png;base64,${b64(image(65_536))})`);
    expect(await hoverOver(image(65_537))).toMatch(/^PNG image(?!.*data:)/s);
  });

  test('names the layers, and leaves one on that holds over 16 MiB', async () => {
    expect(await hoverOver(b64(gzipSync('deep down here')))).toMatch(
      /Base64 → Base64 → gzip\n.*deep down here/s,
    );
    expect(await hoverOver(gzipSync(Buffer.alloc(2 ** 24, 'a b')))).toContain('16 MiB, under Base64 → gzip');
    expect(await hoverOver(gzipSync(Buffer.alloc(2 ** 24 + 1, 'a b')))).toContain('limit of 16 MiB');
  });

  test('shows other bytes in hex, and text in its declared charset', async () => {
    expect(await hoverOver(Buffer.from([0, 1, 2, 0xfe, 0xff, 0]))).toContain('00 01 02 fe ff 00');
    const html = `<a href="data:text/plain;charset=shift_jis;base64,k/qWew==">`;
    expect(await server.open('a.html', html).hover('k/q')).toContain('\n日本\n');
  });

  test.each([
    '[run](command:workbench.action.quit) ![x](http://a.test/x.png) <img src=x>',
    '```\n[run](command:quit)\n````\n~~~\n[run](command:quit)',
    '<svg xmlns="http://www.w3.org/2000/svg"><image href="http://a.test/x"/></svg>',
  ])('keeps markup inside one block of code: %s', async (text) => {
    const [, before, fence, code] = /^(.*?)^(`{3,})\w+\n(.*)\n\2$/ms.exec(await hoverOver(text));
    expect(code).toBe(text);
    expect(code).not.toContain(fence);
    expect(before).not.toMatch(/[<[]/);
  });

  test('writes out what would hide other text', async () =>
    expect(await hoverOver('pay \u202eevil\rover\x1b[2J')).toContain('pay \\u202eevil\\u000dover\\u001b[2J'));

  test.each([
    [{ capabilities: { textDocument: { hover: { contentFormat: ['plaintext'] } } } }, /```|data:/],
    [{ clientInfo: { name: 'Neovim' } }, /data:/],
    [{ initializationOptions: { images: false } }, /data:/],
  ])('suits the editor: %j', async (initialize, unwanted) => {
    const hover = await (await ownServer(initialize)).open('a.txt', `logo: ${b64(png())}`).hover('iVBOR');
    expect(hover).toContain('PNG');
    expect(hover).not.toMatch(unwanted);
  });
});

test.each([
  ['emoji', `😀 é 日本\n😀😀 "${HELLO}" 😀`, 1, 6],
  ['CRLF', `a\r\n\r\nb = ${HELLO}\r\n`, 2, 4],
  ['CR', `a\r\rb = ${HELLO}\r`, 2, 4],
  ['a BOM', `\ufeff{"é":"${HELLO}"}`, 0, 7],
  ['half a surrogate pair', `\ud83d x ${HELLO} \udc00`, 0, 4],
  ['over 4 MiB before it', `${'😀 words and words\n'.repeat(220_000)}é ${HELLO}`, 220_000, 2],
])('positions are right with %s', async (_, text, line, character) => {
  const file = server.open('a', text);
  const range = { start: { line, character }, end: { line, character: character + HELLO.length } };
  expect((await file.at('textDocument/hover', HELLO)).range).toEqual(range);
  expect(await file.at('textDocument/prepareRename', HELLO)).toEqual({ range, placeholder: 'hello, world' });
  expect((await file.rename(HELLO, 'hello 😀')) === text.replace(HELLO, b64('hello 😀'))).toBe(true);
});

describe('rename', () => {
  test('makes the smallest edit, or none', async () => {
    const file = server.open('a.env', `A=${HELLO}\n`);
    const editsFor = async (newName) =>
      (await file.at('textDocument/rename', HELLO, { newName })).changes[file.uri];
    expect(await editsFor('hello; world')).toEqual([{ range: expect.anything(), newText: '7' }]);
    expect(file.text((await editsFor('hello; world'))[0].range)).toBe('s');
    expect(await editsFor('hello, world')).toEqual([]);
  });

  test.each([
    ['a.log', 'POST /hooks body=eyJuIjoxfQ%3D%3D ok', 'eyJu', 'body'],
    ['a.json', `{"a":"${b64('one ???>>> one').replaceAll('/', '\\/')}"}`, 'b25l', '/a'],
    ['a.txt', `id ${Buffer.from('one ???>>> one').toString('base64url')}`, 'b25l', undefined],
    ['a.pem', pem('some words '.repeat(9)).replaceAll('\n', '\r\n'), 'c29t', undefined],
  ])('spells as set does in %s', async (name, text, part, key) => {
    const value = 'other ???>>> words '.repeat(7);
    expect(await server.open(name, text).rename(part, value)).toBe(await replace(text, key, value));
  });

  test('changes the one at the cursor among values with one key', async () => {
    const file = server.open('a.log', `a=${HELLO}\nlater a=${HELLO} \n`);
    expect(await file.rename(`${HELLO} `, 'the second one')).toBe(
      `a=${HELLO}\nlater a=${b64('the second one')} \n`,
    );
  });

  test('keeps layers, UTF-16 and a last newline', async () => {
    const renamed = async (data) =>
      Buffer.from(
        / k: (.*)/.exec(await server.open('a', secretOf({ k: b64(data) })).rename(b64(data), 'new'))[1],
        'base64',
      );
    expect(String(gunzipSync(await renamed(gzipSync('old text'))))).toBe('new');
    expect((await renamed(Buffer.from('Get-Date', 'utf16le'))).toString('utf16le')).toBe('new');
    expect(String(await renamed('old\n'))).toBe('new\n');
    expect(lastMessage()).toContain('ends in a newline');
  });

  test('fills a placeholder', async () =>
    expect(await server.open('a', secretOf({ k: 'CHANGE_ME!' })).rename('CHANGE', 'new')).toBe(
      secretOf({ k: 'bmV3' }),
    ));

  test.each([
    [`token=${hmacToken({ a: 1 })}`, 'eyJ', /is signed/],
    [secretOf({ k: b64('one\ntwo\n') }), 'b25l', /more than one line/],
    [secretOf({ k: b64(png()) }), 'iVBOR', /not UTF-8 text/],
  ])('refuses with the reason: %#', async (text, part, reason) => {
    const file = server.open('a', text);
    await expect(file.at('textDocument/prepareRename', part)).rejects.toThrow(reason);
    await expect(file.rename(part, 'x')).rejects.toThrow(reason);
  });

  test("passes on set's checks of the result", async () => {
    const file = server.open('a', secretOf({ k: HELLO }));
    await expect(file.rename(HELLO, 'x'.repeat(2 ** 20 + 1))).rejects.toMatchObject({
      code: -32803,
      message: /1 MiB/,
    });
  });

  test("a key's name makes no link in a message", async () => {
    const file = server.open('a.json', `{"[key](command:quit)":"${b64('hello, world\n')}"}`);
    await file.rename('aGVs', 'hello again');
    expect(lastMessage()).toContain('[key] (command:quit)');
  });
});

describe('code actions', () => {
  const take = async (file, part, title) =>
    file.edit(
      (await file.actions(file.rangeOf(part))).find((action) => title.test(action.title)).edit.changes[
        file.uri
      ],
    );

  test.each([
    ['a é😀 b', 'é😀 ', /^Encode/, `a ${b64('é😀 ')}b`],
    ['a\r\nb\r\n', 'a\r\nb', /^Encode/, `${b64('a\r\nb')}\r\n`],
    ['x YWJj \n', ' YWJj \n', /^Decode/, 'x abc \n'],
    ['?body=eyJuIjoxfQ%3D%3D&a=1', 'eyJuIjoxfQ%3D%3D', /^Decode/, '?body={"n":1}&a=1'],
    [secretOf({ k: b64('pw\r\n') }), 'k: c', /newline/, secretOf({ k: b64('pw') })],
  ])('%j, at %j: %s', async (text, part, title, result) =>
    expect(await take(server.open('a', text), part, title)).toBe(result),
  );

  test('offers ten fixes at most', async () => {
    const keys = Array.from({ length: 11 }, (_, at) => [`k${at}`, b64('pw\n')]);
    const file = server.open('a', secretOf(Object.fromEntries(keys)));
    expect(await file.actions(file.rangeOf(file.text()), { only: ['quickfix'] })).toHaveLength(10);
  });

  test('offers no decoding that would lose text or bytes', async () => {
    const file = server.open('a', `name: ${HELLO} ${b64(png())}`);
    for (const part of [`name: ${HELLO}`, b64(png())])
      expect((await file.actions(file.rangeOf(part))).map(({ title }) => title)).toEqual([
        'Encode the selection as Base64',
      ]);
    expect(await file.actions(file.rangeOf(''))).toEqual([]);
    expect(await file.actions(file.rangeOf(HELLO), { only: ['quickfix'] })).toEqual([]);
    expect(await file.actions(file.rangeOf(HELLO), { only: ['refactor'] })).toHaveLength(2);
  });

  test('are worked out late, and with their version, for an editor that can take that', async () => {
    const { open, connection } = await ownServer({
      capabilities: {
        workspace: { workspaceEdit: { documentChanges: true } },
        textDocument: { codeAction: { resolveSupport: { properties: ['edit'] } } },
      },
    });
    const file = open('a', 'abc');
    const [action] = await file.actions(file.rangeOf('abc'));
    expect(action.edit).toBeUndefined();
    expect((await connection.sendRequest('codeAction/resolve', action)).edit.documentChanges).toEqual([
      {
        textDocument: { uri: file.uri, version: 1 },
        edits: [{ range: file.rangeOf('abc'), newText: 'YWJj' }],
      },
    ]);
    file.replace('a', 'xa');
    await expect(connection.sendRequest('codeAction/resolve', action)).rejects.toMatchObject({
      code: -32801,
    });
  });
});

describe('diagnostics', () => {
  const [expired, valid] = ['20200101000000Z', '20990101000000Z'].map((date) => pem(certificate(date)));

  test.each([
    [secretOf({ k: 'not*base64' }), 'undecodable', '*base64', /"\*"/],
    [secretOf({ k: 'pa$$word' }), 'undecodable', '$$word', /"\$"/],
    ['<img src="data:image/png;base64,iVBORw0KG">', 'undecodable', /G$/, /./],
    [
      secretOf({ k: b64('correct horse\n') }),
      'last-newline',
      b64('correct horse\n'),
      /^(?!.*horse).*newline/,
    ],
    [`DB_PASSWORD=${b64('hunter2 pw\n')}\nA=1\n`, 'last-newline', b64('hunter2 pw\n'), /newline/],
    [expired, 'expired', /^MII/, /^this certificate expired on 1 January 2020/],
    [secretOf({ k: b64(valid + expired) }), 'expired', /^LS0t/, /^certificate 2 of the 2 here expired/],
  ])('reports %#: %s', async (text, code, marked, message) => {
    const file = server.open('a', text);
    const diagnostics = await file.diagnostics();
    expect(diagnostics).toMatchObject([{ code, source: 'sextet', message: expect.stringMatching(message) }]);
    expect(file.text(diagnostics[0].range)).toMatch(marked);
  });

  test.each([
    valid,
    `token=${hmacToken({ exp: 1 })}`,
    `GREETING=${b64('hello, world\n')}\nA=1\n`,
    'checksum: aGVsbG8gd29ybGQgaGVsbG8gd29ybGQ*\n',
    secretOf({ lines: b64('a\nb\n'), json: b64('{"a":1}\n'), 'a.yaml': b64('a: 1\n'), empty: '""' }),
    secretOf({ 'app.properties': b64('user=ada\n'), '.htpasswd': b64('ada:hash\n') }),
    // biome-ignore lint/suspicious/noTemplateCurlyInString: These are other languages' templates.
    ...['"{{ .Values.a | b64enc }}"', '${A}', '$A', '$(A)', '<your password>', 'ENC[AES256_GCM,data:a]'].map(
      (k) => secretOf({ k }),
    ),
    '<img src="data:image/png;base64,iVBORw0KG...">',
    'src = "data:image/png;base64,iVBORw0KG" + rest',
  ])('says nothing of %#', async (text) => expect(await server.open('a', text).diagnostics()).toEqual([]));

  test('follow the text, stop at 100, and go when it closes', async () => {
    const file = server.open(
      'a',
      secretOf(Object.fromEntries(Array.from({ length: 101 }, (_, at) => [`k${at}`, 'a*']))),
    );
    expect(await file.diagnostics()).toHaveLength(100);
    file.replace(file.text(), secretOf({ k: 'a*' }));
    expect(await file.diagnostics()).toHaveLength(1);
    await server.connection.sendNotification('textDocument/didClose', { textDocument: { uri: file.uri } });
    expect(await file.hover('a*')).toBeUndefined();
    expect(server.heard.diagnostics.at(-1)).toEqual({ uri: file.uri, diagnostics: [] });
  });
});

test('inlay hints show short text, and only once they are asked for', async () => {
  const { open, connection } = await ownServer();
  const values = {
    a: b64('pw\n'),
    b: b64('x '.repeat(30)),
    c: b64(`${'x '.repeat(30)}x`),
    d: b64([0, 1, 2]),
  };
  const file = open('a', secretOf(values));
  const hints = (part = file.text()) => file.ask('textDocument/inlayHint', { range: file.rangeOf(part) });
  const configure = (settings) =>
    connection.sendNotification('workspace/didChangeConfiguration', { settings });
  expect(await hints()).toEqual([]);
  await configure({ sextet: { inlayHints: true } });
  expect(await hints()).toMatchObject([
    { label: 'pw↵', position: file.rangeOf(values.a).end },
    { label: 'x '.repeat(30) },
  ]);
  expect(await hints(values.a)).toHaveLength(1);
  await configure({ inlayHints: false });
  expect(await hints()).toEqual([]);
});

describe('large files', () => {
  const large = `first ${HELLO}\n${`${'a line of words, '.repeat(60)}${b64('some other value')}\n`.repeat(5000)}`;

  test('typing cancels what waits, and only the last version is checked', async () => {
    const file = server.open('a.log', large);
    const hovers = [];
    for (let count = 0; count < 30; count++) {
      hovers.push(file.hover(HELLO).catch(({ code }) => code));
      file.replace('first', 'first x');
    }
    expect(await file.hover(HELLO)).toContain('hello, world');
    expect(new Set(await Promise.all(hovers))).toEqual(new Set([-32801]));
    await file.diagnostics();
    expect(
      server.heard.diagnostics.filter(({ uri }) => uri === file.uri).map(({ version }) => version),
    ).toEqual([31]);
  });

  test('a cancelled request is answered as cancelled', async () => {
    const source = new CancellationTokenSource();
    const hover = server.open('a.log', large).at('textDocument/hover', HELLO, {}, source.token);
    source.cancel();
    await expect(hover).rejects.toMatchObject({ code: -32800 });
  });

  test('one of over 16 million characters is left alone, with one message', async () => {
    const { open, heard } = await ownServer();
    const file = open('long.log', `a b ${HELLO} .`.padEnd(16_000_001, `${'.'.repeat(999)}\n`));
    file.replace('a', 'c');
    expect(await file.hover(HELLO)).toBeUndefined();
    expect(heard.messages).toEqual([expect.stringMatching(/long\.log has over 16,000,000 characters/)]);
    file.replace('c', '');
    expect(await file.hover(HELLO)).toContain('hello, world');
  });
});

test('it logs nothing, writes no file, and ends as the protocol says', async () => {
  const folder = scratchFolder();
  const options = { cwd: folder, env: { HOME: folder, TMPDIR: folder } };
  const { open, connection, heard, ended } = await ownServer(
    { trace: 'verbose' },
    [BIN, 'lsp', '--stdio'],
    options,
  );
  const file = open('a', secretOf({ k: HELLO }));
  await file.hover(HELLO);
  await file.rename(HELLO, 'x');
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await ended).toBe(0);
  expect([heard.logs, heard.stderr, readdirSync(folder)]).toEqual([[], '', []]);
});

test('it takes no file', () => expect(sextet(['lsp', 'a.yaml'])).toMatchObject({ status: 2, stdout: '' }));

test('a document that is closed loses its diagnostics', async () => {
  const file = server.open('a.env', `DB_PASSWORD=${b64('hunter2 pw\n')}\nA=1\n`);
  expect(await file.diagnostics()).toHaveLength(1);
  await server.connection.sendNotification('textDocument/didClose', { textDocument: { uri: file.uri } });
  const last = () => server.heard.diagnostics.findLast(({ uri }) => uri === file.uri).diagnostics;
  await expect.poll(last, { timeout: 60_000 }).toEqual([]);
});

test('a hover says that a date in a token is none', async () => {
  const token = hmacToken({ exp: 'soon' });
  expect(await server.open('a.txt', `${token}\n`).hover(token)).toContain('"soon" is not a date');
});
