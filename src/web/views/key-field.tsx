import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { HMAC_ALGORITHMS } from '../../jobs/token/algorithms.js';
import { PRIVATE_TEXT } from './controls.js';
import type { PartProps } from './props.js';

interface KeyFieldProps extends PartProps {
  readonly algorithm?: string;
  readonly purpose: 'sign' | 'both';
  readonly isFaulty?: boolean;
}

/** Takes an HMAC secret or a key, whichever the algorithm needs. A file that is dropped on it is read into it. */
export function KeyField({ state, onKey, algorithm = '', purpose, isFaulty }: KeyFieldProps): JSX.Element {
  const id = useId();
  const isSecret = HMAC_ALGORITHMS.includes(algorithm);
  const [label, kinds] =
    purpose === 'sign'
      ? ['Private key', 'PEM or a JWK']
      : ['Key', 'Public to verify, private to sign: PEM or JWK'];
  return (
    <div class="field key">
      <label for={id}>{isSecret ? 'HMAC secret' : label}</label>
      <textarea
        {...PRIVATE_TEXT}
        id={id}
        rows={1}
        placeholder={`${isSecret ? `To ${purpose === 'sign' ? 'sign' : 'verify and sign'} with` : kinds}; never stored`}
        value={state.settings.key}
        aria-invalid={isFaulty || undefined}
        onInput={({ currentTarget }) => onKey(currentTarget.value)}
      />
    </div>
  );
}
