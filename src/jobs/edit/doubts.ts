import { HEAD_SIZE, KIB } from '../../core/limits.js';
import type { NoteSink } from '../../core/notes.js';
import { noteHiddenBytes } from '../../formats/cautions.js';
import { charsetMisfit, declaredCharsetOf } from '../../formats/writing/charset-fit.js';
import { overlongWord } from '../../formats/writing/encoded-word.js';
import type { OldValue } from '../../formats/writing/rewrite.js';
import { MOST_BYTES } from '../../formats/yaml/parsing.js';
import { noteTypeMismatch } from '../decode/write-item.js';
import type { FirstBytes } from '../feed.js';
import { collect, type Stored, textOf } from './bytes.js';
import type { Draft } from './proof.js';
import type { Target } from './target.js';

// A change that was made as asked, and may not do what the user wants.

const SECRET_NAME = /pass|pwd|secret|token|key|auth|credential/i;

/** How far before a mail's body its Content-Type is looked for. */
const HEADERS_SIZE = 64 * KIB;

export async function headOf(value: Stored): Promise<FirstBytes> {
  const head = await collect(value.slices(0, Math.min(value.length, HEAD_SIZE)));
  return { head, isWhole: value.length <= HEAD_SIZE };
}

/** `given` and `was` are the new and the old value, inside any layers. */
export async function noteCharset(
  { reading }: Target,
  { site, before }: OldValue,
  given: FirstBytes,
  was: FirstBytes | undefined,
  note: NoteSink,
): Promise<void> {
  const headers =
    site.envelope === 'mime' && (await textOf(reading.text, site.start - HEADERS_SIZE, site.start));
  const message = charsetMisfit(given, was, declaredCharsetOf({ site, before: headers || before }));
  if (message) note({ code: 'caution', message });
}

/** An overruled value is none of its Secret's keys, so it is picked as any other field is. */
async function noEffect({ reading, site, label }: Target): Promise<string | undefined> {
  const { envelope, text } = reading;
  if (envelope.name !== 'k8s-secret' || site.envelope === 'k8s-secret' || text.length > MOST_BYTES)
    return undefined;
  const { whyOverruled } = await import('../../formats/secret/overruled.js');
  const reason = whyOverruled(await textOf(text, 0, Infinity), site.start);
  return reason && `the change to ${label} has no effect: ${reason}`;
}

export async function noteDoubts(
  target: Target,
  old: OldValue,
  { value, place }: Draft,
  note: NoteSink,
): Promise<void> {
  const { site, key, label } = target;
  const start = await headOf(value);
  if (site.declaredType) await noteTypeMismatch(site.declaredType, start, { note });
  const isSecret = site.envelope === 'k8s-secret' || site.noun === 'variable' || SECRET_NAME.test(key);
  if (isSecret && start.isWhole) noteHiddenBytes(start, `the new value of ${label}`, note);
  for (const message of [overlongWord(old, place.end - place.start), await noEffect(target)])
    if (message) note({ code: 'caution', message });
}
