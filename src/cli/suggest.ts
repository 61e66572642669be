/** Insertions, deletions, changes and swaps of neighbours. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swap,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known word that `typed` is most likely a slip for. */
export function closestTo(typed: string, known: readonly string[]): string | undefined {
  const limit = typed.length < 6 ? 1 : 2;
  const near = known.filter(
    (word) => Math.abs(word.length - typed.length) <= limit && distance(typed, word) <= limit,
  );
  return (
    near.sort((a, b) => distance(typed, a) - distance(typed, b))[0] ??
    known.find((word) => typed.length > 2 && word.startsWith(typed))
  );
}
