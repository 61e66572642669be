import { ByteCollector } from '../../core/bytes.js';
import { type Coder, chain, passThrough, rewording, type Sink } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import { HEAD_SIZE } from '../../core/limits.js';
import { CutShortWatch } from '../../identify/cut-short/watch.js';
import { otherCompressionOf } from '../../identify/signatures.js';
import { JsonPrettifier } from '../../json/prettifier.js';
import { createJsonReader } from '../../json/reader.js';
import { KERNEL } from '../../kernel/load.js';
import { loadCharset } from '../../text/named-charset.js';
import { TextInput } from '../../text/text-input.js';
import { type Charset, UTF_8 } from '../../text/unicode-forms.js';
import { Utf8Checker } from '../../text/utf8-checker.js';
import type { Base64Facts } from '../../values/site.js';
import type { Feed, FirstBytes } from '../feed.js';
import type { Output } from '../types.js';
import { decodedFileName, knownName, type NameClues } from './decoded-name.js';
import type { ItemReport, ItemSettings } from './types.js';

/** An item that is ready to be read. */
export interface ItemStream extends NameClues {
  /** Gives the decoded bytes. */
  readonly feed: Feed;
  readonly declaredType?: string;
  /** Asked at the end. */
  facts(): Base64Facts | undefined;
}

const NEWLINE = /* @__PURE__ */ Uint8Array.of(0x0a);
const LAST_NEWLINE: Coder = { push: passThrough.push, finish: (emit) => emit(NEWLINE) };

/** A fault in the decoded bytes has no place in the input, so the message carries its place in them. */
function inDecodedText(error: unknown, isPretty?: boolean): unknown {
  if (!(error instanceof SextetError) || !error.line) return error;
  const hint =
    error.code === 'invalid-text'
      ? error.hint
      : isPretty
        ? 'without --pretty the bytes are written as they are'
        : undefined;
  return new SextetError(
    error.code,
    `in the decoded text at ${error.line}:${error.column}, ${error.message}`,
    { hint, cause: error },
  );
}

/** Lays the decoded bytes out as the settings ask. */
function createPresenter(charset: Charset | undefined, pretty?: boolean): Coder {
  if (!charset && !pretty) return passThrough;
  const coder = pretty
    ? chain(createJsonReader({ charset }, KERNEL), chain(new JsonPrettifier(), LAST_NEWLINE))
    : new TextInput(charset === UTF_8 ? new Utf8Checker() : passThrough, { charset });
  return rewording(coder, (error) => inDecodedText(error, pretty));
}

export async function noteTypeMismatch(
  declaredType: string,
  { head, isWhole }: FirstBytes,
  output: Pick<Output, 'note'>,
): Promise<void> {
  const { identify, typesDisagree } = await import('../../identify/identify.js');
  const found = await identify(head, { isWhole });
  if (head.length === 0 || !typesDisagree(declaredType, found)) return;
  const declared = JSON.stringify(declaredType.slice(0, 100));
  output.note({
    code: 'type-mismatch',
    message: `the type is given as ${declared}, but the bytes are ${found.mediaType} (${found.description})`,
  });
}

/** Decoded bytes → layers → charset → view → output. */
export async function writeItem(
  item: ItemStream,
  output: Output,
  settings: ItemSettings = {},
): Promise<ItemReport> {
  const charset = await loadCharset(settings.charset);
  const plain = createPresenter(charset, settings.pretty);
  const viewer =
    settings.pretty || settings.view
      ? new (await import('./viewer.js')).Viewer(plain, charset && createPresenter(charset), settings)
      : undefined;
  const presenter = viewer ?? plain;
  if (item.declaredType) await noteTypeMismatch(item.declaredType, await item.feed.peek(), output);
  const head = new ByteCollector();
  let outputBytes = 0;
  let presentedBytes = 0;
  const emit: Sink = (chunk) => {
    if (outputBytes < HEAD_SIZE) head.add(chunk.subarray(0, HEAD_SIZE - outputBytes));
    outputBytes += chunk.length;
    if (chunk.length > 0) output.write(chunk);
  };
  const watch = new CutShortWatch();
  const present: Sink = (chunk) => {
    watch.push(chunk);
    presentedBytes += chunk.length;
    presenter.push(chunk, emit);
  };
  const peeled = settings.peel
    ? await (await import('./peeling.js')).drainPeeled(item.feed, settings, present, output.note)
    : await item.feed.drain(present);
  if (viewer) await viewer.finish(emit, output.note);
  else plain.finish(emit);
  watch.finish(output.note);
  const compression = settings.peel === Infinity && otherCompressionOf(head.view());
  if (compression) {
    const message = `the result is compressed with ${compression}, which --deep cannot undo; pipe it to "${compression} -d"`;
    output.note({ code: 'caution', message });
  }
  const layers = peeled?.layers ?? [];
  return {
    base64: item.facts(),
    decodedBytes: peeled?.size ?? presentedBytes,
    outputBytes,
    layers,
    head: head.view(),
    async identify() {
      const { identify } = await import('../../identify/identify.js');
      const isPeeled = layers.length > 0;
      const identity = await identify(head.view(), {
        name: knownName(item, isPeeled),
        isWhole: outputBytes <= HEAD_SIZE,
      });
      return { ...identity, fileName: decodedFileName(item, identity, isPeeled) };
    },
  };
}
