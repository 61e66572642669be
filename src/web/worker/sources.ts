import { sourceOf } from '../../jobs/feed.js';
import type { Source } from '../../jobs/types.js';
import { BOM, type ExactText, lineEndOf, utf16Of } from '../exact-text.js';
import type { Measure, Payload } from '../protocol.js';
import { readBlob } from './read-blob.js';

/** A file from a dropped folder is named by its path. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

function baseNameOf(path = ''): string | undefined {
  return path.slice(folderOf(path).length) || undefined;
}

export function sourceOfFile(file: File): Source {
  return {
    name: baseNameOf(file.name),
    size: file.size,
    chunks: readBlob(file),
    reread: (start, end) => readBlob(file.slice(start, end)),
  };
}

export function sourcesOf(input: Payload): Source[] {
  if (!('text' in input)) return input.map(sourceOfFile);
  return [sourceOf(input.charset === 'utf-8' ? input.text : utf16Of(input), baseNameOf(input.name))];
}

export function measureOf({ text }: ExactText, bytes: number): Measure {
  let characters = text.startsWith(BOM) ? -1 : 0;
  // The second half of a surrogate pair is no character.
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) !== 0xdc00) characters++;
  return { characters, bytes, lineEnd: lineEndOf(text) };
}
