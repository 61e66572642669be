import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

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

interface BrowserKind {
  readonly title: string;
  /** The environment variable that names one. */
  readonly setting: string;
  readonly commands: readonly string[];
  readonly places: readonly string[];
  readonly debianPackage: string;
}

function onWindows(...paths: string[]): string[] {
  const { PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  return [PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((root) =>
    root ? paths.map((path) => join(root, path)) : [],
  );
}

const CHROMIUM: BrowserKind = {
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

export const FIREFOX: BrowserKind = {
  title: 'Firefox',
  setting: 'SEXTET_FIREFOX',
  commands: ['firefox', 'firefox-esr'],
  places: ['/Applications/Firefox.app/Contents/MacOS/firefox', ...onWindows('Mozilla Firefox/firefox.exe')],
  debianPackage: 'firefox-esr',
};

function findInstalled({ commands, places }: BrowserKind): string | undefined {
  return commands.map(onPath).find(Boolean) ?? places.find(isProgram);
}

/** Only as root: a test command should never ask for a password. */
function installFromDebian({ debianPackage }: BrowserKind): void {
  const apt = onPath('apt-get');
  if (!apt || process.getuid?.() !== 0) return;
  console.error(`No such browser was found, so Debian's ${debianPackage} is being installed.`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', debianPackage]])
    spawnSync(apt, ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], { env, stdio: ['ignore', 2, 2] });
}

/** The path of a browser of this kind. Installs one where it can, and otherwise throws. */
export function findBrowser(kind = CHROMIUM): string {
  const setting = process.env[kind.setting];
  if (setting) {
    const path = isProgram(setting) ? setting : onPath(setting);
    if (path) return path;
    throw new Error(`${kind.setting} is ${JSON.stringify(setting)}, which is not a program.`);
  }
  if (!findInstalled(kind)) installFromDebian(kind);
  const path = findInstalled(kind);
  if (path) return path;
  throw new Error(
    `No browser was found. Install ${kind.title} (on Debian: sudo apt-get install ${kind.debianPackage}), ` +
      `or set ${kind.setting} to the path of one.`,
  );
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findBrowser(), args: QUIET_FLAGS });
}
