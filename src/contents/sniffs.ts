// These are asked of every value that `find` lists. Each looks at a few bytes, so that a kind is seldom loaded in vain.

export function hasAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

export function mayBeImage(bytes: Uint8Array): boolean {
  return hasAt(bytes, 0, '\x89PNG');
}
