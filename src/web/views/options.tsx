import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CHARSET_CHOICES } from '../model/charsets.js';
import { MENUS } from '../model/menus.js';
import { DEFAULT_SETTINGS, type Settings } from '../model/settings.js';
import { set } from '../model/state.js';
import { LABELS } from '../model/wording.js';
import { Checkbox, Select, Switch, TextField } from './controls.js';
import { EncodeBasics, EnvelopeFields, LineOptions, UrlSafe } from './encode-options.js';
import { Icon } from './icon.js';
import type { PartProps } from './props.js';
import { Steps } from './steps.js';

const READERS = [
  ['', 'Automatic'],
  ...MENUS.envelopes.map(({ name, title }) => [name, title] as const),
] as const;

const DIRECTIONS = [
  ['forwards', 'Forwards'],
  ['backwards', 'Backwards'],
] as const;

interface BarProps {
  readonly children: ComponentChildren;
  readonly more: ComponentChildren;
  /** How many of the settings in `more` are not at their default. */
  readonly changed: number;
  readonly hasFault?: boolean;
}

/** A row of the usual options, with the rest folded away. */
function Bar({ children, more, changed, hasFault }: BarProps): JSX.Element {
  const [isOpen, setOpen] = useState(changed > 0);
  const isShown = isOpen || !!hasFault;
  return (
    <section class="options" aria-label="Options">
      <div class="option-row">
        {children}
        <button
          type="button"
          class="button quiet more"
          aria-expanded={isShown}
          onClick={() => setOpen(!isShown)}
        >
          More options
          {changed > 0 && <span class="badge">{changed} set</span>}
          <Icon name="down" />
        </button>
      </div>
      {isShown && <div class="option-row">{more}</div>}
    </section>
  );
}

export function Options(props: PartProps): JSX.Element {
  const { state, apply, conversion } = props;
  const { settings, reading } = state;
  const faulty = conversion.problem?.option;
  const changed = (...keys: (keyof Settings)[]): number =>
    keys.filter((key) => settings[key] !== DEFAULT_SETTINGS[key]).length;
  const bound = <Key extends keyof Settings>(key: Key) => ({
    value: settings[key],
    isFaulty: faulty === key,
    onChange: (value: Settings[Key]): void => apply(set({ [key]: value })),
  });
  const lines = <Checkbox label={LABELS.lines} {...bound('lines')} />;
  const charset = <Select label={LABELS.charset} choices={CHARSET_CHOICES} {...bound('charset')} />;

  if (settings.mode === 'encode') {
    const more = (
      <>
        <LineOptions {...props} />
        {settings.format !== 'plain' && charset}
        {lines}
      </>
    );
    const isUnusualPadding = settings.padding !== (settings.alphabet === 'base64');
    const count =
      changed('wrap', 'lineEnding', 'lines') +
      Number(isUnusualPadding) +
      (settings.format === 'plain' ? 0 : changed('charset'));
    return (
      <Bar key="encode" more={more} changed={count} hasFault={faulty === 'lines'}>
        <EncodeBasics {...props} />
        <EnvelopeFields {...props} />
        <UrlSafe {...props} />
      </Bar>
    );
  }
  if (settings.mode === 'decode') {
    const more = (
      <>
        <TextField label={LABELS.pick} placeholder="key, name or /pointer" {...bound('pick')} />
        <Checkbox label={LABELS.strict} {...bound('strict')} />
        {lines}
      </>
    );
    return (
      <Bar key="decode" more={more} changed={changed('pick', 'strict', 'lines')}>
        <Select
          label={LABELS.from}
          choices={READERS}
          {...bound('from')}
          value={reading.answer?.from ?? settings.from}
        />
      </Bar>
    );
  }
  return (
    <Bar key="obfuscate" more={[charset, lines]} changed={changed('charset', 'lines')}>
      <Switch
        label="Direction"
        choices={DIRECTIONS}
        value={settings.undo ? 'backwards' : 'forwards'}
        onChange={(direction) => apply(set({ undo: direction === 'backwards' }))}
      />
      <Steps {...props} />
    </Bar>
  );
}
