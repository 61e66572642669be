import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { Icon, type IconName } from './icon.js';

/** Spelling checkers and password managers may send what is typed to a server. */
export const PRIVATE_TEXT = {
  spellcheck: false,
  autocomplete: 'off',
  autocapitalize: 'off',
  'data-gramm': 'false',
  'data-1p-ignore': '',
  'data-lpignore': 'true',
  // As a property it is a boolean in some browsers, for which "off" would be true.
  ref: (element: HTMLElement | null): void => element?.setAttribute('autocorrect', 'off'),
} as const;

interface ButtonProps {
  onClick(): void;
  readonly children?: ComponentChildren;
  readonly icon?: IconName;
  /** For a button that shows only its icon. */
  readonly label?: string;
  readonly look?: 'primary' | 'outlined' | 'quiet';
  readonly isOff?: boolean;
  /** It has been pressed, and is waiting to act. */
  readonly isBusy?: boolean;
}

export function Button(props: ButtonProps): JSX.Element {
  const { onClick, children, icon, label, look = 'quiet', isOff, isBusy } = props;
  // A button that is really disabled loses the keyboard's focus, as Swap would each time it is pressed.
  return (
    <button
      type="button"
      class={`button ${look}${children ? '' : ' icon-only'}`}
      aria-label={label}
      title={label}
      aria-disabled={isOff || undefined}
      aria-busy={isBusy || undefined}
      onClick={() => isOff || onClick()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  onChange(value: Value): void;
  readonly isFaulty?: boolean;
  /** Why it cannot be changed. */
  readonly lockedBy?: string;
}

interface ChoiceProps<Value> extends FieldProps<Value> {
  readonly choices: readonly (readonly [value: Value, label: string])[];
}

interface SelectProps<Value> extends ChoiceProps<Value> {
  /** More choices, under a heading. */
  readonly group?: readonly [heading: string, choices: ChoiceProps<Value>['choices']];
}

function optionsOf(choices: ChoiceProps<string>['choices']): JSX.Element[] {
  return choices.map(([choice, text]) => (
    <option key={choice} value={choice}>
      {text}
    </option>
  ));
}

export function Select<Value extends string>(props: SelectProps<Value>): JSX.Element {
  const { label, value, choices, group, onChange, isFaulty, lockedBy } = props;
  const id = useId();
  return (
    <div class="field" title={lockedBy}>
      <label for={id}>{label}</label>
      <span class="select">
        <select
          id={id}
          value={value}
          disabled={!!lockedBy}
          aria-invalid={isFaulty || undefined}
          onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}
        >
          {optionsOf(choices)}
          {group && <optgroup label={group[0]}>{optionsOf(group[1])}</optgroup>}
        </select>
        <Icon name={lockedBy ? 'lock' : 'down'} />
      </span>
    </div>
  );
}

export function TextField(
  props: FieldProps<string> & { placeholder?: string; isNumber?: boolean },
): JSX.Element {
  const { label, value, onChange, isFaulty, placeholder, isNumber } = props;
  const id = useId();
  return (
    <div class={isNumber ? 'field narrow' : 'field'}>
      <label for={id}>{label}</label>
      <input
        {...PRIVATE_TEXT}
        {...{ id, value, placeholder }}
        type="text"
        inputMode={isNumber ? 'numeric' : undefined}
        aria-invalid={isFaulty || undefined}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
    </div>
  );
}

export function Checkbox({ label, value, onChange, isFaulty, lockedBy }: FieldProps<boolean>): JSX.Element {
  return (
    <label class="checkbox" title={lockedBy}>
      <input
        type="checkbox"
        checked={value}
        disabled={!!lockedBy}
        aria-invalid={isFaulty || undefined}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** Radio buttons, drawn as one switch. */
export function Switch<Value extends string>({
  label,
  value,
  choices,
  onChange,
}: ChoiceProps<Value>): JSX.Element {
  const group = useId();
  return (
    <div class="switch" role="radiogroup" aria-label={label}>
      {choices.map(([choice, text]) => (
        <label key={choice}>
          <input
            class="cover"
            type="radio"
            name={group}
            checked={choice === value}
            onChange={() => onChange(choice)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}
