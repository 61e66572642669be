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
  return chromium.launch({ executablePath: findProgram(CHROMIUM), args: QUIET_FLAGS });
}
