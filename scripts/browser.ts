import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { findProgram, type Program } from './programs.js';

/** Without these, Chromium calls home at every start. */
const QUIET_FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Chromium heeds only the last such list, so this one repeats those of Playwright's that matter here. */
const UNUSED_FEATURES = [
  // Each window would load its address bar's menus as two hidden pages, which takes longer than most tests do.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'],
  // These call home.
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch'],
  // These get in the way of driving a page.
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'PaintHolding'],
  ...['HttpsUpgrades', 'HttpsFirstBalancedModeAutoEnable', 'ThirdPartyStoragePartitioning'],
];

function onWindows(...paths: string[]): string[] {
  const { PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  return [PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((root) =>
    root ? paths.map((path) => join(root, path)) : [],
  );
}

export const CHROMIUM: Program = {
  title: 'Chromium or Google Chrome',
  setting: 'SEXTET_BROWSER',
  commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'],
  places: [
    ...['/usr/bin/chromium', '/snap/bin/chromium', '/opt/google/chrome/chrome'],
    ...['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...onWindows('Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'),
  ],
  debianPackage: 'chromium',
};

export const FIREFOX: Program = {
  title: 'Firefox',
  setting: 'SEXTET_FIREFOX',
  commands: ['firefox', 'firefox-esr'],
  places: ['/Applications/Firefox.app/Contents/MacOS/firefox', ...onWindows('Mozilla Firefox/firefox.exe')],
  debianPackage: 'firefox-esr',
};

export async function launchBrowser(): Promise<Browser> {
  // It is slow to load, and every run of the tests imports this file to see whether the browsers are there.
  const { chromium } = await import('playwright-core');
  const args = [...QUIET_FLAGS, `--disable-features=${UNUSED_FEATURES}`];
  return chromium.launch({ executablePath: findProgram(CHROMIUM), args });
}
