import type { YAMLMap } from 'yaml';
import { encode } from '../../codecs/base64/encode.js';
import { runCoder } from '../../core/coder.js';
import { SextetError } from '../../core/errors.js';
import type { NoteSink } from '../../core/notes.js';
import { fault, quoted, refused } from '../../core/wording.js';
import { byteString, bytesOf, lineEnd } from '../../text/byte-string.js';
import { utf8 } from '../../text/utf8.js';
import { DECLARED } from '../../values/evidence.js';
import { noteHiddenBytes } from '../cautions.js';
import { validateJson } from '../json/validation.js';
import type { Change } from '../writing/host.js';
import { planRewrite } from '../writing/rewrite.js';
import { lineBefore, lineEndingOf } from '../writing/surroundings.js';
import { doubleQuoted, needsQuotes, textScalar } from '../writing/yaml-scalars.js';
import { isBinary } from '../yaml/parsing.js';
import { checkNewKey, checkSecretSize } from './k8s-secret.js';
import { decoded, type Entry, isNull, Manifest, sectionOf } from './manifest-text.js';
import { loneSurrogateFault, textOrNothing } from './secret.js';
import { summaryOfChanges } from './summary.js';
import { checkTypedData } from './typed-data.js';
import { keyOf, type YamlSecret } from './yaml-manifest.js';

// A manifest is made readable by splicing its text, and put back in the same way, so that all else stays as it
// was written. All texts here are byte strings.

/** What `data` is called while it is readable; the second, in a Secret that has a `stringData` of its own. */
const SHOWN = 'stringData';
const SHOWN_BESIDE = 'decodedData';

/** Marks a value that stays Base64: a tag in YAML, and the start of the string in JSON. */
const AS_IS = '!!binary ';

function shownNameOf(secret?: YamlSecret): string {
  return secret && sectionOf(secret, SHOWN) ? SHOWN_BESIDE : SHOWN;
}

/** A manifest whose Secrets' text values can be read and changed as text. */
export class ReadableManifest {
  readonly text: string;
  readonly #original: Manifest;
  /** What each entry of the original was shown as, by where its key is. */
  readonly #shown = new Map<number, string>();
  /** Every value that the copy shows, those of a Secret's own `stringData` too. */
  readonly #texts: ReadonlySet<string>;

  private constructor(
    original: Manifest,
    private readonly isJson: boolean,
    hasBlocks: boolean,
  ) {
    this.#original = original;
    const changes = original.secrets.flatMap((secret) => {
      const data = sectionOf(secret, 'data');
      if (!data) return [];
      const isBlockStyle = hasBlocks && !(data.value as YAMLMap | null)?.flow;
      const values = original.entriesOf(secret, ['data']).flatMap((entry) => this.#show(entry, isBlockStyle));
      return [original.renamed(data, shownNameOf(secret)), ...values];
    });
    this.text = original.changed(changes);
    const own = original.allEntries([SHOWN]);
    this.#texts = new Set([...this.#shown.values(), ...own.map(({ node }) => String(node.value))]);
  }

  /** `undefined` unless the text holds a Secret, and would come back from an editor just as it is. */
  static of(text: string, isJson: boolean): ReadableManifest | undefined {
    // Block scalars read best, but swallow any indented comment below them. If that happens, use quotes.
    for (const hasBlocks of [true, false]) {
      try {
        const readable = new ReadableManifest(new Manifest(text), isJson, hasBlocks);
        if (readable.restore(readable.text, () => {}) === text) return readable;
      } catch (error) {
        if (!(error instanceof SextetError)) throw error;
      }
    }
    return undefined;
  }

  /** The manifest for an edited copy of `text`. Its errors have an offset in that copy, or none. */
  restore(copy: string, note: NoteSink): string {
    // kubectl's own comment above the manifest promises this.
    if (!/^[ \t]*[^\s#]/m.test(copy)) {
      note({ code: 'caution', message: 'the file was emptied, which cancels the edit' });
      return this.#original.text;
    }
    const edited = new Manifest(copy);
    const olds = this.#original.secrets;
    const changes: Change[] = [];
    const wanted = edited.secrets.map((secret, index) => {
      const isInPlace = olds.length === edited.secrets.length && olds[index].name === secret.name;
      const old = (!isInPlace && olds.find(({ name }) => name === secret.name)) || olds[index];
      return this.#restoreSecret(edited, secret, old, changes, note);
    });
    const text = edited.changed(changes);
    const sectionsIn = (manifest: string): number => manifest.split(/stringData|decodedData/).length;
    const hasLost = wanted.length < olds.length && sectionsIn(text) > sectionsIn(this.#original.text);
    if (wanted.length === 0 || hasLost)
      throw refused('the edit leaves no Secret to put the values in', 'keep the line "kind: Secret"');
    if (text !== this.#original.text) this.#prove(text, wanted);
    return text;
  }

  /** Says how a manifest that `restore` gave differs from the original. */
  summaryOf(restored: string): string {
    return summaryOfChanges(this.#original, new Manifest(restored));
  }

  #show({ node, keyStart, start, end }: Entry, isBlockStyle: boolean): Change[] {
    const original = this.#original;
    const digits = String(node.value);
    if (isNull(node)) {
      this.#shown.set(keyStart, digits);
      return [];
    }
    const bytes = decoded(digits)?.bytes;
    const text = bytes?.length === 0 ? '' : bytes && textOrNothing(bytes);
    if (text === undefined || text.startsWith(AS_IS)) {
      this.#shown.set(keyStart, AS_IS + digits);
      const at = start + Number(this.isJson);
      return [{ start: at, end: at, text: AS_IS }];
    }
    this.#shown.set(keyStart, text);
    const endsLine = end === lineEnd(original.text, end);
    const indent = ' '.repeat(lineBefore(original.around(keyStart, keyStart)).length + 2);
    const joint = isBlockStyle && endsLine ? lineEndingOf(original.around(start, end)) + indent : undefined;
    return [
      { start, end, text: byteString(utf8(this.isJson ? doubleQuoted(text) : textScalar(text, joint))) },
    ];
  }

  /** Adds to `changes`, and returns the bytes that each changed key must then have. */
  #restoreSecret(
    edited: Manifest,
    secret: YamlSecret,
    old: YamlSecret | undefined,
    changes: Change[],
    note: NoteSink,
  ): Map<string, Uint8Array> {
    const wanted = new Map<string, Uint8Array>();
    const section = sectionOf(secret, SHOWN_BESIDE) ?? sectionOf(secret, shownNameOf(old));
    const olds = new Map(old && this.#original.entriesOf(old, ['data']).map((entry) => [entry.key, entry]));
    if (!section) {
      const digits = new Map([...olds].map(([key, { node }]) => [key, String(node.value)]));
      const shownName = old && sectionOf(old, 'data') ? shownNameOf(old) : undefined;
      checkTypedData(edited, secret, { digits, texts: this.#texts, shownName }, note);
      return wanted;
    }
    const rename = edited.renamed(section, 'data');
    if (sectionOf(secret, 'data')) {
      const hint = `put every key under ${keyOf(section)}, and ${AS_IS}before a value that is Base64 already`;
      throw fault(rename.start, `this section becomes "data", and the Secret has one`, hint, 'refused');
    }
    changes.push(rename);
    const seen = new Set<string>();
    for (const entry of edited.entriesOf(secret, [keyOf(section)])) {
      const { key, keyStart, node, end } = entry;
      if (seen.has(key)) throw fault(keyStart, `the key ${quoted(key)} appears twice`, 'remove one of them');
      seen.add(key);
      const was = olds.get(key);
      if (!was) checkNewKey(key, keyStart);
      // kubectl would call a key "false" that is typed as n, and "1.1" one that is typed as 1.10.
      if (!was && edited.text.startsWith(key, keyStart) && needsQuotes(key.replace('.', '')))
        changes.push({ start: keyStart, end: keyStart + key.length, text: `"${key}"` });
      const { before, after } = edited.around(entry.start, end);
      const tag = isBinary(node) ? (/!!?binary\s+$/.exec(before)?.[0] ?? '') : '';
      const shown = (isBinary(node) ? AS_IS : '') + String(node.value);
      let text: string;
      if (was && shown === this.#shown.get(was.keyStart))
        text = this.#original.text.slice(was.start, was.end);
      else {
        const bytes = bytesShownAs(shown, entry);
        noteHiddenBytes({ head: bytes }, `the value of ${quoted(key)}`, note);
        wanted.set(key, bytes);
        text = this.#spell(bytes, was);
      }
      // A scalar that was left out has no space of its own.
      if (text && entry.start === end)
        text = (before.endsWith(':') ? ' ' : '') + text + (after.startsWith('#') ? ' ' : '');
      changes.push({ start: entry.start - tag.length, end, text });
    }
    return wanted;
  }

  /** A scalar of Base64, written as the old one was. */
  #spell(bytes: Uint8Array, old?: Entry): string {
    if (!old || isNull(old.node)) {
      const digits = encode(bytes);
      return this.isJson || needsQuotes(digits) ? `"${digits}"` : digits;
    }
    const { text, source } = this.#original;
    const range = source.rangeOf(old.node);
    const written = text.slice(range.start, range.end);
    const facts = decoded(String(old.node.value))?.facts;
    const { start, end, opening, closing, writer } = planRewrite(
      {
        site: {
          ...range,
          standing: 'item',
          format: 'k8s-secret',
          spelling: { spaces: 'whitespace' },
          evidence: DECLARED,
        },
        ...this.#original.around(range.start, range.end),
        ...{
          syntax: this.isJson ? 'json' : 'yaml',
          head: written,
          tail: written,
          facts,
          isUnreadable: !facts,
        },
      },
      bytes,
    );
    const digits = byteString(runCoder(writer, bytes));
    return text.slice(old.start, start) + opening + digits + closing + text.slice(end, old.end);
  }

  /** Reads the result again, and refuses it unless each changed key has the wanted bytes and the size is allowed. */
  #prove(text: string, wanted: readonly Map<string, Uint8Array>[]): void {
    const refusal = (reason: string): SextetError =>
      refused(`the Secret was not changed, because ${reason}`, 'check the indentation and the quotes');
    let result: Manifest;
    try {
      if (this.isJson) validateJson(bytesOf(text), 0);
      result = new Manifest(text);
    } catch (error) {
      throw error instanceof SextetError ? refusal(`the result could not be read: ${error.message}`) : error;
    }
    const oldValues = new Set(this.#original.allEntries(['data']).map(({ node }) => node.value));
    for (const [index, secret] of result.secrets.entries()) {
      const sizes = new Map<string, number>();
      for (const { key, node } of result.entriesOf(secret, ['data'])) {
        const bytes = decoded(isNull(node) ? '' : String(node.value))?.bytes;
        const expected = wanted[index]?.get(key);
        const isRight = expected
          ? !!bytes && byteString(bytes) === byteString(expected)
          : !!bytes || oldValues.has(node.value);
        if (!isRight) throw refusal(`the key ${quoted(key)} would not read back`);
        sizes.set(key, bytes?.length ?? 0);
      }
      for (const { key, node } of result.entriesOf(secret, [SHOWN]))
        sizes.set(key, utf8(String(node.value)).length);
      checkSecretSize([...sizes.values()].reduce((sum, size) => sum + size, 0));
    }
  }
}

function bytesShownAs(shown: string, { key, start }: Entry): Uint8Array {
  const flaw = loneSurrogateFault(shown, start);
  if (flaw) throw flaw;
  const bytes = shown.startsWith(AS_IS) ? decoded(shown.slice(AS_IS.length))?.bytes : utf8(shown);
  if (bytes) return bytes;
  throw fault(
    start,
    `the value of ${quoted(key)} is not Base64`,
    `for text, remove the ${AS_IS}before it`,
    'invalid-character',
  );
}
