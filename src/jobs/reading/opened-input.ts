import { ByteCollector } from '../../core/bytes.js';
import { discard, passThrough } from '../../core/coder.js';
import { DEFAULT_MAX_SIZE, KIB } from '../../core/limits.js';
import { formatAtPause, formatNamed } from '../../formats/list.js';
import type { Head, Scan, ScanSettings } from '../../formats/scan.js';
import { loadTextScanner } from '../../formats/text/text.js';
import type { Format } from '../../formats/types.js';
import { KERNEL, loadKernel } from '../../kernel/load.js';
import { byteString } from '../../text/byte-string.js';
import { located, type Origin } from '../../text/locator.js';
import { isUnlocated } from '../../text/position.js';
import { Stops } from '../../text/stops.js';
import { scanWhole, Tape } from '../../text/tape.js';
import { TextInput } from '../../text/text-input.js';
import type { Charset } from '../../text/unicode-forms.js';
import type { Site } from '../../values/site.js';
import type { Source } from '../types.js';
import { type Detected, detect } from './detection.js';
import { addStops } from './find-stops.js';
import { Intake, PAUSE } from './intake.js';
import { lenientCharsetOf } from './lenient-charset.js';
import { StoredText } from './stored-text.js';

export interface InputSettings
  extends Partial<
    Pick<ScanSettings, 'strict' | 'alphabet' | 'pick' | 'maxSize' | 'reportsAllFields' | 'isPaste'>
  > {
  /** The format's name; found from the input by default. */
  readonly from?: string;
  /** When the input pauses, what has come is dealt with at once, as `tail -f` needs. */
  readonly isLive?: boolean;
  /** Bytes that are not text in the input's charset are passed over, not refused. */
  readonly isLenient?: boolean;
}

/** What a job is told as the scanner goes. */
export type Listener = Pick<Scan, 'site'> & Partial<Pick<Scan, 'fault' | 'note' | 'document' | 'announce'>>;

/** Up to this size an input is taken for a paste. */
const LONGEST_PASTE = 4 * KIB;

/** Text scanned at a time. The window then stays under 128 KiB, past which V8 maps new memory for each string. */
const PIECE = 48 * KIB;

/** How many milliseconds a live input's lines wait for more, before they are scanned as they are. */
const PATIENCE = 100;

/** The same for a format that can be parsed only once it has ended. */
const PATIENCE_WITH_WHOLE = 1000;

const UTF8_BOM_LENGTH = 3;

/** `TextInput` knows the charset from so many bytes, and holds back a shorter input until its end. */
const CHARSET_SHOWS = 4;

function textInputFor({ fromString }: Source, { isLenient }: InputSettings): TextInput {
  const sniff = isLenient ? lenientCharsetOf : undefined;
  return new TextInput(passThrough, { fromString, sniff, advance: KERNEL.advance });
}

/** Plain UTF-8 is the text already. */
function isBare({ charset, hasBom }: Pick<TextInput, 'charset' | 'hasBom'>): boolean {
  return !charset.createTranscoder && !hasBom;
}

function headAsUtf8({ head, isWhole }: Intake, input: TextInput, isPaused: boolean): Uint8Array {
  const converted = new ByteCollector();
  input.push(head.subarray(0, CHARSET_SHOWS), converted.add);
  if (head.length >= CHARSET_SHOWS && isBare(input)) return head;
  input.push(head.subarray(CHARSET_SHOWS), converted.add);
  if (isWhole || (isPaused && head.length < CHARSET_SHOWS)) input.finish(converted.add);
  return converted.view();
}

/** One input on its way through a scanner. Every job that reads values starts here. */
export class OpenedInput {
  readonly text: StoredText;
  readonly settings: ScanSettings;
  readonly charset: Charset;
  readonly hasBom: boolean;
  readonly origin: Origin;
  /** No site with a basis that starts before this offset is still to come. */
  settled = 0;

  private constructor(
    readonly source: Source,
    readonly intake: Intake,
    readonly detected: Detected,
    { charset, hasBom, origin }: TextInput,
    private readonly given: InputSettings,
  ) {
    const { strict, alphabet, pick, reportsAllFields, from, maxSize = DEFAULT_MAX_SIZE } = given;
    const isPaste = given.isPaste ?? (detected.head.isWhole && detected.head.text.length <= LONGEST_PASTE);
    this.settings = {
      strict,
      alphabet,
      pick,
      reportsAllFields,
      maxSize,
      isPaste,
      isNamed: from !== undefined,
      kernel: KERNEL,
    };
    [this.charset, this.hasBom, this.origin] = [charset, hasBom, origin];
    this.text = new StoredText(source, maxSize);
    const skipped = hasBom ? UTF8_BOM_LENGTH : 0;
    if (source.reread && !charset.createTranscoder)
      this.text.reread = (start, end) => source.reread?.(start + skipped, end + skipped) ?? [];
  }

  /** Reads as far as it takes to know the format. */
  static async open(source: Source, settings: InputSettings): Promise<OpenedInput> {
    const intake = new Intake(source);
    const named = settings.from === undefined ? undefined : formatNamed(settings.from);
    for (let patience = settings.isLive ? PATIENCE : undefined; ; patience = PATIENCE_WITH_WHOLE) {
      const isPaused = (await intake.peek(patience)) === PAUSE;
      const input = textInputFor(source, settings);
      let detected = detect(byteString(headAsUtf8(intake, input, isPaused)), intake.isWhole, {
        named,
        strict: settings.strict,
        name: source.name,
      });
      const atPause = detected.format.reader.manner?.atPause;
      if (isPaused && atPause === 'waits' && patience === PATIENCE) continue;
      if (isPaused && atPause !== 'goes-on')
        detected = {
          ...detected,
          format: formatAtPause(detected.head),
        };
      return new OpenedInput(source, intake, detected, input, settings);
    }
  }

  get head(): Head {
    return this.detected.head;
  }

  get format(): Format {
    return this.detected.format;
  }

  /** The site of a format that is one value and nothing else. */
  openOnlySite(format = this.format): Site {
    const sites: Site[] = [];
    format.reader.open?.(this.head, this.#scanOf(new Tape(0), { site: (site) => sites.push(site) }));
    return sites[0];
  }

  /** How many values the head holds, read as free text. */
  async countValuesInHead(): Promise<number> {
    const scanText = await loadTextScanner();
    let count = 0;
    const site = ({ evidence }: Site): number => (count += Number(!!evidence.basis));
    scanWhole(scanText({ ...this.#scanOf(new Tape(0, this.head.text, true), { site }), settle() {} }));
    return count;
  }

  /**
   * Scans the input, and yields after each piece: `true` if the input has paused. Given `onlySite`, the
   * input is only stored.
   */
  async *scan(listener: Listener, onlySite?: Site): AsyncGenerator<boolean> {
    const { head, format } = this.detected;
    // An indent on the first line matters to YAML.
    const start = Math.min(
      head.contentStart,
      /[\r\n][ \t]*$/.exec(head.text.slice(0, head.contentStart))?.index ?? Infinity,
    );
    const end = head.isWhole ? head.text.length : Infinity;
    const tape = new Tape(start);
    const hasRecords = format.reader.manner?.stops === 'in-records';
    const usesStops = hasRecords ? !this.given.reportsAllFields : !!format.reader.manner?.stops;
    if (usesStops && !this.settings.isPaste && loadKernel()) tape.stops = new Stops();
    const scanning = onlySite ? undefined : (await format.reader.load(head))(this.#scanOf(tape, listener));
    /** A live input's unfinished last line is held back, or the scanner could take half a value for all of it. */
    let held = '';
    // The head's bytes and its text serve as they are, which spares most files two copies.
    const isAtHand = head.isWhole && head.contentStart === 0 && isBare(this);
    if (isAtHand) {
      this.text.adopt(this.intake.peeked);
      if (scanning && tape.stops) addStops(tape.stops, this.intake.peeked, 0, hasRecords);
      held = head.text;
    }
    for await (const piece of isAtHand ? [] : this.#pieces()) {
      if (piece !== PAUSE) {
        const at = this.text.length;
        this.text.add(piece);
        if (!scanning) continue;
        if (tape.stops) addStops(tape.stops, piece, at, hasRecords);
        const text = held + byteString(piece.subarray(Math.max(0, start - at), Math.max(0, end - at)));
        const whole = this.given.isLive && text.length < PIECE ? text.lastIndexOf('\n') + 1 : text.length;
        held = text.slice(whole);
        tape.append(text.slice(0, whole));
      } else tape.isIdle = tape.text.endsWith('\n');
      // A whole input is scanned at once.
      if (!head.isWhole) scanning?.next();
      yield piece === PAUSE;
    }
    tape.append(held);
    tape.isEnded = true;
    if (scanning) scanWhole(scanning);
    else if (onlySite) listener.site(onlySite);
    this.settled = this.text.length;
  }

  /** Gives an error's offset in the text its line, column and excerpt. It reads the text again up to there. */
  async locate(error: unknown): Promise<unknown> {
    if (!isUnlocated(error)) return error;
    const offset = Math.min(error.offset, this.text.length);
    // `located` places what a coder throws, so it is given one that throws this error on reaching its offset.
    let hasArrived = false;
    const failing = {
      push() {
        if (hasArrived) throw Object.assign(error, { offset });
      },
      finish() {},
    };
    const locator = located(failing, this.origin, KERNEL.advance);
    for await (const chunk of this.text.slices(0, offset)) locator.push(chunk, discard);
    const after = new ByteCollector();
    for await (const chunk of this.text.slices(offset, offset + KIB)) after.add(chunk);
    hasArrived = true;
    try {
      locator.push(after.view(), discard);
    } catch (placed) {
      return placed;
    }
  }

  /** Lets go of the spool, and of a source that has not been read to its end. */
  async close(): Promise<void> {
    this.text.close();
    await this.intake.close();
  }

  #scanOf(tape: Tape, listener: Listener): Scan {
    const ignore = (): void => {};
    return {
      ...{ tape, settings: this.settings, numbered: { count: 0 } },
      ...{ fault: ignore, note: ignore, document: ignore, ...listener },
      settle: (offset) => {
        this.settled = Math.max(this.settled, offset);
      },
    };
  }

  /** The input as UTF-8, in small borrowed pieces. */
  async *#pieces(): AsyncGenerator<Uint8Array | typeof PAUSE> {
    const { intake, source } = this;
    const input = textInputFor(source, this.given);
    const converted = new ByteCollector();
    const converts = !isBare(this);
    let deadline = this.given.isLive ? Date.now() : undefined;
    for (
      let chunk: Uint8Array | typeof PAUSE | undefined = intake.peeked;
      chunk;
      chunk = await intake.next(deadline)
    ) {
      if (chunk === PAUSE) {
        deadline = undefined;
        yield PAUSE;
        continue;
      }
      // Only a short read is a sign that the input may have no more for now.
      if (this.given.isLive)
        deadline = chunk.length >= PIECE ? Date.now() + PATIENCE : (deadline ?? Date.now() + PATIENCE);
      for (let at = 0; at < chunk.length; at += PIECE) {
        const piece = chunk.subarray(at, at + PIECE);
        converted.length = 0;
        if (converts) input.push(piece, converted.add);
        yield converts ? converted.view() : piece;
      }
    }
    converted.length = 0;
    if (converts) input.finish(converted.add);
    if (converted.length > 0) yield converted.view();
  }
}
