import { gzipSync } from 'node:zlib';
import type { unpack } from '../src/envelope.js';
import type { find } from '../src/find.js';
import { cluesOf, judge } from '../src/values/evidence.js';
import type { Container } from './containers.js';
import type { Random } from './random.js';
import { linesOf, VALUES } from './transport.js';

/** The kinds of content that are planted. */
const CONTENTS: readonly ((random: Random) => Buffer)[] = [
  VALUES.key,
  VALUES.binary,
  VALUES.binary,
  VALUES.text,
  VALUES.text,
  (random) => gzipSync(VALUES.text(random)),
  // An image with a long run of one byte.
  (random) =>
    Buffer.concat([
      Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
      random.bytes(40 + random.below(60)),
      Buffer.alloc(100 + random.below(400), random.below(256)),
      random.bytes(20 + random.below(60)),
    ]),
  (random) =>
    Buffer.from(Float32Array.from({ length: 30 + random.below(90) }, () => random.below(50) / 7).buffer),
];

export interface Planted {
  readonly text: string;
  readonly values: readonly Buffer[];
}

/** The judge passes over some short keys with no padding. They are not planted, since only bounds are counted here. */
const isListedAlone = (digits: string): boolean => !!judge(cluesOf(digits)).basis;

/** One value, in either alphabet, at a width from 16 to 200. */
export function plant(container: Container, random: Random): Planted {
  const value = random.pick(CONTENTS)(random);
  const digits = value.toString(random.oneIn(4) ? 'base64url' : 'base64');
  if (!isListedAlone(digits)) return plant(container, random);
  const width = random.oneIn(3) ? random.pick([64, 76]) : 16 + random.below(185);
  return { text: container(linesOf(digits, width), random), values: [value] };
}

/** Several values of one kind, half of the time of one size. */
export function plantList(container: Container, random: Random): Planted {
  const [size, encoding] = [
    random.pick([24, 32, 33, 48, 64]),
    random.oneIn(4) ? 'base64url' : 'base64',
  ] as const;
  const make = random.pick([() => random.bytes(size), () => random.bytes(size), VALUES.key, VALUES.text]);
  const values = Array.from({ length: 2 + random.below(7) }, () => make(random));
  const digits = values.map((value) => value.toString(encoding));
  return digits.every(isListedAlone)
    ? { text: container(digits, random), values }
    : plantList(container, random);
}

export interface Library {
  readonly find: typeof find;
  readonly unpack: typeof unpack;
}

/** Whether `find` lists the planted values and nothing else. */
export async function isListedWhole({ find }: Library, { text, values }: Planted): Promise<boolean> {
  const listed: string[] = [];
  for await (const { bytes } of find(text)) listed.push(Buffer.from(await bytes()).toString('hex'));
  return String(listed) === String(values.map((value) => value.toString('hex')));
}

/** A note that says what else the value could be. One that says only what was left out does not count. */
const NAMES_A_RIVAL = /close call|decoded (?:too|as data)|all of it was decoded|--lines/;

/** Several items where there is one value count as a refusal, because the command then asks which. */
export async function decodingOf(
  { unpack }: Library,
  { text, values }: Planted,
): Promise<'right' | 'refused' | 'named' | 'wrong'> {
  const result = await unpack(text).catch((error) => {
    if (error.name !== 'SextetError') throw error;
  });
  if (!result) return 'refused';
  const { items, notes } = result;
  if (items.length === values.length && items.every(({ bytes }, index) => values[index].equals(bytes)))
    return 'right';
  if (items.length > 1) return 'refused';
  return notes.some(({ message }) => NAMES_A_RIVAL.test(message)) ? 'named' : 'wrong';
}
