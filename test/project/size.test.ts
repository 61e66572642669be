import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';

async function bundleOf(source) {
  const input = join(scratchFolder(), 'entry.js');
  writeFileSync(input, source);
  const { output } = await (await rolldown({ input })).generate({ minify: true });
  return output[0];
}

const LIBRARY = JSON.stringify(resolve('dist/lib/index.js'));

test('encode and decode cost at most 3 KB gzipped', async () => {
  const { code } = await bundleOf(`export { encode, decode } from ${LIBRARY};`);
  expect(gzipSync(code).length).toBeLessThanOrEqual(3000);
});

test('the main entry point has no dependency and no kernel', async () => {
  const { moduleIds } = await bundleOf(`export * from ${LIBRARY};`);
  expect(moduleIds.length).toBeGreaterThan(5);
  expect(moduleIds.filter((id) => /node_modules|kernel/.test(id))).toEqual([]);
});

test('deobfuscate alone costs at most 4 KB gzipped, with no compressor and no kernel', async () => {
  const { code, modules } = await bundleOf(
    `export { deobfuscate } from ${LIBRARY.replace('index.js', 'pipeline.js')};`,
  );
  const shipped = Object.keys(modules).filter((id) => modules[id].renderedLength > 0);
  expect(shipped.filter((id) => /node_modules|kernel|json/.test(id))).toEqual([]);
  expect(gzipSync(code).length).toBeLessThanOrEqual(4000);
});
