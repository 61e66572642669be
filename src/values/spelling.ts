import { ByteCollector } from '../core/bytes.js';
import { type Coder, chain, passThrough, type Sink } from '../core/coder.js';
import type { NoteSink } from '../core/notes.js';
import { byteString } from '../text/byte-string.js';
import { unescaped } from './escapes.js';
import { JointRemover } from './joints.js';
import { Repairer } from './repairer.js';
import { judgeSpaces } from './segmenter/blanks.js';
import type { Base64Facts, ReadSettings, Spelling, ValueDecoder } from './site.js';

/** A value as it is written, or its start. */
export interface Written {
  readonly head: Uint8Array;
  readonly isWhole: boolean;
}

/** Wider wrapping than this is not looked for. */
const LAYOUT_SAMPLE = 4096;

function layoutOf(text: string): Pick<Base64Facts, 'wrap' | 'lineEnding'> {
  const match = /^\s*([\w+/=-]+)[ \t]*(\r*\n|\r)\s*\S/.exec(unescaped(text.slice(0, LAYOUT_SAMPLE)));
  return match
    ? { wrap: match[1].length, lineEnding: match[2].slice(-2) as Base64Facts['lineEnding'] }
    : { wrap: 0 };
}

/** Takes off a value's cover and joints. */
function createStripper({ cover, joints }: Spelling, note: NoteSink): Coder {
  const uncover = cover?.createRemover(note) ?? passThrough;
  return joints ? chain(uncover, new JointRemover(joints)) : uncover;
}

function strippedText(spelling: Spelling, { head, isWhole }: Written): string {
  if (!spelling.cover && !spelling.joints) return byteString(head);
  const stripper = createStripper(spelling, () => {});
  const stripped = new ByteCollector();
  stripper.push(head, stripped.add);
  if (isWhole) stripper.finish(stripped.add);
  return byteString(stripped.view());
}

function createRepairer(
  spelling: Spelling,
  written: Written,
  settings: ReadSettings,
  note: NoteSink,
): Repairer {
  const { strict, isNamed } = settings;
  const text = strippedText(spelling, written);
  const isWhitespace = strict || spelling.spaces === 'whitespace' || (!spelling.spaces && isNamed);
  const spaces = isWhitespace ? 'whitespace' : judgeSpaces(text, written.isWhole, spelling, note);
  if (spelling.joints && !spelling.hasNativeJoints) {
    const isLiterals = /["'`]/.test(spelling.joints[0]);
    const message = isLiterals
      ? 'joined the strings that the value is split over'
      : 'left out the marks between its lines';
    note({ code: 'repair', message });
  }
  const own = strict && spelling.alphabet ? { ...settings, alphabet: spelling.alphabet } : settings;
  const rules = { spaces, native: spelling.escapes, format: spelling.settledBy };
  return new Repairer(rules, own, note, () => layoutOf(text));
}

/** Undoes a value's spelling and decodes it. Its errors have an offset from the value's start. */
export async function createReader(
  spelling: Spelling,
  written: Written,
  settings: ReadSettings,
  note: NoteSink,
): Promise<ValueDecoder> {
  const decoder = spelling.createDecoder
    ? await spelling.createDecoder(note)
    : createRepairer(spelling, written, settings, note);
  if (!spelling.cover && !spelling.joints) return decoder;
  return {
    ...chain(createStripper(spelling, note), decoder),
    get facts() {
      return decoder.facts;
    },
    get mark() {
      return decoder.mark;
    },
  };
}

/** A coder that holds all of its input and converts it at the end, for values that are short by nature. */
export function wholeDecoder(convert: (written: Uint8Array, emit: Sink) => void): ValueDecoder {
  const held = new ByteCollector();
  return { push: (chunk) => held.add(chunk), finish: (emit) => convert(held.view(), emit) };
}

/** For a value that is not encoded at all. */
export const AS_WRITTEN: Spelling = { createDecoder: () => passThrough };
