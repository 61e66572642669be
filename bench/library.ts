import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rolldown } from 'rolldown';
import { launchBrowser } from '../scripts/browser.js';
import { newestRuntime } from '../scripts/runtimes.js';
import type { LibraryRow } from './library-race.js';
import { printHeading, printRatio, RATIO_COLUMNS } from './report.js';

/** Each peer is bundled as it would be for that platform, so it uses its own fast paths. */
async function bundleFor(platform: 'node' | 'browser'): Promise<string> {
  const bundle = await rolldown({ input: 'bench/library-race.ts', platform });
  const { output } = await bundle.generate(
    platform === 'node' ? { format: 'esm' } : { format: 'iife', name: 'bench' },
  );
  return output[0].code;
}

function print(runtime: string, rows: readonly LibraryRow[], hasNativeMethods: boolean): void {
  printHeading(`Library, ${runtime}`, RATIO_COLUMNS);
  for (const { direction, size, times } of rows) {
    const isLarge = size > 4096;
    const work = `${direction}, ${isLarge ? '1 MB' : size > 64 ? '4 KB' : '64 B'}`;
    // Buffer's decoder checks nothing, so it is a ceiling and no peer. Native methods set the target where they exist.
    const isBufferPeer = isLarge && direction === 'encode' && !hasNativeMethods;
    const peers = Object.keys(times).filter(
      (name) => name !== 'sextet' && (name !== 'Buffer' || isBufferPeer),
    );
    const [fastest] = peers.sort((a, b) => times[a] - times[b]);
    const isLargeDecode = isLarge && direction !== 'encode';
    printRatio(
      work,
      times.sextet,
      `\`${fastest}\``,
      times[fastest],
      isLargeDecode && !hasNativeMethods ? 3 : 0.9,
    );
    if (isLarge && times.Buffer && !isBufferPeer)
      printRatio(work, times.sextet, isLargeDecode ? '`Buffer`, unchecked' : '`Buffer`', times.Buffer);
  }
}

export async function benchLibrary(folder: string): Promise<void> {
  const script = join(folder, 'library.mjs');
  writeFileSync(join(folder, 'race.mjs'), await bundleFor('node'));
  writeFileSync(
    script,
    "import { run } from './race.mjs';\nconsole.log(JSON.stringify([process.version, await run(), !!Uint8Array.fromBase64]));",
  );
  for (const node of [process.execPath, newestRuntime('node')]) {
    const [version, rows, hasNativeMethods] = JSON.parse(execFileSync(node, [script], { encoding: 'utf8' }));
    print(`Node ${version.slice(1)}`, rows, hasNativeMethods);
  }
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: await bundleFor('browser') });
    print(
      `Chromium ${browser.version().split('.')[0]}`,
      await page.evaluate<LibraryRow[]>('bench.run()'),
      true,
    );
  } finally {
    await browser.close();
  }
}
