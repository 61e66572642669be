import { CodeActionKind } from 'vscode-languageserver';
import type { NoteSink } from '../core/notes.js';
import { type Change, openLine } from '../jobs/browse/changing.js';
import { type Flaw, flawsOf } from '../jobs/browse/flaws.js';
import { decodedSpan, encodedSpan } from '../jobs/browse/selection.js';
import type { Pause, Span, ValueIndex } from '../jobs/browse/value-index.js';

/** A code action. Editors ask for these at every move of the cursor, so the change is worked out only on demand. */
export interface Offer {
  readonly title: string;
  readonly kind: CodeActionKind;
  readonly span: Span;
  /** The flaw that it mends. */
  readonly flaw?: Flaw;
  change(note: NoteSink): Promise<Change | undefined>;
}

/** Each fix reads the document twice, and a menu of more is no use. */
const MOST_FIXES = 10;

export async function offersFor(index: ValueIndex, span: Span, pause: Pause): Promise<Offer[]> {
  const offers: Offer[] = [];
  for (const flaw of await flawsOf(index, index.within(span), MOST_FIXES, pause)) {
    const value = flaw.code === 'last-newline' && index.at(flaw.start);
    if (!value) continue;
    const change: Offer['change'] = async (note) => {
      const line = await openLine(index, value);
      return line.change(line.text, note, true);
    };
    offers.push({
      title: 'Remove the last newline from this secret',
      kind: CodeActionKind.QuickFix,
      span: flaw,
      flaw,
      change,
    });
  }
  if (span.start === span.end) return offers;
  const kind = CodeActionKind.RefactorRewrite;
  const decoded = await decodedSpan(index, span);
  if (decoded)
    offers.push({ title: 'Decode the selection from Base64', kind, span, change: async () => decoded });
  offers.push({
    title: 'Encode the selection as Base64',
    kind,
    span,
    change: async () => encodedSpan(index.text, span),
  });
  return offers;
}
