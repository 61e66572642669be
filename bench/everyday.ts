import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type InputName, inputsIn } from './everyday-inputs.js';
import { ROWS } from './everyday-rows.js';
import { type Contender, race } from './measure.js';
import { formatTime, printHeading, printRow, RATIO_COLUMNS, verdict } from './report.js';
import type { Row } from './row.js';
import { bash, peakMemory, quote, timed } from './shell.js';

export interface EverydaySettings {
  /** All of them by default. */
  readonly rows?: readonly string[];
  /** Timed runs of each side. */
  readonly runs?: number;
  /** The share of the full size. */
  readonly scale?: number;
  /** A folder that keeps the inputs for the next run. */
  readonly inputs?: string;
}

function checkSameBytes(ours: string, theirs: string): void {
  bash(`cmp ${quote(ours)} ${quote(theirs)}`);
}

/** The row's cells. One untimed run of each side warms the page cache, and gives its output and its peak memory. */
async function measure(
  row: Row,
  pathOf: (name: InputName) => string,
  folder: string,
  runs: number,
): Promise<string[]> {
  const sides = [
    { command: row.ours, input: pathOf(row.input), output: join(folder, 'ours') },
    { command: row.theirs, input: pathOf(row.peerInput ?? row.input), output: join(folder, 'theirs') },
  ];
  // Replacing a file costs more than making one, and an old output's write-back would slow the next run.
  const removeOutputs = (): void => {
    for (const { output } of sides) rmSync(output, { force: true });
  };
  try {
    const [ourPeak, theirPeak] = sides.map(({ command, input, output }) =>
      peakMemory(`bash -o pipefail -c ${quote(command(quote(input), quote(output)))}`),
    );
    (row.check ?? checkSameBytes)(sides[0].output, sides[1].output, sides[0].input);
    const contenders = sides.map(({ command, input, output }): Contender => {
      const { name, run } = timed(row.work, command(quote(input), row.isPiped ? '/dev/null' : quote(output)));
      return {
        name,
        run() {
          removeOutputs();
          return run();
        },
      };
    });
    const [ours, theirs] = await race(contenders, runs);
    const { target, memoryTarget = row.memoryShare && Math.round(row.memoryShare * theirPeak) } = row;
    return [
      formatTime(ours),
      row.peer,
      formatTime(theirs),
      (theirs / ours).toFixed(2),
      verdict(
        memoryTarget ? `${target}, in ${memoryTarget} MB` : String(target),
        theirs / ours >= target && ourPeak <= (memoryTarget ?? Infinity),
      ),
      ...[ourPeak, theirPeak].map((peak) => `${peak.toFixed(0)} MB`),
    ];
  } finally {
    removeOutputs();
  }
}

/** Whole jobs as people run them, with the result written to a file. A row that fails does not stop the others. */
export async function benchEveryday(folder: string, settings: EverydaySettings): Promise<void> {
  const { rows = Object.keys(ROWS), runs = 5, scale = 1, inputs = folder } = settings;
  const unknown = rows.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined)
    throw new Error(`there is no row ${unknown}; choose from ${Object.keys(ROWS).join(', ')}`);
  const pathOf = inputsIn(inputs, scale);
  printHeading(`Command, everyday work${scale === 1 ? '' : `, at ${scale} of the sizes named`}`, [
    ...RATIO_COLUMNS,
    'Peak memory',
    "Peer's peak",
  ]);
  for (const row of rows.map((name) => ROWS[name])) {
    try {
      printRow([row.work, ...(await measure(row, pathOf, folder, runs))]);
    } catch (error) {
      printRow([row.work, 'FAILED']);
      console.error(String(error));
      process.exitCode = 1;
    }
  }
}
