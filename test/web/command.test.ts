import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ENVELOPES } from '../../src/formats/list.js';
import { scratchFolder, shell } from '../support/command.js';
import { usePage } from './page.js';

const visit = usePage();

test('the command that is shown gives the same bytes as the page, for every envelope', async () => {
  const user = await visit();
  const folder = scratchFolder();
  const [name, content] = ["-it's $HOME `é`.txt", 'ada:é?>>~'.repeat(20)];
  const typed = { 'File name': "-a b'; $(c).txt", Field: '=x y', Key: 'k', Label: 'MY KEY' };
  writeFileSync(join(folder, name), content);
  await user.open({ [name]: content });
  await user.select('Alphabet', 'URL-safe');
  await user.page.getByRole('button', { name: 'More options' }).click();
  await user.select('Wrap', '76 columns');
  await user.select('Line ending', 'CRLF');
  for (const { title, writer } of ENVELOPES.filter((envelope) => envelope.writer)) {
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
