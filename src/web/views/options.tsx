import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { CHARSET_CHOICES, TARGET_CHARSET_CHOICES } from '../model/charsets.js';
import { readsText } from '../model/job.js';
import { MENUS, OWN_DIGITS, SIGNED } from '../model/menus.js';
import { DEFAULT_SETTINGS, type Settings } from '../model/settings.js';
import { chooseReader, read, set } from '../model/state.js';
import { LABELS, skipLabelOf } from '../model/wording.js';
import { Checkbox, Select, Switch, TextField } from './controls.js';
import {
  CODEC_GROUP,
  EncodeBasics,
  EnvelopeFields,
  LineOptions,
  SigningFields,
  UrlSafe,
} from './encode-options.js';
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

/** The folded control that the user last asked to be shown. Each request is a new object. */
export const WantedControl = createContext<{ readonly label: string } | undefined>(undefined);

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
  const wanted = useContext(WantedControl);
  const [served, setServed] = useState(wanted);
  const isShown = isOpen || !!hasFault || wanted !== served;
  const folded = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (wanted === served) return;
    setServed(wanted);
    setOpen(true);
    const labels = [...(folded.current?.querySelectorAll('label') ?? [])];
    labels.find(({ textContent }) => textContent === wanted?.label)?.control?.focus();
  }, [wanted, served]);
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
      {isShown && (
        <div ref={folded} class="option-row">
          {more}
        </div>
      )}
    </section>
  );
}

function countChanged(settings: Settings, ...keys: (keyof Settings)[]): number {
  return keys.filter((key) => settings[key] !== DEFAULT_SETTINGS[key]).length;
}

/** What a control needs to show and change one setting. */
function bind<Key extends keyof Settings>({ state, apply, conversion }: PartProps, key: Key) {
  return {
    value: state.settings[key],
    isFaulty: conversion.problem?.option === key,
    onChange: (value: Settings[Key]): void => apply(set({ [key]: value })),
  };
}

const Lines = (props: PartProps): JSX.Element => <Checkbox label={LABELS.lines} {...bind(props, 'lines')} />;

const Charset = (props: PartProps): JSX.Element => (
  <Select label={LABELS.charset} choices={CHARSET_CHOICES} {...bind(props, 'charset')} />
);

const Digits = (props: PartProps): JSX.Element => (
  <TextField label={LABELS.digits} placeholder="all 64, in order" {...bind(props, 'digits')} />
);

function EncodeBar(props: PartProps): JSX.Element {
  const { settings } = props.state;
  const { as, toCodec, padding, alphabet } = settings;
  if (as === SIGNED) {
    return (
      <Bar more={<Charset {...props} />} changed={countChanged(settings, 'charset')}>
        <EncodeBasics {...props} />
        <SigningFields {...props} />
      </Bar>
    );
  }
  const more = (
    <>
      <LineOptions {...props} />
      {readsText(settings) && <Charset {...props} />}
      <Select label={LABELS['to-charset']} choices={TARGET_CHARSET_CHOICES} {...bind(props, 'toCharset')} />
      <Lines {...props} />
    </>
  );
  const count =
    countChanged(settings, 'wrap', 'lineEnding', 'lines', 'toCharset') +
    Number(!toCodec && padding !== (alphabet === 'base64')) +
    (readsText(settings) ? countChanged(settings, 'charset') : 0);
  return (
    <Bar more={more} changed={count} hasFault={props.conversion.problem?.option === 'lines'}>
      <EncodeBasics {...props} />
      <EnvelopeFields {...props} />
      {toCodec === OWN_DIGITS && <Digits {...props} />}
      {!toCodec && <UrlSafe {...props} />}
    </Bar>
  );
}

function DecodeBar(props: PartProps): JSX.Element {
  const { state, apply } = props;
  const { settings, reading } = state;
  const { answer } = reading;
  const ignoreGarbage = !!answer?.ignoreGarbage;
  const more = (
    <>
      <TextField label={LABELS.pick} placeholder="key, name or /pointer" {...bind(props, 'pick')} />
      <Checkbox label={LABELS.strict} {...bind(props, 'strict')} />
      <Lines {...props} />
      <Checkbox
        label={skipLabelOf(answer?.codec ?? settings.fromCodec)}
        value={ignoreGarbage}
        onChange={(value) => apply(read({ answer: { ...answer, ignoreGarbage: value } }))}
      />
    </>
  );
  return (
    <Bar more={more} changed={countChanged(settings, 'pick', 'strict', 'lines') + Number(ignoreGarbage)}>
      <Select
        label={LABELS.from}
        choices={READERS}
        group={CODEC_GROUP}
        value={answer?.codec ?? answer?.from ?? (settings.fromCodec || settings.from)}
        onChange={(name) => apply(chooseReader(name))}
      />
      {settings.fromCodec === OWN_DIGITS && <Digits {...props} />}
    </Bar>
  );
}

function ObfuscateBar(props: PartProps): JSX.Element {
  const { settings } = props.state;
  const more = (
    <>
      <Charset {...props} />
      <Lines {...props} />
    </>
  );
  return (
    <Bar more={more} changed={countChanged(settings, 'charset', 'lines')}>
      <Switch
        label="Direction"
        choices={DIRECTIONS}
        value={settings.undo ? 'backwards' : 'forwards'}
        onChange={(direction) => props.apply(set({ undo: direction === 'backwards' }))}
      />
      <Steps {...props} />
    </Bar>
  );
}

const BARS = { encode: EncodeBar, decode: DecodeBar, obfuscate: ObfuscateBar };

export function Options(props: PartProps): JSX.Element {
  const ModeBar = BARS[props.state.settings.mode];
  return <ModeBar {...props} />;
}
