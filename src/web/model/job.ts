import type { EncodeSettings } from '../../jobs/encode/types.js';
import type { Job, Task } from '../protocol.js';
import { base64OptionsOf } from './base64-options.js';
import { writerOf } from './menus.js';
import type { Settings } from './settings.js';
import type { State } from './state.js';

/** A required field that is left empty takes its example, so that choosing an envelope shows a result. */
function fieldValuesOf({ as, fields }: Settings): Record<string, string | undefined> {
  const typed: Record<string, string | undefined> = fields[as] ?? {};
  return Object.fromEntries(
    Object.entries(writerOf(as)?.fields ?? {}).map(([name, { isRequired, example }]) => [
      name,
      typed[name] || (isRequired ? example : undefined),
    ]),
  );
}

function encodeSettingsOf(settings: Settings): EncodeSettings {
  const { as, format, lines, charset } = settings;
  return {
    as,
    lines,
    json: format === 'json',
    relaxed: format === 'relaxed',
    charset: (format !== 'plain' && charset) || undefined,
    ...base64OptionsOf(settings),
    ...fieldValuesOf(settings),
  };
}

function taskOf({ settings, reading }: State): Task {
  const { mode, steps, undo, lines, charset, from, pick, strict } = settings;
  if (mode === 'encode') return { kind: 'encode', settings: encodeSettingsOf(settings) };
  if (mode === 'obfuscate')
    return { kind: 'pipeline', settings: { steps, undo, lines, charset: charset || undefined } };
  return {
    kind: 'decode',
    settings: { from: from || undefined, pick: pick || undefined, strict, lines, ...reading.answer },
    item: reading.item,
    peel: reading.peel,
    charset: reading.charset || undefined,
  };
}

/** Whether the input is several files that each have a result of their own. */
export function hasSeparateFiles({ input, settings: { mode, as } }: State): boolean {
  return typeof input !== 'string' && input.length > 1 && !(mode === 'encode' && writerOf(as)?.combines);
}

export function jobOf(state: State): Job {
  const { input, reading } = state;
  const task = taskOf(state);
  if (typeof input === 'string' || !hasSeparateFiles(state)) return { task, input };
  return reading.file === 'all' ? { task, input, isBatch: true } : { task, input: [input[reading.file]] };
}
