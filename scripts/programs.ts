import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A program from outside npm that a test or a check runs. */
export interface Program {
  readonly title: string;
  /** The environment variable that names one. */
  readonly setting?: string;
  readonly commands: readonly string[];
  /** Where it may be when it is not on the PATH. */
  readonly places?: readonly string[];
  readonly debianPackage: string;
}

export function tool(command: string, debianPackage: string): Program {
  return { title: command, commands: [command], debianPackage };
}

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

function findInstalled({ setting, commands, places = [] }: Program): string | undefined {
  const named = setting && process.env[setting];
  if (!named) return commands.map(onPath).find(Boolean) ?? places.find(isProgram);
  const path = isProgram(named) ? named : onPath(named);
  if (path) return path;
  throw new Error(`${setting} is ${JSON.stringify(named)}, which is not a program.`);
}

/** Installs Debian's packages, and only as root: a test command should never ask for a password. */
export function installMissing(programs: readonly Program[]): void {
  const packages = programs.filter((program) => !findInstalled(program)).map((each) => each.debianPackage);
  const apt = onPath('apt-get');
  if (packages.length === 0 || !apt || process.getuid?.() !== 0) return;
  console.error(`Installing what the tests need from Debian: ${packages.join(', ')}.`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', ...packages]])
    spawnSync(apt, ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], { env, stdio: ['ignore', 2, 2] });
}

/** The program's path. Installs it where it can, and otherwise throws. */
export function findProgram(program: Program): string {
  installMissing([program]);
  const path = findInstalled(program);
  if (path) return path;
  const { title, debianPackage, setting } = program;
  const otherWay = setting ? `, or set ${setting} to its path` : '';
  throw new Error(
    `${title} was not found. Install it (on Debian: sudo apt-get install ${debianPackage})${otherWay}.`,
  );
}
