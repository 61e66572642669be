import {
  type CancellationToken,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type TextDocumentContentChangeEvent,
  type TextEdit,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Change } from '../jobs/browse/changing.js';
import { type Pause, type Span, ValueIndex } from '../jobs/browse/value-index.js';

/** In UTF-16 code units. Every change costs a whole scan, which past this size would keep a core busy. */
export const LONGEST_DOCUMENT = 16_000_000;

/** Longer than the gap between two keys of someone who is typing. */
const QUIET_MS = 300;

/** Work runs for this long before waiting messages get their turn. It is well inside a hover's 50 ms. */
const SLICE_MS = 10;

function fileNameOf(uri: string): string {
  const name = uri.replace(/[?#].*/s, '').replace(/.*[/:]/s, '');
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** One version of a document. It is scanned at most once, and all work on it stops when the next comes. */
class Version {
  /** Settles when typing has stopped. */
  readonly quiet: Promise<void>;
  /** How long its scan took, once that has ended. */
  scanMs?: number;
  readonly #stale = new AbortController();
  #index?: Promise<ValueIndex>;
  #sliceEnd = 0;

  constructor(
    private readonly document: TextDocument,
    quietMs: number,
  ) {
    this.quiet = new Promise((done) => {
      const timer = setTimeout(done, quietMs);
      this.#stale.signal.addEventListener('abort', () => {
        clearTimeout(timer);
        done();
      });
    });
  }

  end(): void {
    this.#stale.abort(new ResponseError(LSPErrorCodes.ContentModified, 'the document has changed'));
  }

  readonly pause: Pause = () => {
    this.#stale.signal.throwIfAborted();
    if (performance.now() < this.#sliceEnd) return undefined;
    // The connection takes one message in each turn of the event loop, and a timer lets many turns pass.
    return new Promise((done) => setTimeout(done)).then(() => {
      this.#sliceEnd = performance.now() + SLICE_MS;
      this.#stale.signal.throwIfAborted();
    });
  };

  index(): Promise<ValueIndex> {
    this.#index ??= this.#scan();
    return this.#index;
  }

  /** The result of `work`, unless the request is cancelled or the document changes first. */
  async answer<Result>(work: (pause: Pause) => Promise<Result>, token?: CancellationToken): Promise<Result> {
    const cancelled = new ResponseError(LSPErrorCodes.RequestCancelled, 'the request was cancelled');
    const pause: Pause = () => {
      if (token?.isCancellationRequested) throw cancelled;
      return this.pause();
    };
    await pause();
    const result = await new Promise<Result>((resolve, reject) => {
      token?.onCancellationRequested(() => reject(cancelled));
      work(pause).then(resolve, reject);
    });
    // A change may have come while the work ran, and would put the result in the wrong place.
    await pause();
    return result;
  }

  async #scan(): Promise<ValueIndex> {
    await this.pause();
    const started = performance.now();
    const index = await ValueIndex.of(this.document.getText(), fileNameOf(this.document.uri), this.pause);
    this.scanMs = performance.now() - started;
    return index;
  }
}

/** A document that the editor has open. */
export class OpenDocument {
  current: Version;
  /** The user has been told that it is too long. */
  isTold = false;
  #scanMs = 0;

  constructor(readonly text: TextDocument) {
    this.current = new Version(text, 0);
  }

  get name(): string {
    return fileNameOf(this.text.uri);
  }

  get isTooLong(): boolean {
    return this.text.getText().length > LONGEST_DOCUMENT;
  }

  update(changes: TextDocumentContentChangeEvent[], version: number): void {
    this.current.end();
    TextDocument.update(this.text, changes, version);
    this.#scanMs = this.current.scanMs ?? this.#scanMs;
    // Some scans cannot pause. The slower one is, the longer it waits, so that typing does not keep starting it.
    this.current = new Version(this.text, Math.max(QUIET_MS, this.#scanMs));
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.text.positionAt(start), end: this.text.positionAt(end) };
  }

  spanOf({ start, end }: Range): Span {
    const offsets = [this.text.offsetAt(start), this.text.offsetAt(end)];
    return { start: Math.min(...offsets), end: Math.max(...offsets) };
  }

  editsOf(change: Change | undefined): TextEdit[] {
    return change ? [{ range: this.rangeOf(change), newText: change.text }] : [];
  }
}
