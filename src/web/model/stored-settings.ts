// A released format. A later version must still read what this one wrote.
import { usualPaddingOf, withPadding } from './base64-options.js';
import { MENUS, writerOf } from './menus.js';
import { DEFAULT_SETTINGS, isWrap, MODES, MOST_STEPS, type Preferences, type Settings } from './settings.js';

const VERSION = 1;

type Check = (value: unknown) => boolean;

function oneOf(...allowed: unknown[]): Check {
  return (value) => allowed.includes(value);
}

const CHECKS: Readonly<Record<keyof Preferences, Check>> = {
  mode: oneOf(...MODES),
  format: oneOf('plain', 'json', 'relaxed'),
  as: (value) => typeof value === 'string' && !!writerOf(value),
  alphabet: oneOf('base64', 'base64url'),
  padding: oneOf(true, false),
  flipsPadding: oneOf(true, false),
  wrap: isWrap,
  lineEnding: oneOf('\n', '\r\n'),
  steps: (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.length <= MOST_STEPS &&
    value.every(oneOf(...MENUS.steps.map(({ name }) => name))),
};

function validPreferences(given: Partial<Preferences>): Partial<Preferences> {
  const keys = Object.keys(CHECKS) as (keyof Preferences)[];
  return Object.fromEntries(keys.filter((key) => CHECKS[key](given[key])).map((key) => [key, given[key]]));
}

export function serialiseSettings(settings: Settings): string {
  const flipsPadding = usualPaddingOf(settings) === undefined ? undefined : settings.flipsPadding;
  return JSON.stringify({ version: VERSION, ...validPreferences({ ...settings, flipsPadding }) });
}

/** Without `flipsPadding`, `padding` is that of the alphabet which the envelope forces. */
function upgraded(settings: Settings): Settings {
  if (usualPaddingOf(settings) === undefined) return settings;
  return { ...settings, ...withPadding(settings, settings.padding), padding: settings.alphabet === 'base64' };
}

/** Each value that is missing or wrong falls back to its default. */
export function parseSettings(text: string | null): Settings {
  try {
    const stored = JSON.parse(text ?? '{}');
    if (stored?.version !== VERSION) return DEFAULT_SETTINGS;
    const settings = { ...DEFAULT_SETTINGS, ...validPreferences(stored) };
    return 'flipsPadding' in stored ? settings : upgraded(settings);
  } catch {
    return DEFAULT_SETTINGS;
  }
}
