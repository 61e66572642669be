export function formatTime(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toPrecision(3)} s`;
  if (milliseconds >= 1) return `${milliseconds.toPrecision(3)} ms`;
  return milliseconds >= 0.001
    ? `${(milliseconds * 1000).toPrecision(3)} µs`
    : `${(milliseconds * 1e6).toPrecision(3)} ns`;
}

/** Starts a Markdown table, so that the output can go into the docs as it is. */
export function printHeading(title: string, columns: readonly string[]): void {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

export function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export const RATIO_COLUMNS = ['Work', 'Sextet', 'Peer', "Peer's time", 'Times as fast', 'Target'];

export function verdict(target: string, holds: boolean): string {
  return holds ? target : `${target}, MISSED`;
}

/** Returns the ratio. `target` is the least that it should be. */
export function printRatio(
  work: string,
  ours: number,
  peer: string,
  theirs: number,
  target?: number,
): number {
  const ratio = theirs / ours;
  printRow([
    work,
    formatTime(ours),
    peer,
    formatTime(theirs),
    ratio.toFixed(2),
    target ? verdict(String(target), ratio >= target) : '',
  ]);
  return ratio;
}
