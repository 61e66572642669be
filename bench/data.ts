import { closeSync, openSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { basename, join } from 'node:path';
import { seededBytes, seededRandom } from './measure.js';

export const MB = 1e6;

/** Bytes with no pattern that a cache or a branch predictor could learn. */
export function writeRandomFile(path: string, size: number): void {
  const block = seededBytes(Math.min(size, 32 * MB + 1), 64);
  const fd = openSync(path, 'w');
  for (let left = size; left > 0; ) left -= writeSync(fd, block, 0, Math.min(left, block.length));
  closeSync(fd);
}

export type Random = () => number;

export function pick<T>(random: Random, items: readonly T[]): T {
  return items[Math.floor(random() * items.length)];
}

const WORDS = [
  'the',
  'payload',
  'was',
  'accepted',
  'by',
  'upstream',
  '東京都',
  '日本語のテキスト',
  '数据已保存',
  '안녕하세요',
  'café',
  '🙂',
  '"quoted"',
  'C:\\temp',
  'line\n',
  '\ttab',
  '\u001b[0m',
  'https://example.com/a/b',
];
const KEYS = [
  'id',
  'name',
  'enabled',
  'children',
  'metadata',
  'created_at',
  'type',
  'value',
  'labels',
  'spec',
];

function message(random: Random): string {
  const text = Array.from({ length: 5 + random() * 60 }, () => pick(random, WORDS)).join(' ');
  return JSON.stringify({ id: Math.floor(random() * 1e9), author: pick(random, WORDS), text }, null, 2);
}

function tree(random: Random, depth: number): unknown {
  if (depth === 0 || (depth < 8 && random() < 0.35))
    return pick(random, [true, false, null, Math.floor(random() * 1e4), 'active', 'a short label']);
  const first = Math.floor(random() * KEYS.length);
  return Object.fromEntries(
    Array.from({ length: 1 + random() * 4 }, (_, index) => [
      KEYS[(first + index) % KEYS.length],
      tree(random, depth - 1),
    ]),
  );
}

function floats(random: Random): string {
  return `[${Array.from({ length: 32 }, () => (random() - 0.5) * 360 + random() / 2 ** 32).join(', ')}]`;
}

/** Every JSON file of the installed packages that is small enough to be one record among many. */
function packageFiles(): string[] {
  const paths = readdirSync('node_modules', { recursive: true, encoding: 'utf8' }).filter(
    (path) => path.endsWith('.json') && !path.startsWith('.'),
  );
  return paths
    .sort()
    .map((path) => readFileSync(join('node_modules', path), 'utf8'))
    .filter((text) => {
      try {
        JSON.parse(text);
        return text.length < MB;
      } catch {
        // tsconfig.json and its like have comments.
        return false;
      }
    });
}

export interface JsonFile {
  readonly shape: string;
  readonly path: string;
}

/** One file for each shape, an array of about `size` bytes, and then the user's own files. */
export function writeJsonFiles(folder: string, size: number, own: readonly string[]): JsonFile[] {
  const real = packageFiles();
  const shapes: Record<string, (random: Random) => string> = {
    'strings with escapes and CJK': message,
    'deeply indented objects': (random) => JSON.stringify(tree(random, 9), null, 4),
    'arrays of long floats': floats,
    'JSON of installed packages': (random) => pick(random, real),
  };
  const made = Object.entries(shapes).map(([shape, next], index) => {
    const random = seededRandom(8259 + index);
    const records: string[] = [];
    for (let length = 0; length < size; length += Buffer.byteLength(records[records.length - 1]) + 2)
      records.push(next(random));
    const path = join(folder, `${index}.json`);
    writeFileSync(path, `[${records.join(',\n')}]\n`);
    return { shape, path };
  });
  return [...made, ...own.map((path) => ({ shape: basename(path), path }))];
}
