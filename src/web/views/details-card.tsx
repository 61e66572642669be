import type { JSX } from 'preact';
import { partsOf, rowsOf, TRUST_CAUTION } from '../../contents/rows.js';
import type { Details } from '../../contents/types.js';
import { MOST_LISTED } from '../limits.js';
import { capitalised } from '../model/wording.js';

function Part({ details }: { details: Details }): JSX.Element {
  const rows = rowsOf(details);
  const isBad = rows.some(([, , isWarning]) => isWarning);
  return (
    <article>
      <h3 class={isBad ? 'bad' : undefined}>{capitalised(details.summary)}</h3>
      <dl>
        {rows.map(([label, text, isWarning]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd class={isWarning ? 'bad' : undefined}>
              <bdi>{text}</bdi>
            </dd>
          </div>
        ))}
      </dl>
    </article>
  );
}

/** A certificate or a key, or each of a chain. */
export function DetailsCard({ details }: { details: Details }): JSX.Element {
  const parts = partsOf(details);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <section class="file-list details" aria-label="Details" tabIndex={0}>
        {parts.slice(0, MOST_LISTED).map((part, index) => (
          <Part key={index} details={part} />
        ))}
        {parts.length > MOST_LISTED && <p class="aside">The first {MOST_LISTED} are shown.</p>}
      </section>
      {parts.some(({ kind }) => kind === 'certificate') && <p class="aside">{TRUST_CAUTION}</p>}
    </>
  );
}
