import type { Inflater } from '../../codecs/compression/inflate.js';
import { ByteCollector } from '../../core/bytes.js';
import { discard, passThrough, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import { OptionError } from '../../core/options.js';
import { isWhitespace } from '../../json/grammar.js';
import { JsonMinifier } from '../../json/minifier.js';
import { KERNEL } from '../../kernel/load.js';
import { toBytes } from '../../text/data.js';
import { FROM_UTF8, located, locateIn, type Origin } from '../../text/locator.js';
import { loadCharset } from '../../text/named-charset.js';
import { TextInput, type TextInputOptions } from '../../text/text-input.js';
import { decodeUtf8, utf8 } from '../../text/utf8.js';
import { counting, Feed } from '../feed.js';
import { convertedLines } from '../lines.js';
import type { Output, Source } from '../types.js';
import { undoObfuscation } from './deobfuscate.js';
import { type JobStep, loadSteps } from './job-steps.js';
import { runSteps } from './run.js';
import { DEFAULT_STEPS } from './steps.js';
import { applyingStages, joinStages, type Stage, unchangedJson, undoingStages } from './streaming.js';

export interface PipelineSettings {
  /** Their names, in the order of applying. */
  readonly steps?: readonly string[];
  readonly undo?: boolean;
  readonly charset?: string;
  readonly lines?: boolean;
  readonly maxSize?: number;
  readonly inflater?: Inflater;
}

export interface PipelineReport {
  readonly inputBytes: number;
  /** The size after each step, in the order in which they ran. */
  readonly sizes: readonly { readonly step: string; readonly size: number }[];
  /** There was nothing to undo. */
  readonly wasAlreadyJson: boolean;
}

const NEWLINE = /* @__PURE__ */ Uint8Array.of(0x0a);

/** What the start of a long input says: it is no JSON, it is inside an array or object, or only its end can tell. */
function judgeStart(head: Uint8Array, textOptions: TextInputOptions): 'not-json' | 'json' | 'unsure' {
  const scanner = new JsonMinifier(KERNEL);
  try {
    new TextInput(scanner, textOptions).push(head, discard);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    return error.code === 'too-deep' ? 'unsure' : 'not-json';
  }
  return scanner.depth > 0 && !scanner.hasFailed ? 'json' : 'unsure';
}

/** Takes an input through the steps, and adds up their sizes. */
class PipelineRun {
  sizes: { step: string; size: number }[] = [];
  wasAlreadyJson = false;
  /** The input is text, as opposed to bytes that must stay as they are. */
  readonly #readsText: boolean;
  readonly #maxSize: number;

  constructor(
    private readonly steps: readonly JobStep[],
    private readonly settings: PipelineSettings,
    private readonly textOptions: TextInputOptions,
  ) {
    this.#maxSize = settings.maxSize ?? DEFAULT_MAX_SIZE;
    const { writesText } = steps[steps.length - 1];
    if (settings.lines && !writesText)
      throw new OptionError('lines', '--lines needs steps that end in text', 'add base64 to --steps');
    this.#readsText = settings.undo
      ? writesText
      : steps[0].name === 'minify' || settings.charset !== undefined;
  }

  async runLines(source: Source, emit: Sink): Promise<void> {
    const convert = (line: Uint8Array, write: Sink): void => {
      if (!(this.#readsText && line.every(isWhitespace))) write(this.#convert(line, FROM_UTF8));
      write(NEWLINE);
    };
    const input = this.#readsText ? new TextInput(passThrough, this.textOptions) : passThrough;
    for await (const batch of convertedLines(source.chunks, input, { convert }, this.#maxSize)) emit(batch);
  }

  /** A short value is held whole, as is one that may turn out to be JSON already. All others stream. */
  async runValue(source: Source, emit: Sink): Promise<void> {
    const input = new Feed(this.#limited(source));
    const { head, isWhole } = await input.peek();
    const start = !isWhole && this.settings.undo && this.#readsText && judgeStart(head, this.textOptions);
    if (isWhole || start === 'unsure') return this.#runWhole(input.replay(), emit);
    this.wasAlreadyJson = start === 'json';
    const stages = this.wasAlreadyJson ? [] : this.#createStages(() => text.origin);
    const coder = this.wasAlreadyJson ? unchangedJson() : joinStages(stages);
    const text: TextInput = new TextInput(coder, this.textOptions);
    await new Feed(input.replay(), this.#readsText ? text : located(coder, FROM_UTF8, KERNEL.advance)).drain(
      emit,
    );
    this.sizes = stages.map(({ step, size }) => ({ step, size }));
  }

  #createStages(originOf: () => Origin): Stage[] {
    const { steps } = this;
    if (this.settings.undo)
      return undoingStages(steps, this.#maxSize, this.#readsText && steps[0].name === 'minify');
    return applyingStages(steps, this.#maxSize, this.#readsText ? originOf : undefined);
  }

  async *#limited({ chunks, size = 0 }: Source): AsyncGenerator<Uint8Array> {
    let read = 0;
    for await (const chunk of chunks) {
      read += chunk.length;
      if (Math.max(size, read) > this.#maxSize) throw overMaxSize("a pipeline's input", this.#maxSize);
      yield chunk;
    }
  }

  async #runWhole(chunks: Source['chunks'], emit: Sink): Promise<void> {
    const text = this.#readsText ? new TextInput(passThrough, this.textOptions) : undefined;
    const whole = new ByteCollector();
    await new Feed(chunks, text).drain(whole.add);
    emit(this.#convert(whole.view(), text?.origin ?? FROM_UTF8));
  }

  #convert(value: Uint8Array, origin: Origin): Uint8Array {
    if (value.length === 0) return value;
    const sizes: [string, number][] = [];
    try {
      const result = this.#run(value, (name, bytes) => sizes.push([name, bytes.length]));
      this.wasAlreadyJson ||= !result;
      for (const [index, [step, size]] of (result ? sizes : []).entries())
        this.sizes[index] = { step, size: size + (this.sizes[index]?.size ?? 0) };
      return result ?? value;
    } catch (error) {
      throw placedAgain(error, value, origin, !!this.settings.undo && this.#readsText);
    }
  }

  #run(value: Uint8Array, onStep: (name: string, bytes: Uint8Array) => void): Uint8Array | undefined {
    const { undo, maxSize } = this.settings;
    const isObfuscatedText = undo && this.#readsText;
    const result = isObfuscatedText
      ? undoObfuscation(decodeUtf8(value), this.steps, maxSize, onStep)
      : runSteps(this.steps, undo ? 'undo' : 'apply', value, maxSize, onStep);
    return result === undefined ? undefined : toBytes(result);
  }
}

/** A step places its fault in the bare value; this places it in the input as saved, with an excerpt. */
function placedAgain(error: unknown, value: Uint8Array, origin: Origin, countsUnits: boolean): unknown {
  if (!(error instanceof SextetError) || error.offset === undefined) return error;
  const offset =
    countsUnits && error.step ? utf8(decodeUtf8(value).slice(0, error.offset)).length : error.offset;
  return locateIn(Object.assign(error, { offset, line: undefined }), value, origin);
}

/** Applies or undoes a pipeline. */
export async function runPipeline(
  given: Source,
  settings: PipelineSettings,
  output: Output,
): Promise<PipelineReport> {
  const steps = await loadSteps(settings.steps ?? DEFAULT_STEPS, {
    kernel: KERNEL,
    inflater: settings.inflater,
  });
  const charset = await loadCharset(settings.charset);
  const run = new PipelineRun(steps, settings, {
    charset,
    fromString: given.fromString,
    advance: KERNEL.advance,
  });
  const source = counting(given);
  await (settings.lines ? run.runLines(source, output.write) : run.runValue(source, output.write));
  // Steps that start from any bytes can write what is also JSON, such as 1234.
  if (run.wasAlreadyJson && steps[0].name !== 'minify')
    output.note({ code: 'caution', message: 'the input is already JSON, so it was not undone' });
  return { inputBytes: source.bytesRead, sizes: run.sizes, wasAlreadyJson: run.wasAlreadyJson };
}

const EXTENSION = '.obfuscated';

/** What to call a file that holds the result: `a.json` gives `a.json.obfuscated`, and back. */
export function pipelineFileName(sourceName: string | undefined, undo?: boolean): string {
  const name = sourceName ?? 'result';
  if (!undo) return name + EXTENSION;
  return name.endsWith(EXTENSION) && name !== EXTENSION ? name.slice(0, -EXTENSION.length) : `${name}.json`;
}
