/** How many bytes the last loop wrote, beside the count of bytes read that it returned. */
export let written: usize = 0;

export function setWritten(count: usize): void {
  written = count;
}
