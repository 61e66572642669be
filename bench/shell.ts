import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Contender } from './measure.js';

export function quote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

export const NODE = quote(process.execPath);
export const BIN = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.sextet);
export const SEXTET = `${NODE} ${quote(BIN)}`;

/** Runs a bash command that must end with this status, and returns what it printed. */
export function bash(command: string, status = 0): { stdout: string; stderr: string } {
  const result = spawnSync('bash', ['-o', 'pipefail', '-c', command], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  if (result.status !== status)
    throw new Error(`${command}\nended with ${result.status}: ${result.stdout}${result.stderr}`);
  return result;
}

/** Timed by the shell, which leaves out the cost of starting the shell itself. */
export function timed(name: string, command: string, status = 0): Contender {
  const script = `start=$EPOCHREALTIME; { ${command}; } >/dev/null; status=$?; echo "$start $EPOCHREALTIME"; exit $status`;
  return {
    name,
    run() {
      const [start, end] = bash(`LC_NUMERIC=C; ${script}`, status).stdout.split(' ').map(Number);
      return (end - start) * 1000;
    },
  };
}

/** Throws unless the two commands print the same bytes. */
export function checkSameOutput(one: string, other: string): void {
  bash(`${one} | cmp - <(${other})`);
}

/** In MB, by GNU time. `command` is one program, and `feed` a pipeline that gives it its input. */
export function peakMemory(command: string, feed = 'true'): number {
  return (
    (Number(
      bash(`{ ${feed} || true; } | env time -f %M ${command} >/dev/null`).stderr.trim().split('\n').at(-1),
    ) *
      1024) /
    1e6
  );
}
