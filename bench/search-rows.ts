import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type InputName, PLANTED } from './everyday-inputs.js';
import { RELEASE, releasedSextet } from './release.js';
import { type Command, type Row, tool } from './row.js';
import { BIN, bash, NODE, quote, SEXTET } from './shell.js';

const RG = "rg --no-config --no-ignore -o '[A-Za-z0-9+/]{20,}={0,2}'";

const released =
  (args: string): Command =>
  (input, output) =>
    tool(`${releasedSextet()} ${args}`)(input, output);

const linesOf = (path: string): string[] => readFileSync(path, 'utf8').trimEnd().split('\n');

/** The plain list has no hashes, so `--json` gives them, and the list must be as long. It overwrites `list`. */
function hashesIn(input: string, list: string): string[] {
  const listed = linesOf(list).length;
  bash(`${SEXTET} find --json ${quote(input)} > ${quote(list)}`);
  const hashes = linesOf(list).map((line): string => JSON.parse(line).sha256);
  if (hashes.length !== listed) throw new Error(`find listed ${listed} values, and ${hashes.length} as JSON`);
  return hashes;
}

function checkPlantedAreFound(ours: string, theirs: string, log: string): void {
  const planted = readFileSync(log, 'utf8').match(PLANTED);
  if (!planted) throw new Error('the log is too short to hold a value');
  const matches = new Set(linesOf(theirs));
  if (!planted.every((value) => matches.has(value))) throw new Error('rg missed a planted value');
  const found = new Set(hashesIn(log, ours));
  const missed = planted.filter(
    (value) => !found.has(createHash('sha256').update(value, 'base64').digest('hex')),
  );
  if (missed.length > 0)
    throw new Error(`find missed ${missed.length} of ${planted.length} planted values, such as ${missed[0]}`);
}

function checkSameValuesAsJq(ours: string, theirs: string, events: string): void {
  const expected = linesOf(theirs).map((body) => createHash('sha256').update(body).digest('hex'));
  if (String(hashesIn(events, ours)) !== String(expected)) throw new Error('find and jq gave other values');
}

/** Without the kernel no file is sifted out. A summary may tell a time from now, so previews are not compared. */
function checkNoneIsSiftedOut(ours: string, _theirs: string, folder: string): void {
  const plain = `${NODE} --no-expose-wasm ${quote(BIN)} find -q --no-ignore ${quote(folder)}`;
  bash(`${plain} | cut -f1-4 | cmp - <(cut -f1-4 ${quote(ours)})`);
}

function inspectRow(title: string, input: InputName, record: string): Row {
  return {
    work: `\`inspect\` on 10 MB of ${title}`,
    input,
    ours: tool(`${SEXTET} inspect`),
    peer: RELEASE,
    theirs: released('inspect'),
    target: 5,
    memoryTarget: 150,
    check: (_ours, _theirs, path) =>
      bash(
        `${SEXTET} inspect --json ${quote(path)} | jq '.items | length' | cmp - <(grep -c '${record}' ${quote(path)})`,
      ),
  };
}

/** Looking for values, and saying what they are. */
export const SEARCH_ROWS: Record<string, Row> = {
  folder: {
    work: "`find --no-ignore` in this project's `node_modules`",
    input: 'modules',
    ours: tool(`${SEXTET} find --no-ignore`),
    peer: '`rg --no-ignore -o`',
    theirs: tool(RG),
    target: 0.2,
    check: checkNoneIsSiftedOut,
  },
  find: {
    work: '`find` in a 100 MB log',
    input: 'log',
    ours: tool(`${SEXTET} find`),
    peer: '`rg -o`',
    theirs: tool(RG),
    target: 1,
    check: checkPlantedAreFound,
  },
  events: {
    work: '`find` in 200,000 JSON lines, a value in each',
    input: 'events',
    ours: tool(`${SEXTET} find`),
    peer: '`jq -r`, `@base64d`',
    theirs: tool("jq -r '.body | @base64d'"),
    target: 0.5,
    check: checkSameValuesAsJq,
  },
  yaml: {
    work: '`find` in 4 MB of YAML with 300 values',
    input: 'deployments',
    ours: tool(`${SEXTET} find`),
    peer: RELEASE,
    theirs: released('find'),
    target: 3,
    memoryShare: 1 / 3,
  },
  'inspect-xml': inspectRow('XML', 'orders', '<note>'),
  'inspect-json': inspectRow('JSON lines', 'fewer-events', '"body"'),
};
