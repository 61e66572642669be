import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];

/** Without these, Chromium calls home at every start. */
const QUIET_FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, command)).find(isProgram);
}

function usualPlaces(): string[] {
  const { PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  const onWindows = [PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((root) =>
    root
      ? [
          join(root, 'Google/Chrome/Application/chrome.exe'),
          join(root, 'Microsoft/Edge/Application/msedge.exe'),
        ]
      : [],
  );
  const onMac = ['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
    (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
  );
  return ['/usr/bin/chromium', '/snap/bin/chromium', '/opt/google/chrome/chrome', ...onMac, ...onWindows];
}

function findInstalled(): string | undefined {
  return COMMANDS.map(onPath).find(Boolean) ?? usualPlaces().find(isProgram);
}

/** Only as root: a test command should never ask for a password. */
function installFromDebian(): void {
  const apt = onPath('apt-get');
  if (!apt || process.getuid?.() !== 0) return;
  console.error("No browser was found, so Debian's chromium is being installed.");
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', 'chromium']])
    spawnSync(apt, ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], { env, stdio: ['ignore', 2, 2] });
}

/** The path of Chromium, Chrome or Edge. Installs one where it can, and otherwise throws. */
export function findBrowser(): string {
  const setting = process.env.SEXTET_BROWSER;
  if (setting) {
    const path = isProgram(setting) ? setting : onPath(setting);
    if (path) return path;
    throw new Error(`SEXTET_BROWSER is ${JSON.stringify(setting)}, which is not a program.`);
  }
  if (!findInstalled()) installFromDebian();
  const path = findInstalled();
  if (path) return path;
  throw new Error(
    'No browser was found. Install Chromium or Google Chrome (on Debian: sudo apt-get install chromium), ' +
      'or set SEXTET_BROWSER to the path of one.',
  );
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findBrowser(), args: QUIET_FLAGS });
}
