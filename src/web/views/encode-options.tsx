import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { EncodeOptions } from '../../codecs/base64/encoder.js';
import { ALGORITHMS } from '../../jobs/token/algorithms.js';
import { base64OptionsOf, fixedOptionsOf, withPadding } from '../model/base64-options.js';
import { fieldsOf } from '../model/job.js';
import { MENUS, OTHER_CODECS, SIGNED } from '../model/menus.js';
import { isWrap, type Settings } from '../model/settings.js';
import { chooseWriter, set } from '../model/state.js';
import { LABELS } from '../model/wording.js';
import { Checkbox, Select, TextField } from './controls.js';
import { KeyField } from './key-field.js';
import type { PartProps } from './props.js';

const FORMATS = [
  ['plain', 'Text or file'],
  ['json', LABELS.json],
  ['relaxed', LABELS.relaxed],
] as const;

const WRITERS = MENUS.envelopes
  .filter(({ name, writer }) => writer || name === SIGNED)
  .map(({ name, title }) => [name, name === SIGNED ? `Signed ${title}` : title] as const);

export const CODEC_GROUP = [
  'Other codecs',
  OTHER_CODECS.map(({ name, title }) => [name, title] as const),
] as const;

const WRAPS = [
  ['0', 'None'],
  ['64', '64 columns'],
  ['76', '76 columns'],
  ['custom', 'Custom'],
] as const;

const LINE_ENDINGS = [
  ['lf', 'LF'],
  ['crlf', 'CRLF'],
] as const;

function lockOf(settings: Settings, option: keyof EncodeOptions): string | undefined {
  return fixedOptionsOf(settings)[option] === undefined ? undefined : `Set by “${LABELS.as}”`;
}

export function EncodeBasics({ state: { settings }, apply }: PartProps): JSX.Element {
  // A token's claims are always JSON.
  const isSigned = settings.as === SIGNED;
  return (
    <>
      <Select
        label={LABELS.from}
        choices={isSigned ? FORMATS.slice(1) : FORMATS}
        value={isSigned && settings.format === 'plain' ? 'json' : settings.format}
        onChange={(format) => apply(set({ format }))}
      />
      <Select
        label={LABELS.as}
        choices={WRITERS}
        group={CODEC_GROUP}
        value={settings.toCodec || settings.as}
        onChange={(name) => apply(chooseWriter(name))}
      />
    </>
  );
}

export function UrlSafe({ state: { settings }, apply }: PartProps): JSX.Element {
  return (
    <Checkbox
      label={LABELS.url}
      value={base64OptionsOf(settings).alphabet === 'base64url'}
      lockedBy={lockOf(settings, 'alphabet')}
      onChange={(isUrl) => apply(set({ alphabet: isUrl ? 'base64url' : 'base64', padding: !isUrl }))}
    />
  );
}

export function SigningFields(props: PartProps): JSX.Element {
  const { alg, header } = props.state.settings;
  return (
    <>
      <Select
        label="Algorithm"
        choices={ALGORITHMS.map((name) => [name, name])}
        value={alg}
        onChange={(chosen) => props.apply(set({ alg: chosen }))}
      />
      <TextField
        label={LABELS.header}
        placeholder='e.g. {"kid": "one"}'
        value={header}
        isFaulty={props.conversion.problem?.option === 'header'}
        onChange={(typed) => props.apply(set({ header: typed }))}
      />
      <KeyField
        {...props}
        purpose="sign"
        algorithm={alg}
        isFaulty={props.conversion.problem?.code === 'invalid-key'}
      />
    </>
  );
}

export function EnvelopeFields({ state, apply, conversion }: PartProps): JSX.Element {
  const { as, fields } = state.settings;
  return (
    <>
      {fieldsOf(state).map(([name, { label, example, isRequired }]) => (
        <TextField
          key={`${as} ${name}`}
          label={label}
          placeholder={isRequired ? example : `e.g. ${example}`}
          value={fields[as]?.[name] ?? ''}
          isFaulty={conversion.problem?.option === name}
          onChange={(value) => apply(set({ fields: { ...fields, [as]: { ...fields[as], [name]: value } } }))}
        />
      ))}
    </>
  );
}

export function LineOptions({ state: { settings }, apply }: PartProps): JSX.Element {
  const { padding, wrap, lineEnding } = base64OptionsOf(settings);
  const wrapLock = lockOf(settings, 'wrap');
  // What is typed in the custom box, which is not always a width yet.
  const [typed, setTyped] = useState<string>();
  const preset = WRAPS.find(([value]) => value === String(wrap))?.[0];
  const isCustom = !preset || (typed !== undefined && !wrapLock);
  const isWidth = (text: string): boolean => /^\d+$/.test(text) && isWrap(Number(text));
  const setWidth = (text: string, isTyped: boolean): void => {
    setTyped(isTyped ? text : undefined);
    if (isWidth(text)) apply(set({ wrap: Number(text) }));
  };
  return (
    <>
      <Select
        label={LABELS.wrap}
        choices={WRAPS}
        value={isCustom ? 'custom' : preset}
        lockedBy={wrapLock}
        onChange={(choice) =>
          choice === 'custom' ? setWidth(String(wrap || 80), true) : setWidth(choice, false)
        }
      />
      {isCustom && (
        <TextField
          isNumber
          label="Columns"
          value={typed ?? String(wrap)}
          isFaulty={typed !== undefined && !isWidth(typed)}
          onChange={(text) => setWidth(text, true)}
        />
      )}
      <Select
        label="Line ending"
        choices={LINE_ENDINGS}
        value={lineEnding === '\n' ? 'lf' : 'crlf'}
        lockedBy={lockOf(settings, 'lineEnding')}
        onChange={(choice) => apply(set({ lineEnding: choice === 'lf' ? '\n' : '\r\n' }))}
      />
      <Checkbox
        label="Padding"
        value={padding}
        lockedBy={lockOf(settings, 'padding')}
        onChange={(value) => apply(set(withPadding(settings, value)))}
      />
    </>
  );
}
