import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/formats/list.js';
import { scratchFolder, shell } from '../support/command.js';
import { base64, usePage } from './page.js';

const visit = usePage();

test('the command that is shown gives the same bytes as the page, for every envelope', async () => {
  const user = await visit();
  const folder = scratchFolder();
  const [name, content] = ["-it's $HOME `é`.txt", 'ada:é?>>~'.repeat(20)];
  const typed = { 'File name': "-a b'; $(c).txt", Field: '=x y', Key: 'k', Label: 'MY KEY' };
  writeFileSync(join(folder, name), content);
  await user.open({ [name]: content });
  await user.field('URL-safe').check();
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.select('Wrap', '76 columns');
  await user.select('Line ending', 'CRLF');
  for (const { title, writer } of FORMATS.filter((envelope) => envelope.writer)) {
    await user.select('Write as', title);
    for (const { label } of Object.values(writer.fields))
      if (typed[label]) await user.field(label).fill(typed[label]);
    const command = await user.command();
    expect([command, shell(command, folder).stdout]).toEqual([
      command,
      String((await user.download()).bytes),
    ]);
  }
});

test('the command never holds the input, and can be copied', async () => {
  const user = await visit();
  await user.type('{"password":"hunter2"}');
  await user.select('Read as', 'JSON');
  await user.select('Write as', 'Environment variable');
  await user.press('Copy the command');
  await user.page.locator('.command').getByText('Copied').waitFor();
  expect(await user.clipboard()).toBe('sextet encode --json --as env --name CONFIG_B64');
});

test('it gives the bytes of Download in every view and charset, and after each layer', async () => {
  const user = await visit();
  const folder = scratchFolder();
  const agrees = async () => {
    const command = await user.command();
    expect([command, shell(command, folder).bytes]).toEqual([command, (await user.download()).bytes]);
  };
  const open = (content) => {
    writeFileSync(join(folder, 'a.b64'), content);
    return user.open({ 'a.b64': content });
  };
  await user.choose('Decode');
  await open(base64(base64(gzipSync(base64('{"name":"é","list":[1,2]}')))));
  for (const layer of ['Base64', 'gzip', 'Base64']) {
    await user.press(`Peel ${layer}`);
    await agrees();
  }
  expect(await user.output()).toContain('"name": "é"');
  await open(base64(Buffer.from('caf\xe9 au lait', 'latin1')));
  await user.select('Charset', 'Western (windows-1252)');
  await agrees();
  await open('eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ.c2ln');
  await agrees();
});
