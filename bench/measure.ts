/** One way to do a piece of work. `run` does it once and returns the time taken, in milliseconds. */
export interface Contender {
  readonly name: string;
  run(): number | Promise<number>;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/**
 * Each contender's median time. They take turns, so that a slow spell of the machine falls on all alike, and in a
 * new order each round, so that none always inherits the same one's garbage.
 */
export async function race(contenders: readonly Contender[], rounds: number): Promise<number[]> {
  const times: number[][] = contenders.map(() => []);
  const random = seededRandom(0x5e7e7);
  for (let round = 0; round < rounds; round++) {
    for (const waiting = [...contenders.keys()]; waiting.length > 0; ) {
      const [index] = waiting.splice(random() * waiting.length, 1);
      times[index].push(await contenders[index].run());
    }
  }
  return times.map(median);
}

/** The same numbers for the same seed, from 0 up to 1. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function seededBytes(length: number, seed: number): Uint8Array<ArrayBuffer> {
  const random = seededRandom(seed);
  return new Uint8Array(length).map(() => random() * 256);
}
