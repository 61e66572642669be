// With no command, Sextet stands in for GNU's `base64` and `basenc` and for macOS's `base64`.

import { wrongUsage } from './failure.js';
import { BASENC_FLAGS, FLAGS, type Flag, type FlagName, SHORT_FORM_FLAGS } from './table.js';

const ALL_FLAGS: Record<string, Flag> = FLAGS;

/** A long flag of those tools may be cut to any start that no other has. */
function fullName(name: string): string {
  if (Object.hasOwn(FLAGS, name)) return name;
  // `--i` is GNU's, whose tools have no `--input`.
  if (name === 'i') return 'ignore-garbage';
  const names = SHORT_FORM_FLAGS.filter((known) => known.startsWith(name));
  if (name === '' || names.length < 2) return (name && names[0]) || name;
  throw wrongUsage(`--${name} is ambiguous`, `it could be ${names.map((known) => `--${known}`).join(', ')}`);
}

/**
 * The arguments with abbreviations written out, and with macOS's `-i FILE` as `--input`. Where `-i` could be
 * either tool's it is left as GNU's switch: the word after it is then the input all the same.
 */
export function spelledOut(argv: readonly string[]): string[] {
  const result: string[] = [];
  const isMacOs = argv.some((word) => /^-(?:D|b\d*$|Di)/.test(word));
  for (let at = 0; at < argv.length; at++) {
    const word = argv[at];
    if (word === '--') return [...result, ...argv.slice(at)];
    const [, name, inlineValue] = /^--([^=]*)(=.*)?$/s.exec(word) ?? [];
    const [, switches, attached] = /^-([dDq]*)i(.*)$/s.exec(word) ?? [];
    const isInput =
      attached === ''
        ? isMacOs && /^(?:[^-]|-$)/.test(argv[at + 1] ?? '')
        : !/^[dDiq]*(?:w\d*)?$/.test(attached ?? '');
    if (isInput) {
      if (switches) result.push(`-${switches}`);
      result.push(`--input=${attached || argv[++at]}`);
      continue;
    }
    const spelled = name === undefined ? word : `--${fullName(name)}${inlineValue ?? ''}`;
    result.push(spelled);
    const takesNext = name === undefined ? /^-[dDiq]*[wbo]$/.test(word) : ALL_FLAGS[spelled.slice(2)]?.value;
    if (takesNext && at + 1 < argv.length) result.push(argv[++at]);
  }
  return result;
}

/** What one flag sets, in Sextet's own terms. Of several codecs the last holds, as in `basenc`. */
export function meaningOf(name: FlagName, value: string | true): Partial<Record<FlagName, string | true>> {
  if (name === 'break') return { wrap: value };
  if (!(BASENC_FLAGS as readonly string[]).includes(name)) return { [name]: value };
  return { base16: undefined, [name]: true, codec: name === 'base16' ? 'hex' : name };
}
