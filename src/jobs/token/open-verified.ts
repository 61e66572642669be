import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { OptionError } from '../../core/options.js';
import { openInput } from '../decode/decode-job.js';
import type { Opened, OpenedItem, OpenSettings } from '../decode/types.js';
import type { Source } from '../types.js';
import { shown } from './claims.js';
import type { VerifySettings } from './types.js';
import { createVerifier } from './verify.js';

/** An input whose one token has been verified. It offers nothing but that token. */
export interface Verified extends Opened {
  readonly isVerified: true;
}

const MOST_LISTED = 20;

function withoutUnverified(note: NoteSink): NoteSink {
  return (given) => {
    if (given.code !== 'unverified') note(given);
  };
}

function verifiedItem(item: OpenedItem): OpenedItem {
  return {
    ...item,
    write: (output, settings) => item.write({ ...output, note: withoutUnverified(output.note) }, settings),
  };
}

/** The input narrowed to its token. What stands beside a token is not signed, and must not pass as if it were. */
function narrowed(opened: Opened, note: NoteSink): Opened {
  if (opened.token) return opened;
  const tokens = opened.items.filter(({ token }) => token);
  if (tokens.length === 0) {
    throw new SextetError('not-found', 'the input is not a token, so there is no signature to verify', {
      hint: 'a token has three segments with dots between them; --pick takes one out of a document',
    });
  }
  if (tokens.length > 1) {
    const keys = tokens.slice(0, MOST_LISTED).map(({ key }) => key);
    throw new SextetError('ambiguous', `the input holds ${tokens.length} tokens`, {
      hint: `choose the one to verify with --pick: ${keys.map(shown).join(', ')}`,
      choices: keys.map((key) => ({ label: key, options: { pick: key } })),
    });
  }
  const [item] = tokens;
  if (opened.items.length > 1)
    note({ code: 'selection', message: `took ${shown(item.key)}, the only token` });
  return { ...opened, items: [item], document: undefined };
}

/** As `openInput`, but it throws, before anything can be written, unless the input is or has a valid token. */
export async function openVerified(
  source: Source,
  settings: OpenSettings & VerifySettings,
  note: NoteSink,
): Promise<Verified> {
  if (settings.lines)
    throw new OptionError('lines', 'a key verifies one token, not one a line', 'leave out --lines');
  const verify = await createVerifier(settings);
  // Strict input is otherwise taken for Base64 alone.
  const from = settings.from ?? (settings.strict ? 'jwt' : undefined);
  const whole = await openInput(
    source,
    { ...settings, from, prefersTokens: true },
    withoutUnverified(note),
  ).catch((error) => {
    if (error instanceof SextetError && error.line)
      error.message = `the input is not a token that can be verified: ${error.message}`;
    throw error;
  });
  const opened = narrowed(whole, note);
  await verify((await (opened.token ?? opened.items[0].token)?.()) ?? '', note);
  return {
    ...opened,
    items: opened.items.map(verifiedItem),
    document: opened.document && verifiedItem(opened.document),
    isVerified: true,
  };
}
