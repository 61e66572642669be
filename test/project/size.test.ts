import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';

async function chunksOf(source) {
  const input = join(scratchFolder(), 'entry.js');
  writeFileSync(input, source);
  return (await (await rolldown({ input, logLevel: 'silent' })).generate({ minify: true })).output;
}

const bundleOf = async (source) => (await chunksOf(source))[0];

/** The minified kilobytes that load before the first call: the entry's chunk, and all that it imports statically. */
async function kilobytesAtOnce(entry, names) {
  const chunks = await chunksOf(`export ${names} from ${JSON.stringify(resolve(exports[entry].default))};`);
  const loaded = new Set([chunks[0]]);
  for (const { imports } of loaded)
    for (const name of imports) loaded.add(chunks.find(({ fileName }) => fileName === name));
  return [...loaded].reduce((sum, { code }) => sum + Buffer.byteLength(code), 0) / 1000;
}

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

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

/** Each leaves about a quarter to grow into, so that what fails here is a room or a library that was pulled in. */
const MOST_KILOBYTES = {
  '.': 10,
  './charset': 11,
  './json': 33,
  './stream': 90,
  './envelope': 280,
  './pipeline': 76,
  './jwt': 83,
  './codecs': 35,
  './find': 430,
};

test.each(Object.keys(exports).filter((entry) => exports[entry].default))(
  '%s keeps to its size',
  async (entry) => expect(await kilobytesAtOnce(entry, '*')).toBeLessThan(MOST_KILOBYTES[entry]),
);

test.each(['pack', 'packStream'])('%s alone loads under 40 KB at once, and never a scanner', async (name) => {
  expect(await kilobytesAtOnce('./envelope', `{ ${name} }`)).toBeLessThan(40);
  const chunks = await chunksOf(`export { ${name} } from ${LIBRARY.replace('index.js', 'envelope.js')};`);
  const shipped = chunks.flatMap(({ modules }) =>
    Object.keys(modules).filter((id) => modules[id].renderedLength > 0),
  );
  expect(shipped.filter((id) => /scanner|[/]yaml[/]/.test(id))).toEqual([]);
});
