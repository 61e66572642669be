import { describe } from '../../contents/contents.js';
import { partsOf } from '../../contents/rows.js';
import { dateInWords } from '../../contents/wording.js';
import { discard } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { isFileOfLines, isSecret } from '../../formats/secrecy.js';
import { isStandIn } from '../../formats/stand-ins.js';
import { PLAIN_TEXT } from '../../identify/known-types.js';
import { type Content, Contents } from '../find/content.js';
import type { IndexedValue, Pause, Span, ValueIndex } from './value-index.js';

/** Something that is surely wrong with a value. It quotes nothing that was decoded. */
export interface Flaw extends Span {
  readonly code: 'undecodable' | 'last-newline' | 'expired';
  readonly message: string;
}

const LINE_FEED = 0x0a;

/** A file of many lines is meant to end in a newline. So is one line of JSON, or a public key. */
async function endsInStrayNewline(
  contents: Contents,
  value: IndexedValue,
  content: Content,
): Promise<boolean> {
  const { head, outputBytes } = content;
  if (head.indexOf(LINE_FEED) !== outputBytes - 1 || !isSecret(value.site, value.key)) return false;
  if (isFileOfLines(value.key)) return false;
  const { mediaType, charset } = await contents.identify(value.site, content);
  return mediaType === PLAIN_TEXT.mediaType && charset === 'utf-8' && !(await describe(head));
}

function damageOf(index: ValueIndex, value: IndexedValue, error: SextetError): Flaw | undefined {
  const { site, start, end } = value;
  if (site.evidence.basis !== 'declared' || isStandIn(index.text, start, end)) return undefined;
  const at = error.offset === undefined ? end : index.unitsAt(error.offset);
  // The mark starts at the fault, if that is inside the value, so that "next problem" leads to it.
  return { code: 'undecodable', message: error.message, start: at > start && at < end ? at : start, end };
}

async function flawOf(index: ValueIndex, contents: Contents, value: IndexedValue): Promise<Flaw | undefined> {
  const { site, key, start, end } = value;
  let content: Content;
  try {
    content = await contents.decode(site, key, discard);
  } catch (error) {
    if (error instanceof SextetError) return damageOf(index, value, error);
    throw error;
  }
  if (content.outputBytes === 0) return undefined;
  if (await endsInStrayNewline(contents, value, content)) {
    const message =
      'this secret ends in a newline, which is part of it; echo adds one, and printf %s does not';
    return { code: 'last-newline', message, start, end };
  }
  const parts = partsOf(
    await describe(content.head, { isWhole: content.outputBytes === content.head.length }),
  );
  for (const [place, part] of parts.entries()) {
    if (part.kind !== 'certificate' || !part.isExpired || !part.expiresAt) continue;
    const subject =
      parts.length > 1 ? `certificate ${place + 1} of the ${parts.length} here` : 'this certificate';
    const message = `${subject} expired on ${dateInWords(part.expiresAt, Date.now())}`;
    return { code: 'expired', message, start, end };
  }
  return undefined;
}

/** The first `most` flaws of these values. */
export async function flawsOf(
  index: ValueIndex,
  values: readonly IndexedValue[],
  most: number,
  pause: Pause,
): Promise<Flaw[]> {
  const contents = new Contents(index.input, {});
  const flaws: Flaw[] = [];
  for (const value of values) {
    if (!value.site.evidence.basis || value.site.rival) continue;
    await pause();
    const flaw = await flawOf(index, contents, value);
    if (flaw && flaws.push(flaw) === most) break;
  }
  return flaws;
}
