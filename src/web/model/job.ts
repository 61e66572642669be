import type { Field, FieldName } from '../../formats/types.js';
import type { EncodeSettings } from '../../jobs/encode/types.js';
import type { Job, Task } from '../protocol.js';
import { base64OptionsOf } from './base64-options.js';
import { type Input, isDraft, isEmpty, namesOf, payloadOf, subjectOf } from './input.js';
import { writerOf } from './menus.js';
import type { Scene } from './state.js';

/** A job that is yet to be made: a long text is not copied out of its editor at every keystroke. */
export interface Request {
  /** The same for all jobs on one input and its edits. */
  readonly subject: unknown;
  readonly delay?: number;
  /** Absent while the input is not ready. */
  makeJob?(): Job;
}

/** Text longer than this is converted only when the typing pauses. */
const LONG_TEXT = 50_000;
const PAUSE_MS = 200;

/** An envelope that holds several inputs needs a key for each, which a file's name gives and typed text lacks. */
export function fieldsOf({ input, settings }: Scene): [FieldName, Field][] {
  const { fields = {}, combines } = writerOf(settings.as) ?? {};
  const needsKey = !!combines && namesOf(input).length === 0;
  return (Object.entries(fields) as [FieldName, Field][]).map(([name, field]) => [
    name,
    name === 'field' && needsKey ? { ...field, isRequired: true } : field,
  ]);
}

/** A required field that is left empty takes its example, so that choosing an envelope shows a result. */
function fieldValuesOf(scene: Scene): Record<string, string | undefined> {
  const { as, fields } = scene.settings;
  const typed: Record<string, string | undefined> = fields[as] ?? {};
  return Object.fromEntries(
    fieldsOf(scene).map(([name, { isRequired, example }]) => [
      name,
      typed[name] || (isRequired ? example : undefined),
    ]),
  );
}

function encodeSettingsOf(scene: Scene): EncodeSettings {
  const { settings } = scene;
  const { as, format, lines, charset } = settings;
  return {
    as,
    lines,
    json: format === 'json',
    relaxed: format === 'relaxed',
    charset: (format !== 'plain' && charset) || undefined,
    ...base64OptionsOf(settings),
    ...fieldValuesOf(scene),
  };
}

function taskOf(scene: Scene): Task {
  const { settings, reading } = scene;
  const { mode, steps, undo, lines, charset, from, pick, strict } = settings;
  if (mode === 'encode') return { kind: 'encode', settings: encodeSettingsOf(scene) };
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
export function hasSeparateFiles({ input, settings: { mode, as } }: Scene): boolean {
  return !isDraft(input) && input.length > 1 && !(mode === 'encode' && writerOf(as)?.combines);
}

export function jobOf(scene: Scene): Job<Input> {
  const { input, reading } = scene;
  const job = { task: taskOf(scene), input, wantsHex: scene.view === 'hex' };
  if (isDraft(input) || !hasSeparateFiles(scene)) return job;
  return reading.file === 'all' ? { ...job, isBatch: true } : { ...job, input: [input[reading.file]] };
}

export function requestOf(job: Job<Input>, isOpening?: boolean): Request | undefined {
  const { input } = job;
  if (isEmpty(input)) return undefined;
  const isTyped = isDraft(input) && input.isEdited && input.editor.doc.length > LONG_TEXT;
  return {
    subject: subjectOf(input),
    delay: isTyped ? PAUSE_MS : 0,
    makeJob: isOpening ? undefined : () => ({ ...job, input: payloadOf(input) }),
  };
}
