// A released format. A later version must still read what this one wrote.
import { MENUS, writerOf } from './menus.js';
import { DEFAULT_SETTINGS, isWrap, MOST_STEPS, type Preferences, type Settings } from './settings.js';

const VERSION = 1;

type Check = (value: unknown) => boolean;

function oneOf(...allowed: unknown[]): Check {
  return (value) => allowed.includes(value);
}

const CHECKS: Readonly<Record<keyof Preferences, Check>> = {
  mode: oneOf('encode', 'decode', 'obfuscate'),
  format: oneOf('plain', 'json', 'relaxed'),
  as: (value) => typeof value === 'string' && !!writerOf(value),
  alphabet: oneOf('base64', 'base64url'),
  padding: oneOf(true, false),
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
  return JSON.stringify({ version: VERSION, ...validPreferences(settings) });
}

/** Each value that is missing or wrong falls back to its default. */
export function parseSettings(text: string | null): Settings {
  try {
    const stored = JSON.parse(text ?? '{}');
    return { ...DEFAULT_SETTINGS, ...(stored?.version === VERSION ? validPreferences(stored) : {}) };
  } catch {
    return DEFAULT_SETTINGS;
  }
}
