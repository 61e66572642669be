import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize, sep } from 'node:path';
import { expect, test } from 'vitest';

/** The rooms from top to bottom. The entry points, directly under src/, stand above `jobs`. */
const FLOORS = [
  ['cli', 'web'],
  ['lsp'],
  ['entry'],
  ['jobs'],
  ['formats'],
  ['values'],
  ['contents'],
  ['identify'],
  ['codecs', 'json'],
  ['kernel'],
  ['text'],
  ['core'],
];

const roomOf = (path) => (path.includes(sep) ? path.split(sep)[0] : 'entry');
const floorOf = (room) => FLOORS.findIndex((rooms) => rooms.includes(room));

const specifiersOf = (source) =>
  [...source.matchAll(/(?:from |import |import\(\s*)'([^']+)'/g)].map(([, specifier]) => specifier);

const SOURCES = Object.fromEntries(
  readdirSync('src', { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => [path, readFileSync(join('src', path), 'utf8')]),
);

/** What is wrong with one source file. */
function faultsOf(path, source) {
  const room = roomOf(path);
  if (floorOf(room) < 0) return [`${path} is in no room`];
  const faults = [];
  for (const specifier of specifiersOf(source)) {
    const target = specifier.startsWith('.') ? roomOf(normalize(join(dirname(path), specifier))) : room;
    if (target !== room && floorOf(target) <= floorOf(room)) faults.push(`${path} imports ${target}`);
    if (specifier.startsWith('node:') && room !== 'cli') faults.push(`${path} imports ${specifier}`);
  }
  const usesDom =
    /\b(?:document\.(?:body|createElement|querySelector|getElementById)|window\.(?:location|addEventListener)|localStorage|navigator\.)/;
  if (room !== 'web' && usesDom.test(source)) faults.push(`${path} touches the DOM`);
  return faults;
}

/** Circles of imports, each as the way round it. Imports of types and lazy imports count too. */
function circlesIn(sources) {
  const stemOf = (path) => path.replace(/\.[jt]sx?$/, '');
  const paths = new Map(Object.keys(sources).map((path) => [stemOf(path), path]));
  const circles = [];
  const visited = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(' > '));
    if (visited.has(path)) return;
    visited.add(path);
    for (const specifier of new Set(specifiersOf(sources[path]))) {
      const target = specifier.startsWith('.') && paths.get(stemOf(join(dirname(path), specifier)));
      if (target) visit(target, [...trail, path]);
    }
  };
  for (const path of paths.values()) visit(path, []);
  return circles;
}

test('imports point down the rooms only', () => {
  const paths = Object.keys(SOURCES);
  expect(new Set(paths.map(roomOf))).toEqual(new Set(FLOORS.flat()));
  expect(paths.flatMap((path) => faultsOf(path, SOURCES[path]))).toEqual([]);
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

test('no import leads back to its own file', () => expect(circlesIn(SOURCES)).toEqual([]));

test.each([
  "import { a } from '../a.js';",
  "import type {\n  A,\n} from '../a.js';",
  "export * from '../a.js';",
  "type A = import('../a.js').A;",
  "await import(\n  '../a.js'\n);",
])('the check catches a circle closed by %j', (closing) => {
  const open = {
    'web/a.ts': "import './b.js'; import './views/c.js';",
    'web/b.tsx': "import './views/c.js';",
  };
  expect(circlesIn({ ...open, 'web/views/c.ts': '' })).toEqual([]);
  expect(circlesIn({ ...open, 'web/views/c.ts': closing })).toEqual([
    'web/a.ts > web/b.tsx > web/views/c.ts > web/a.ts',
  ]);
});
