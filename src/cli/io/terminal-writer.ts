import { ByteCollector } from '../../core/bytes.js';
import { HEAD_SIZE } from '../../core/limits.js';
import { looksLikeLegacyText, textCharsetOf } from '../../identify/text.js';
import { UTF_8 } from '../../text/unicode-forms.js';
import { utf8, wholeCharactersLength } from '../../text/utf8.js';
import { Failure } from '../failure.js';
import { printableLines } from './printable.js';
import type { Writer } from './writer.js';

/** The result is not UTF-8 text. Naming what it is takes a library, which cannot be loaded in mid-write. */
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

/** Shows text with its control characters escaped, and ends it with a newline. Refuses anything else. */
export class TerminalWriter implements Writer {
  #held = new ByteCollector();
  #isAtLineStart = true;
  #hasEscaped = false;

  constructor(
    private readonly screen: Writer,
    private readonly onEscaped: () => void,
  ) {}

  write(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at += HEAD_SIZE) {
      this.#held.add(chunk.subarray(at, at + HEAD_SIZE));
      const held = this.#held.view();
      // A last CR waits for its LF.
      if (held.length >= HEAD_SIZE)
        this.#show(held.at(-1) === 0x0d ? held.length - 1 : wholeCharactersLength(held), false);
    }
  }

  flushLines(): void {
    this.#show(this.#held.view().lastIndexOf(0x0a) + 1, false);
  }

  end(): void {
    this.#show(this.#held.length, true);
    if (!this.#isAtLineStart) this.screen.write(utf8('\n'));
    this.screen.end();
    if (this.#hasEscaped) this.onEscaped();
  }

  #show(length: number, isWhole: boolean): void {
    const held = this.#held.view();
    if (length === 0) return;
    if (textCharsetOf(held.subarray(0, length), true) !== UTF_8) throw new NotForTerminal(held, isWhole);
    const text = new TextDecoder().decode(held.subarray(0, length));
    const shown = printableLines(text);
    this.#hasEscaped ||= shown !== text;
    this.#isAtLineStart = shown.endsWith('\n');
    this.screen.write(utf8(shown));
    this.screen.flushLines();
    this.#held = new ByteCollector();
    this.#held.add(held.subarray(length));
  }
}
