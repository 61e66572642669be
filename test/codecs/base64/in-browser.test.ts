import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';
import { launchBrowser } from '../../../scripts/browser.js';
import { CHECKS } from './suite.js';

// Node 20 has no Uint8Array.toBase64 or fromBase64.
test('the Uint8Array methods pass the same suite in Chromium', async () => {
  const bundle = await rolldown({ input: 'test/codecs/base64/in-browser.ts' });
  const { output } = await bundle.generate({ format: 'iife', name: 'suite' });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: output[0].code });
    expect(await page.evaluate('suite.run()')).toEqual({ passed: Object.keys(CHECKS), hasRun: true });
  } finally {
    await browser.close();
  }
});
