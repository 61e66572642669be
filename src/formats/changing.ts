import { SextetError } from '../core/errors.js';
import { formatSize, KIB } from '../core/limits.js';
import type { NoteSink } from '../core/notes.js';
import { withEscapes } from '../values/layout.js';
import type { Site } from '../values/site.js';
import { noteHiddenBytes } from './cautions.js';
import { overlongWord } from './mail/word-landmark.js';
import { checksumOf } from './pem/checksum.js';
import { isSecret } from './secrecy.js';
import type { ReadableManifest } from './secret/readable-manifest.js';
import { charsetMisfit, declaredCharsetOf, type Sample, type Samples } from './writing/charset-fit.js';
import { checkFileNotEncrypted, isSopsFile } from './writing/encryption.js';
import { type Addition, type Change, type Host, syntaxOf } from './writing/host.js';
import { holdsVariables, variableAddition } from './writing/new-variable.js';
import { GLANCE, type OldValue, type Rewrite } from './writing/rewrite.js';
import { MOST_BYTES } from './yaml/parsing.js';

// All that the formats have to say about changing a document. `set` and `edit` ask here, and know no format.

export { checkSecretSize as checkGroupSize } from './secret/k8s-secret.js';
export type { Samples } from './writing/charset-fit.js';
export { checkNotEncrypted } from './writing/encryption.js';
export type { Addition, Change, Host } from './writing/host.js';
export { checkRewritable, type OldValue, planRewrite, type Rewrite } from './writing/rewrite.js';
export { isFoldable } from './writing/style.js';
export * from './writing/token-parts.js';

/** So much of the text on each side of a value says where it stands. */
const CONTEXT = 2 * KIB;

/** How far before a mail's body its Content-Type is looked for. */
const HEADERS_SIZE = 64 * KIB;

/** More than a checksum's four digits take, whatever their escapes. */
const CHECKSUM_LINE = 64;

export async function oldValueAt(host: Host, site: Site): Promise<OldValue> {
  const { start, end } = site;
  return {
    ...{ site, syntax: syntaxOf(host) },
    before: await host.slice(start - CONTEXT, start),
    head: await host.slice(start, Math.min(end, start + GLANCE)),
    tail: await host.slice(Math.max(start, end - GLANCE), end),
    after: await host.slice(end, end + CONTEXT),
  };
}

/** Whether a value that cannot be decoded is a placeholder: a field that should be Base64, and is not. */
export function mayBePlaceholder({ standing, format, fault, evidence }: Site): boolean {
  return (standing === 'field' || format === 'k8s-secret') && !fault && evidence.basis === 'declared';
}

/** What else must change with a value, after it in the text: its checksum. */
export async function dependentChanges(
  host: Host,
  { checksumAt: start }: Site,
  { escapes = {} }: Rewrite,
  value: Parameters<typeof checksumOf>[0],
): Promise<Change[]> {
  if (start === undefined) return [];
  const written = /^(?:[\w+/]|\\\/|\\u00[\da-f]{2}|%[\da-f]{2}|&#\w+;){0,4}/i.exec(
    await host.slice(start, start + CHECKSUM_LINE),
  );
  return [
    { start, end: start + (written?.[0].length ?? 0), text: withEscapes(await checksumOf(value), escapes) },
  ];
}

/** Names the values whose sizes count together with this one's, for `checkGroupSize`: those of one Secret. */
export function sizeGroupOf({ format, key = '', name = '', alias = '' }: Site): string | undefined {
  if (format !== 'k8s-secret') return undefined;
  return `${key.slice(0, key.length - name.length)} ${alias.replace(/(?:\/[^/]*){2}$/, '')}`;
}

function isManifest({ format, length }: Pick<Host, 'format' | 'length'>): boolean {
  return format === 'k8s-secret' && length <= MOST_BYTES;
}

/** An overruled value is none of its Secret's keys, so it is picked as any other field is. */
async function whyIdle(host: Host, site: Site): Promise<string | undefined> {
  if (!isManifest(host) || site.format === 'k8s-secret') return undefined;
  const { whyOverruled } = await import('./secret/overruled.js');
  return whyOverruled(await host.slice(0, Infinity), site.start);
}

/** A change that has been made. */
export interface Made extends Samples {
  readonly key: string;
  readonly label: string;
  /** The start of the new value with its layers, and the length of its text. */
  readonly stored: Sample;
  readonly writtenLength: number;
}

/** Notes why a change that was made as asked may not do what the user wants. */
export async function noteCautions(host: Host, old: OldValue, made: Made, note: NoteSink): Promise<void> {
  const { site } = old;
  const { key, label, given, was, stored } = made;
  const before =
    site.format === 'mime' ? await host.slice(site.start - HEADERS_SIZE, site.start) : old.before;
  const isVariable = host.format === 'env' && site.standing === 'field';
  if ((isVariable || isSecret(site, key)) && stored.isWhole)
    noteHiddenBytes(stored, `the new value of ${label}`, note);
  const idleReason = await whyIdle(host, site);
  const messages = [
    charsetMisfit(given, was, declaredCharsetOf({ site, before })),
    overlongWord(old.before, made.writtenLength),
    idleReason && `the change to ${label} has no effect: ${idleReason}`,
    (await isSopsFile(host)) &&
      'sops keeps a MAC of the values in this file, and may now refuse it; sops edit keeps that right',
  ];
  for (const message of messages) if (message) note({ code: 'caution', message });
}

/** A new key's value until it is set: three zero bytes, which are the same in every alphabet and show no charset. */
const STAND_IN = 'AAAA';

/** Adds the key that `pick` names, written as its neighbours are and with a value that is still to be set. */
export async function additionOf(
  host: Host,
  pick: string,
  isText: boolean,
  force = false,
): Promise<Addition> {
  if (host.length > MOST_BYTES)
    throw new SextetError(
      'too-large',
      `a key can be added only to a file of up to ${formatSize(MOST_BYTES)}`,
    );
  const text = await host.slice(0, Infinity);
  const [isJson, digits] = [syntaxOf(host) === 'json', STAND_IN];
  const addition: Addition | false = isManifest(host)
    ? { change: (await import('./secret/new-key.js')).keyAddition(text, isJson, { pick, digits, isText }) }
    : holdsVariables(host) && variableAddition(text, host.head.name ?? '', pick, digits);
  if (!force && (!addition || addition.change)) await checkFileNotEncrypted(host);
  if (addition) return addition;
  throw new SextetError('refused', 'a key can be added only to a Kubernetes Secret or a file of variables', {
    hint: 'write the key with "" as its value, and set that without --add',
  });
}

/** A whole document in a form that a person can change: its `text`, and a `restore` that undoes that form. */
export type Readable = Pick<ReadableManifest, 'text' | 'restore' | 'summaryOf'>;

/** Whether a document of this format and length may have a readable form. */
export const mayBeReadable = isManifest;

/** `undefined` if it cannot be put back exactly. */
export async function readableOf(
  host: Host,
  force = false,
): Promise<{ form: Readable; fileName: string } | undefined> {
  if (!force) await checkFileNotEncrypted(host);
  const { ReadableManifest } = await import('./secret/readable-manifest.js');
  const syntax = syntaxOf(host);
  const form = ReadableManifest.of(await host.slice(0, Infinity), syntax === 'json');
  return form && { form, fileName: `secret.${syntax}` };
}
