import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize, sep } from 'node:path';
import { expect, test } from 'vitest';

/** The rooms from top to bottom. The entry points, directly under src/, stand above `jobs`. */
const FLOORS = [
  ['cli', 'web'],
  ['entry'],
  ['jobs'],
  ['formats'],
  ['values'],
  ['identify'],
  ['codecs', 'json'],
  ['kernel'],
  ['text'],
  ['core'],
];

const roomOf = (path) => (path.includes(sep) ? path.split(sep)[0] : 'entry');
const floorOf = (room) => FLOORS.findIndex((rooms) => rooms.includes(room));

/** What is wrong with one source file. */
function faultsOf(path, source) {
  const room = roomOf(path);
  if (floorOf(room) < 0) return [`${path} is in no room`];
  const faults = [];
  for (const [, specifier] of source.matchAll(/(?:from |import |import\()'([^']+)'/g)) {
    const target = specifier.startsWith('.') ? roomOf(normalize(join(dirname(path), specifier))) : room;
    if (target !== room && floorOf(target) <= floorOf(room)) faults.push(`${path} imports ${target}`);
    if (specifier.startsWith('node:') && room !== 'cli') faults.push(`${path} imports ${specifier}`);
  }
  const usesDom =
    /\b(?:document\.(?:body|createElement|querySelector|getElementById)|window\.(?:location|addEventListener)|localStorage|navigator\.)/;
  if (room !== 'web' && usesDom.test(source)) faults.push(`${path} touches the DOM`);
  return faults;
}

test('imports point down the rooms only', () => {
  const paths = readdirSync('src', { recursive: true }).filter((path) => /\.tsx?$/.test(path));
  expect(new Set(paths.map(roomOf))).toEqual(new Set(FLOORS.flat()));
  expect(paths.flatMap((path) => faultsOf(path, readFileSync(join('src', path), 'utf8')))).toEqual([]);
});

test.each([
  ['core/a.ts', "import { b } from '../json/b.js';", 'imports json'],
  ['codecs/a.ts', "await import('../json/b.js');", 'imports json'],
  ['web/a.ts', "import 'node:fs';", 'imports node:fs'],
  ['jobs/a.ts', 'document.body.append(a);', 'touches the DOM'],
  ['attic/a.ts', '', 'is in no room'],
])('the check catches %s: %s', (path, source, fault) =>
  expect(faultsOf(path, source)).toEqual([`${path} ${fault}`]),
);
