import type { FindSettings } from '../../jobs/find/types.js';
import {
  everyValue,
  type Flags,
  type Invocation,
  maxSizeOf,
  pathsOf,
  refuseTogether,
  sizeOf,
} from '../arguments.js';
import { ClosedPipe, wrongUsage } from '../failure.js';
import { idleFlagNotes } from '../flag-checks.js';
import { tryStat } from '../io/paths.js';
import { reportFailure } from '../messages.js';
import { Report } from '../search/report.js';
import { Search, searchAhead } from '../search/search.js';
import { help, isHelper } from '../search/sharing.js';

/** As with `grep`, so that a script can tell "there is none" from "it could not look". */
const STATUS = { found: 0, nothing: 1, trouble: 2 };

function patternOf(source: string): RegExp {
  // JavaScript has no (?i), which users of rg and grep -P expect.
  const [, ignoresCase, rest] = /^(\(\?i\))?(.*)$/s.exec(source) ?? [];
  const flags = ignoresCase ? 'mi' : 'm';
  try {
    return new RegExp(rest, `${flags}u`);
  } catch {
    // Unicode mode refuses needless escapes, such as \" and \-.
  }
  try {
    return new RegExp(rest, flags);
  } catch (error) {
    const reason = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    throw wrongUsage(
      `--match takes a regular expression: ${reason}`,
      'put \\ before a sign that stands for itself',
    );
  }
}

async function settingsOf(flags: Flags): Promise<FindSettings> {
  const types = everyValue(flags, 'type');
  return {
    deep: flags.deep,
    all: flags.all,
    skipsNames: flags['out-dir'] === undefined,
    onlyCounts: flags.count || flags['files-with-matches'],
    isOfType: types && (await import('../../jobs/find/value-types.js')).typeTestOf(types),
    minSize: sizeOf('min-size', flags['min-size']),
    maxSize: maxSizeOf(flags),
    match: flags.match === undefined ? undefined : patternOf(flags.match),
    createHasher: flags.json && (await import('../sha256.js')).createSha256,
    inflater: flags.deep && (await import('../node-inflater.js')).NODE_INFLATER,
  };
}

function checkFlags(flags: Flags): void {
  if (flags['out-dir'] === '') throw wrongUsage('--out-dir needs a path');
  if (everyValue(flags, 'glob')?.some((glob) => /^!?$/.test(glob)))
    throw wrongUsage('--glob needs a pattern');
  refuseTogether(flags, 'files-with-matches', 'count');
  for (const brief of ['files-with-matches', 'count'] as const)
    for (const full of ['json', 'out-dir'] as const) refuseTogether(flags, brief, full);
}

/** Returns the exit status. */
export async function runFind(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  checkFlags(flags);
  const paths = pathsOf(invocation);
  const settings = await settingsOf(flags);
  const hasFolder = paths.some((path) => path !== '-' && tryStat(path)?.isDirectory());
  if (hasFolder && isHelper()) return help((path) => searchAhead(path, flags, settings));
  const report = new Report(
    flags,
    paths.some((path) => path !== '-'),
  );
  for (const message of idleFlagNotes(invocation)) report.note(message);
  if (flags.glob !== undefined && !hasFolder) report.note('--glob does nothing without a folder');
  const search = new Search(flags, settings, paths, report);
  try {
    await search.run();
    report.end();
  } catch (error) {
    if (!(error instanceof ClosedPipe)) {
      await reportFailure(error);
      return STATUS.trouble;
    }
  }
  return search.hasFailed ? STATUS.trouble : report.totals.values > 0 ? STATUS.found : STATUS.nothing;
}
