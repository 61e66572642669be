import { looksLikeLegacyText, textCharsetOf } from '../../identify/text.js';
import { readBom, UTF_8 } from '../../text/unicode-forms.js';
import { wordOpeningOf } from '../mail/word-landmark.js';
import type { Surroundings } from './surroundings.js';

/** The start of a value's bytes, or all of them. */
export interface Sample {
  readonly head: Uint8Array;
  readonly isWhole: boolean;
}

/** The start of the new value and of the old one, inside any layers. A placeholder has no old value. */
export interface Samples {
  readonly given: Sample;
  readonly was?: Sample;
}

const CHARSET_PARAMETER = /;\s*charset\s*=\s*["']?([\w.:-]{1,40})/i;

/** The Content-Type among the headers that end `before`. They start after a blank line or a boundary. */
function contentTypeOf(before: string): string | undefined {
  const blocks = before.trimEnd().split(/\n\r?\n|^--.*/m);
  return /^content-type[ \t]*:.*(?:\r?\n[ \t].*)*/im.exec(blocks[blocks.length - 1])?.[0];
}

/** The charset that an encoded word, a mail part or a data URI gives for its value. */
export function declaredCharsetOf({
  site,
  before,
}: Pick<Surroundings, 'site' | 'before'>): string | undefined {
  const word = wordOpeningOf(before);
  if (word) return word[1];
  const header =
    site.format === 'mime' ? contentTypeOf(before) : /data:(?:(?!data:)[^,\r\n])*,$/i.exec(before)?.[0];
  return CHARSET_PARAMETER.exec(header ?? '')?.[1];
}

/** `ascii` fits every charset but UTF-16, and `legacy` is some code page. `undefined` for what is not text. */
function kindOf({ head, isWhole }: Sample): string | undefined {
  const charset = textCharsetOf(head, isWhole);
  if (charset === UTF_8 && head.every((byte) => byte < 0x80)) return 'ascii';
  return charset?.name ?? (looksLikeLegacyText(head) ? 'legacy' : undefined);
}

function fits(kind: string, label: string): boolean {
  const name = label.toLowerCase().replace(/^utf[-_]?/, 'utf-');
  if (name.startsWith('utf-16')) return kind.startsWith(name);
  if (kind === 'ascii') return !name.startsWith('utf-32');
  if (kind === 'legacy') return !/^(?:utf-|(?:us-)?ascii$)/.test(name);
  return kind === name;
}

function titleOf(kind: string): string {
  return kind === 'legacy' ? 'text in a legacy code page' : kind.toUpperCase();
}

/** Says why a new value will be misread where the old one stood, if its charset is the cause. */
export function charsetMisfit(value: Sample, old: Sample | undefined, declared?: string): string | undefined {
  if (value.head.length === 0) return undefined;
  // Under a label, bytes that are not Unicode are text of some other kind, however few they are.
  const kind = kindOf(value) ?? (declared && !value.head.includes(0) ? 'legacy' : undefined);
  const oldKind = old?.head.length ? kindOf(old) : undefined;
  const wanted = declared ?? (oldKind === 'ascii' ? 'utf-8' : oldKind);
  if (!kind || !wanted || fits(kind, wanted)) return undefined;
  // Without a label, a short random key can pass for text in a code page, so only UTF-16 is sure enough.
  if (!declared && ![kind, wanted].some((name) => name.startsWith('utf-16'))) return undefined;
  const hasBom = !!old && wanted.startsWith('utf-16') && !!readBom(old.head);
  const cause = declared
    ? `the charset is given as ${declared}`
    : `the old value was ${titleOf(wanted)}${hasBom ? ' with a byte-order mark' : ''}`;
  const nameFor = (name: string): string => (name === 'legacy' ? 'CHARSET' : name);
  const remedy = /^(?:us-)?ascii$/i.test(wanted)
    ? 'change the label'
    : `convert it with iconv -f ${nameFor(kind === 'ascii' ? 'utf-8' : kind)} -t ${nameFor(wanted)}, and give that to --value-file`;
  return `${cause}, but the new value is ${titleOf(kind)} and was written as it is; ${remedy}`;
}
