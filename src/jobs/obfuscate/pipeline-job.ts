import { ByteCollector } from '../../core/bytes.js';
import { discard, passThrough } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { DEFAULT_MAX_SIZE, overMaxSize } from '../../core/limits.js';
import { OptionError } from '../../core/options.js';
import { isWhitespace } from '../../json/grammar.js';
import { toBytes } from '../../text/data.js';
import { LineGatherer, LineSplitter, placeInLine } from '../../text/line-splitter.js';
import { FROM_UTF8, locateIn, type Origin } from '../../text/locator.js';
import { loadCharset } from '../../text/named-charset.js';
import { TextInput } from '../../text/text-input.js';
import { decodeUtf8, utf8 } from '../../text/utf8.js';
import { Feed } from '../feed.js';
import type { Output, Source } from '../types.js';
import { undoObfuscation } from './deobfuscate.js';
import { runSteps } from './run.js';
import { DEFAULT_STEPS, type ListedStep, STEPS } from './steps.js';

export interface PipelineSettings {
  /** Their names, in the order of applying. */
  readonly steps?: readonly string[];
  readonly undo?: boolean;
  readonly charset?: string;
  readonly lines?: boolean;
  readonly maxSize?: number;
}

export interface PipelineReport {
  readonly inputBytes: number;
  /** The size after each step, in the order in which they ran. */
  readonly sizes: readonly { readonly step: string; readonly size: number }[];
  /** There was nothing to undo. */
  readonly wasAlreadyJson: boolean;
}

function stepsNamed(names: readonly string[]): ListedStep[] {
  const hint = `choose from ${STEPS.map(({ name }) => name).join(', ')}`;
  if (names.length === 0) throw new OptionError('steps', 'a pipeline needs at least one step', hint);
  return names.map((name) => {
    const step = STEPS.find((known) => known.name === name);
    if (!step) throw new OptionError('steps', `there is no step ${JSON.stringify(name)}`, hint);
    return step;
  });
}

/** Takes whole values through the steps, and adds up their sizes. */
class PipelineRun {
  readonly sizes: { step: string; size: number }[] = [];
  wasAlreadyJson = false;
  readonly steps: ListedStep[];
  /** The input is text, as opposed to bytes that must stay as they are. */
  readonly readsText: boolean;

  constructor(private readonly settings: PipelineSettings) {
    this.steps = stepsNamed(settings.steps ?? DEFAULT_STEPS);
    const { writesText } = this.steps[this.steps.length - 1];
    if (settings.lines && !writesText)
      throw new OptionError('lines', '--lines needs steps that end in text', 'add base64 to --steps');
    this.readsText = settings.undo
      ? writesText
      : this.steps[0].name === 'minify' || settings.charset !== undefined;
  }

  convert(value: Uint8Array, origin: Origin): Uint8Array {
    if (value.length === 0) return value;
    const sizes: [string, number][] = [];
    try {
      const result = this.#run(value, (name, bytes) => sizes.push([name, bytes.length]));
      this.wasAlreadyJson ||= !result;
      for (const [index, [step, size]] of (result ? sizes : []).entries())
        this.sizes[index] = { step, size: size + (this.sizes[index]?.size ?? 0) };
      return result ?? value;
    } catch (error) {
      throw placedAgain(error, value, origin, !!this.settings.undo && this.readsText);
    }
  }

  #run(value: Uint8Array, onStep: (name: string, bytes: Uint8Array) => void): Uint8Array | undefined {
    const { undo, maxSize } = this.settings;
    const isObfuscatedText = undo && this.readsText;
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

const NEWLINE = /* @__PURE__ */ Uint8Array.of(0x0a);

/** Applies or undoes a pipeline. Each value is held whole. */
export async function runPipeline(
  source: Source,
  settings: PipelineSettings,
  output: Output,
): Promise<PipelineReport> {
  const run = new PipelineRun(settings);
  const { maxSize = DEFAULT_MAX_SIZE } = settings;
  const charset = await loadCharset(settings.charset);
  const text = run.readsText
    ? new TextInput(passThrough, { charset, fromString: source.fromString })
    : undefined;
  const feed = new Feed(source.chunks, text);
  if (settings.lines) {
    const gatherer = new LineGatherer(maxSize);
    const splitter = new LineSplitter(gatherer, run.readsText);
    const writeLines = (): void => {
      for (const { place, text: line } of gatherer.lines.splice(0)) {
        try {
          if (!(run.readsText && line.every(isWhitespace))) output.write(run.convert(line, FROM_UTF8));
        } catch (error) {
          throw placeInLine(error, place);
        }
        output.write(NEWLINE);
      }
    };
    await feed.drain((chunk) => {
      splitter.push(chunk, discard);
      writeLines();
    });
    splitter.finish(discard);
    writeLines();
  } else {
    const whole = new ByteCollector();
    await feed.drain((chunk) => {
      if (Math.max(source.size ?? 0, whole.length + chunk.length) > maxSize)
        throw overMaxSize("a pipeline's input", maxSize);
      whole.add(chunk);
    });
    output.write(run.convert(whole.view(), text?.origin ?? FROM_UTF8));
  }
  // Steps that start from any bytes can write what is also JSON, such as 1234.
  if (run.wasAlreadyJson && run.steps[0].name !== 'minify')
    output.note({ code: 'caution', message: 'the input is already JSON, so it was not undone' });
  return { inputBytes: feed.bytesRead, sizes: run.sizes, wasAlreadyJson: run.wasAlreadyJson };
}

const EXTENSION = '.obfuscated';

/** What to call a file that holds the result: `a.json` gives `a.json.obfuscated`, and back. */
export function pipelineFileName(sourceName: string | undefined, undo?: boolean): string {
  const name = sourceName ?? 'result';
  if (!undo) return name + EXTENSION;
  return name.endsWith(EXTENSION) && name !== EXTENSION ? name.slice(0, -EXTENSION.length) : `${name}.json`;
}
