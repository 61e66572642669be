import type { CodecChoice } from '../../codecs/choice.js';
import type { Field, FieldName } from '../../formats/types.js';
import type { Job, Task } from '../protocol.js';
import { base64OptionsOf } from './base64-options.js';
import { type Input, isDraft, isEmpty, namesOf, payloadOf, subjectOf } from './input.js';
import { OWN_DIGITS, SIGNED, writerOf } from './menus.js';
import type { Settings } from './settings.js';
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

function codecChoiceOf(name: string, digits: string): CodecChoice {
  return name === OWN_DIGITS ? { digits } : { codec: (name || undefined) as CodecChoice['codec'] };
}

/** The charset of the input matters only where it is read as text. */
export function readsText({ format, toCharset, as }: Settings): boolean {
  return format !== 'plain' || !!toCharset || as === SIGNED;
}

function encodeTaskOf(scene: Scene): Task {
  const { settings } = scene;
  const { as, format, lines, key, alg, header } = settings;
  const relaxed = format === 'relaxed';
  const charset = (readsText(settings) && settings.charset) || undefined;
  if (as === SIGNED)
    return { kind: 'sign', key, settings: { alg, relaxed, charset, header: header.trim() || undefined } };
  return {
    kind: 'encode',
    settings: {
      ...{ as, lines, relaxed, charset },
      json: format === 'json',
      toCharset: settings.toCharset || undefined,
      ...codecChoiceOf(settings.toCodec, settings.digits),
      ...base64OptionsOf(settings),
      ...fieldValuesOf(scene),
    },
  };
}

function taskOf(scene: Scene): Task {
  const { settings, reading } = scene;
  const { mode, steps, undo, lines, charset, from, pick, strict, key } = settings;
  if (mode === 'encode') return encodeTaskOf(scene);
  if (mode === 'obfuscate')
    return { kind: 'pipeline', settings: { steps, undo, lines, charset: charset || undefined } };
  return {
    kind: 'decode',
    key,
    settings: {
      ...{ from: from || undefined, pick: pick || undefined, strict, lines },
      ...codecChoiceOf(settings.fromCodec, settings.digits),
      ...reading.answer,
    },
    item: scene.change?.item ?? reading.item,
    peel: reading.peel,
    charset: reading.charset || undefined,
    outline: reading.outline,
  };
}

/** What the user must still fill in, without which a job could only fail. */
export function missingOf(task: Task): string | undefined {
  if (task.kind === 'sign')
    return task.key ? undefined : 'Give a secret or a key above, and the token appears here.';
  return task.kind !== 'pipeline' && task.settings.digits === ''
    ? 'Give the 64 digits above, in their order.'
    : undefined;
}

/** Whether the input is several files that each have a result of their own. */
export function hasSeparateFiles({ input, settings: { mode, as } }: Scene): boolean {
  return !isDraft(input) && input.length > 1 && !(mode === 'encode' && writerOf(as)?.combines);
}

export function jobOf(scene: Scene): Job<Input> {
  const { change, reading } = scene;
  const input = change?.before ?? scene.input;
  const job = {
    task: taskOf(scene),
    input,
    change: change && { item: change.item, value: change.value, isLaidOut: change.view === 'json' },
    wantsHex: scene.view === 'hex',
  };
  if (isDraft(input) || !hasSeparateFiles(scene)) return job;
  return reading.file === 'all' ? { ...job, isBatch: true } : { ...job, input: [input[reading.file]] };
}

export function requestOf(job: Job<Input>, revision: number, isOpening?: boolean): Request | undefined {
  const { input, change } = job;
  if (isEmpty(input) || missingOf(job.task)) return undefined;
  const isLong = (text: Input): boolean => !isDraft(text) || text.editor.doc.length > LONG_TEXT;
  const isTyped = change
    ? isLong(input) || isLong(change.value)
    : isDraft(input) && input.isEdited && isLong(input);
  return {
    subject: subjectOf(input),
    delay: isTyped ? PAUSE_MS : 0,
    makeJob: isOpening
      ? undefined
      : () => ({
          ...job,
          revision,
          input: payloadOf(input),
          change: change && { ...change, value: payloadOf(change.value) },
        }),
  };
}
