/** Follows a file of one format, from its first byte, to tell whether it reaches the end that the format asks for. */
export interface Ending {
  push(chunk: Uint8Array): void;
  /** Asked after the last byte. False also when it cannot tell. */
  isCutShort(): boolean;
}

/** For a format that is judged by its last `length` bytes. `judge` also gets their offset in the file. */
export function endingByTail(length: number, judge: (tail: Uint8Array, offset: number) => boolean): Ending {
  // A ring, which grows to its full length only if the file does.
  let ring = new Uint8Array();
  let total = 0;
  return {
    push(chunk) {
      const needed = Math.min(length, total + chunk.length);
      if (ring.length < needed) {
        const grown = new Uint8Array(Math.min(length, 2 * needed));
        grown.set(ring);
        ring = grown;
      }
      const kept = chunk.subarray(-length);
      total += chunk.length;
      const at = (total - kept.length) % length;
      ring.set(kept.subarray(0, length - at), at);
      ring.set(kept.subarray(length - at));
    },
    isCutShort() {
      if (total <= length) return judge(ring.subarray(0, total), 0);
      const tail = new Uint8Array(length);
      tail.set(ring.subarray(total % length));
      tail.set(ring.subarray(0, total % length), length - (total % length));
      return judge(tail, total - length);
    },
  };
}
