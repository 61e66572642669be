import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { findProgram } from '../programs.js';
import { base64, SECRET } from './samples.js';

const NEOVIM = {
  title: 'Neovim',
  setting: 'SEXTET_NEOVIM',
  commands: ['nvim'],
  debianPackage: 'neovim',
};

/** Drives Neovim's own commands, with stand-ins only for the prompts. It prints what it saw as JSON. */
const SESSION = `
local seen = {}
local function await(what, test) assert(vim.wait(20000, test, 20), 'gave up waiting for ' .. what) end
local function changing(what, action)
  local tick = vim.b.changedtick
  action()
  await(what, function() return vim.b.changedtick ~= tick end)
end
vim.cmd('edit secret.yaml')
await('diagnostics', function() return #vim.diagnostic.get(0) > 0 end)
seen.diagnostics = vim.tbl_map(function(found) return { found.lnum, found.code } end, vim.diagnostic.get(0))

vim.fn.search('${base64('behind two emoji')}')
vim.lsp.buf.hover()
await('the hover', function() return #vim.api.nvim_list_wins() > 1 end)
seen.hover = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]), 0, -1, true), '\\n')

vim.ui.input = function(options, confirm) seen.box = options.default; confirm('renamed 😀') end
changing('the rename', vim.lsp.buf.rename)

vim.fn.search('${base64('stray\n')}')
vim.ui.select = function(items, _, choose) choose(items[1], 1) end
changing('the quick fix', vim.lsp.buf.code_action)
await('fewer diagnostics', function() return #vim.diagnostic.get(0) == 1 end)
vim.cmd('silent write')
io.stdout:write(vim.json.encode(seen))
`;

/** Runs Neovim with the very lines that the manual gives. */
export function tryNeovim(folder: string): void {
  const nvim = findProgram(NEOVIM);
  const [, setUp] = /^```lua\n(.*?)^```/ms.exec(readFileSync('docs/editors.md', 'utf8')) ?? [];
  mkdirSync(folder);
  symlinkSync(resolve('dist/bin/sextet.cjs'), join(folder, 'sextet'));
  writeFileSync(join(folder, 'init.lua'), setUp);
  writeFileSync(join(folder, 'session.lua'), SESSION);
  writeFileSync(join(folder, 'secret.yaml'), SECRET);
  const env = {
    ...process.env,
    PATH: folder + delimiter + process.env.PATH,
    XDG_CACHE_HOME: folder,
    XDG_STATE_HOME: folder,
  };
  const args = ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-c', 'luafile session.lua', '-c', 'qa!'];
  const seen = JSON.parse(execFileSync(nvim, args, { cwd: folder, env, encoding: 'utf8' }));
  assert.deepEqual(seen.diagnostics.sort(), [
    [6, 'last-newline'],
    [8, 'undecodable'],
  ]);
  assert.match(seen.hover, /^behind two emoji$/m);
  assert.equal(seen.box, 'behind two emoji');
  assert.equal(
    readFileSync(join(folder, 'secret.yaml'), 'utf8'),
    SECRET.replace(base64('behind two emoji'), base64('renamed 😀')).replace(
      base64('stray\n'),
      base64('stray'),
    ),
  );
  const [version] = execFileSync(nvim, ['--version'], { encoding: 'utf8' }).split('\n');
  console.log(`ok: ${version}: diagnostics, hover, rename and the quick fix`);
}
