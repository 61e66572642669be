import { ByteCollector } from '../../core/bytes.js';
import { HEAD_SIZE } from '../../core/limits.js';
import { looksLikeLegacyText, textCharsetOf } from '../../identify/text.js';
import { UTF_8 } from '../../text/unicode-forms.js';
import { utf8, wholeCharactersLength } from '../../text/utf8.js';
import type { Transcoder } from '../../text/utf16.js';
import { Failure } from '../failure.js';
import { allowsColour, colouredJson } from './colour.js';
import { printableLines } from './printable.js';
import type { Writer } from './writer.js';

/** The result is not text that a terminal can show. `explain` names its type later, because that is asynchronous. */
export class NotForTerminal extends Error {
  constructor(
    private readonly head: Uint8Array,
    private readonly isWhole: boolean,
  ) {
    super('the result is not text');
  }

  async explain(): Promise<Failure> {
    const { identify } = await import('../../identify/identify.js');
    const { description, mediaType, extension, charset, isCertain } = await identify(this.head, {
      isWhole: this.isWhole,
    });
    const save = `save it with -o result.${extension}`;
    if (charset)
      return new Failure(
        `the result is text in ${charset}, which a terminal cannot show`,
        `show it with --charset ${charset}, or ${save}`,
      );
    const mayBeText = !isCertain && looksLikeLegacyText(this.head);
    const other = mayBeText
      ? 'if it is text in a legacy code page, show it with --charset windows-1252'
      : 'or look at it with sextet inspect';
    return new Failure(
      `the result is not text, so it is not shown on a terminal: ${description} (${mediaType})`,
      `${save}; ${other}`,
    );
  }
}

function isJsonDocument(text: string): boolean {
  try {
    return /^\s*[{[]/.test(text) && !!JSON.parse(text);
  } catch {
    return false;
  }
}

/** Shows UTF-8 or UTF-16 text with its control characters escaped, and ends it with a newline. Refuses anything else. */
export class TerminalWriter implements Writer {
  #held = new ByteCollector();
  #isAtLineStart = true;
  #hasEscaped = false;
  #knowsCharset: boolean;
  #utf16?: { name: string; transcoder: Transcoder };

  /** With `isByLine`, values are joined by a newline of one byte, so together they are never UTF-16. */
  constructor(
    private readonly terminal: Writer,
    isByLine: boolean,
    private readonly note: (message: string) => void,
  ) {
    this.#knowsCharset = isByLine;
  }

  write(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at += HEAD_SIZE) {
      this.#hold(chunk.subarray(at, at + HEAD_SIZE));
      if (this.#held.length < HEAD_SIZE) continue;
      this.#findCharset(false);
      const held = this.#held.view();
      // A last CR waits for its LF.
      this.#show(held.at(-1) === 0x0d ? held.length - 1 : wholeCharactersLength(held), false);
    }
  }

  flushLines(): void {
    this.#show(this.#held.view().lastIndexOf(0x0a) + 1, false);
  }

  end(): void {
    this.#findCharset(true);
    this.#utf16?.transcoder.finish(this.#held.add);
    this.#checkUtf16();
    this.#show(this.#held.length, true);
    if (!this.#isAtLineStart) this.terminal.write(utf8('\n'));
    this.terminal.end();
    if (this.#utf16)
      this.note(
        `the result is ${this.#utf16.name.toUpperCase()}, shown as text; -o or a pipe gets the exact bytes`,
      );
    if (this.#hasEscaped)
      this.note('control characters are shown as escapes; -o or a pipe gets the exact bytes');
  }

  /** Adds to what is held, which is UTF-8 once the charset is known. */
  #hold(bytes: Uint8Array): void {
    if (this.#utf16) this.#utf16.transcoder.push(bytes, this.#held.add);
    else this.#held.add(bytes);
    this.#checkUtf16();
  }

  #checkUtf16(): void {
    if (this.#utf16?.transcoder.failed)
      throw new Failure('the result starts as UTF-16 text, but does not go on so', 'save it with -o');
  }

  #findCharset(isWhole: boolean): void {
    if (this.#knowsCharset) return;
    this.#knowsCharset = true;
    const start = this.#held.view();
    const charset = textCharsetOf(start, isWhole);
    if (!charset?.createTranscoder) return;
    this.#utf16 = { name: charset.name, transcoder: charset.createTranscoder() };
    this.#held = new ByteCollector();
    this.#hold(start);
  }

  #show(length: number, isWhole: boolean): void {
    const held = this.#held.view();
    if (length === 0) return;
    if (textCharsetOf(held.subarray(0, length), true) !== UTF_8) throw new NotForTerminal(held, isWhole);
    const text = new TextDecoder().decode(held.subarray(0, length));
    const shown = printableLines(text);
    this.#hasEscaped ||= shown !== text;
    this.#isAtLineStart = shown.endsWith('\n');
    this.terminal.write(
      utf8(isWhole && allowsColour() && isJsonDocument(shown) ? colouredJson(shown) : shown),
    );
    this.terminal.flushLines();
    this.#held = new ByteCollector();
    this.#held.add(held.subarray(length));
  }
}
