import { byteString } from './input-text.js';
import type { EscapeKind } from './repairs/escapes.js';
import { Repairer } from './repairs/repairer.js';
import { judgeSpaces, spacesInQuery } from './repairs/spaces.js';
import type { Base64Facts, Content, ReadSettings } from './types.js';

export interface Base64Rules {
  /** What the envelope says a space is. If it says nothing, the value is judged. */
  readonly spaces?: 'whitespace' | 'plus';
  /** The envelope's name, offered as the way to settle spaces that could be either. */
  readonly envelope?: string;
  readonly native?: EscapeKind;
  /** `encoded` is only the start of the value. */
  readonly isPartial?: boolean;
}

/** Wider wrapping than this is not looked for. */
const LAYOUT_SAMPLE = 4096;

function layoutOf(encoded: Uint8Array): Pick<Base64Facts, 'wrap' | 'lineEnding'> {
  const start = byteString(encoded.subarray(0, LAYOUT_SAMPLE))
    .replaceAll('\\n', '\n')
    .replaceAll('\\r', '\r');
  const match = /^\s*(\S+)[ \t]*(\r\n|\n|\r)\s*\S/.exec(start);
  return match ? { wrap: match[1].length, lineEnding: match[2] as Base64Facts['lineEnding'] } : { wrap: 0 };
}

/** Reads a stretch of the input as Base64, with repairs. */
export function asBase64(content: Content, settings: ReadSettings, rules: Base64Rules = {}): Content {
  const { native, envelope, isPartial } = rules;
  const question = { sample: content.encoded, isWhole: !isPartial, native, envelope };
  const isWhitespace =
    settings.strict || rules.spaces === 'whitespace' || (!rules.spaces && settings.isNamed);
  return {
    ...content,
    createDecoder(note) {
      const judge = rules.spaces === 'plus' ? spacesInQuery : judgeSpaces;
      const spaces = isWhitespace ? 'whitespace' : judge(question, settings, note);
      return new Repairer({ spaces, native, envelope }, settings, note, layoutOf(content.encoded));
    },
  };
}
