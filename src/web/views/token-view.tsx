import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { dateInWords, distanceTo } from '../model/dates.js';
import { capitalised } from '../model/wording.js';
import type { TokenReport } from '../protocol.js';
import { Icon } from './icon.js';

type Tone = 'plain' | 'good' | 'caution' | 'bad';

interface Fact {
  readonly tone: Tone;
  readonly text: string;
  readonly detail?: string;
}

const ICONS = { plain: 'clock', good: 'check', caution: 'alert', bad: 'alert' } as const;

/** A token may expire while it is on the screen. */
function useNow(): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return Date.now();
}

function dateFacts(
  { issuedAt, notBefore, expiresAt, isExpired, invalidDates = {}, unreadableClaims }: TokenReport,
  now: number,
): Fact[] {
  if (unreadableClaims) return [{ tone: 'caution', text: 'Its dates are unknown', detail: unreadableClaims }];
  const dated = (date: string | undefined, past: [Tone, string], future: [Tone, string]): Fact[] => {
    if (!date) return [];
    const time = Date.parse(date);
    const [tone, verb] = time <= now ? past : future;
    return [{ tone, text: `${verb} ${distanceTo(time, now)}`, detail: dateInWords(time) }];
  };
  const invalid = Object.entries(invalidDates).map(
    ([claim, value]): Fact => ({
      tone: 'bad',
      text: `Its ${claim} is no date`,
      detail: `${value} is not a number of seconds`,
    }),
  );
  const undated: Fact = isExpired
    ? { tone: 'bad', text: 'Expired' }
    : { tone: 'caution', text: 'Never expires' };
  return [
    ...dated(issuedAt, ['plain', 'Issued'], ['caution', 'Issued']),
    ...dated(notBefore, ['plain', 'Became valid'], ['bad', 'Not valid yet: starts']),
    ...dated(expiresAt, ['bad', 'Expired'], ['plain', 'Expires']),
    ...(expiresAt || invalidDates.exp ? [] : [undated]),
    ...invalid,
  ];
}

function signatureFact({ isVerified, refusal, algorithm, signatureFault }: TokenReport): Fact {
  if (isVerified) return { tone: 'good', text: 'The signature holds', detail: algorithm };
  if (refusal) return { tone: 'bad', text: capitalised(refusal) };
  return {
    tone: 'caution',
    text: `The signature is ${signatureFault ? `${signatureFault}, and ` : ''}not verified`,
    detail: 'anyone could have written these claims',
  };
}

function FactLine({ tone, text, detail }: Fact): JSX.Element {
  return (
    <>
      <Icon name={ICONS[tone]} />
      <p>
        <strong>{text}</strong> <span>{detail}</span>
      </p>
    </>
  );
}

export function TokenView({ token }: { token: TokenReport }): JSX.Element {
  const signature = signatureFact(token);
  return (
    <div class="token">
      <ul aria-label="The token's dates">
        {dateFacts(token, useNow()).map((fact, index) => (
          <li key={index} class={`fact ${fact.tone}`}>
            <FactLine {...fact} />
          </li>
        ))}
      </ul>
      <div id="signature" class={`fact ${signature.tone}`} role="status">
        <FactLine {...signature} />
      </div>
    </div>
  );
}
