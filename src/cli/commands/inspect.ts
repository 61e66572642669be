import { counted, formatSize, KIB } from '../../core/limits.js';
import { envelopeNamed } from '../../formats/list.js';
import { type InspectedItem, type Inspection, inspectSource } from '../../jobs/inspect/inspect-job.js';
import type { JwtFacts } from '../../jobs/token/claims.js';
import { utf8 } from '../../text/utf8.js';
import type { Base64Facts } from '../../values/site.js';
import { type Flags, maxSizeOf } from '../arguments.js';
import { printable, printableJson } from '../io/printable.js';
import type { Job } from '../runner.js';
import { openerFor } from './opener.js';

/** A row whose value is missing is left out. */
type Row = readonly [label: string, value: string | false | undefined];

const LABEL_WIDTH = 11;
const LINE_ENDINGS = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

function table(rows: readonly Row[]): string {
  return rows
    .map(([label, value]) => (value ? `${label.padEnd(LABEL_WIDTH)}${printable(value)}\n` : ''))
    .join('');
}

function exactSize(bytes: number): string {
  return counted(bytes, 'byte') + (bytes < KIB ? '' : ` (${formatSize(bytes)})`);
}

function base64Rows({ alphabet, padding, lacksPadding, wrap, lineEnding = '\n' }: Base64Facts): Row[] {
  const alphabets = { base64: 'standard, with + and /', base64url: 'URL-safe, with - and _' };
  return [
    ['Alphabet', alphabet ? alphabets[alphabet] : 'either standard or URL-safe: it has none of + / - _'],
    ['Padding', lacksPadding ? 'left out' : padding > 0 ? counted(padding, '"=" sign') : 'none needed'],
    ['Wrapping', wrap ? `${wrap} columns, ${LINE_ENDINGS[lineEnding]}` : 'none'],
  ];
}

function itemRows(
  { key, name, declaredType, base64, size, layers, content, jwt }: InspectedItem,
  showsKey: boolean,
): Row[] {
  const { charset, hasBom, endsInNewline, preview } = content;
  const lines = preview.content.replace(/\r?\n$/, '').split(/\r?\n/);
  return [
    ['Item', showsKey && key],
    ['Name', name !== key && name],
    ['Declared', declaredType],
    ...(jwt ? jwtRows(jwt) : []),
    ...(base64 ? base64Rows(base64) : []),
    ['Decoded', exactSize(size)],
    ...layers.map(
      (layer, index): Row => [`Layer ${index + 1}`, `${layer.name}, holding ${exactSize(layer.size)}`],
    ),
    ['Content', `${content.description} (${content.mediaType})`],
    ['Charset', charset && `${charset.toUpperCase()}, ${hasBom ? 'with a BOM' : 'no BOM'}`],
    ['Newline', charset && (endsInNewline ? 'ends in a newline' : 'no newline at the end')],
    ...lines.map(
      (line, index): Row => [index === 0 ? 'Preview' : '', line.replaceAll('\t', '  ') || (index > 0 && ' ')],
    ),
    ['', preview.isCut && '…'],
  ];
}

function jwtRows(facts: JwtFacts): Row[] {
  const { algorithm, issuedAt, notBefore, expiresAt, isExpired, invalidDates = {}, isVerified } = facts;
  const invalid = (value?: string): string | undefined =>
    value && `unknown: ${value} is not a number of seconds`;
  const expiry = `${expiresAt ?? 'out of range'} (${isExpired ? 'expired' : 'not expired'})`;
  return [
    ['Algorithm', algorithm],
    ['Signature', isVerified && 'verified'],
    ['Issued', issuedAt ?? invalid(invalidDates.iat)],
    ['Not before', notBefore ?? invalid(invalidDates.nbf)],
    ['Expires', isExpired === undefined ? (invalid(invalidDates.exp) ?? 'never') : expiry],
  ];
}

function describe({ envelope, input, items, jwt, notes }: Inspection): string {
  const savedAs =
    input.charset === 'utf-8' && !input.hasBom
      ? ''
      : `, saved as ${input.charset.toUpperCase()}${input.hasBom ? ' with a BOM' : ''}`;
  const overview = table([
    ['Envelope', `${envelopeNamed(envelope, 'from').title} (${envelope})`],
    ['Input', exactSize(input.size) + savedAs],
    ...(jwt ? jwtRows(jwt) : []),
    ...notes.map(({ code, message }): Row => [code === 'repair' ? 'Repair' : 'Note', message]),
  ]);
  const details = items.map((item) => table(itemRows(item, items.length > 1 || item.key !== '1')));
  return [overview, ...details].join(items.length > 1 ? '\n' : '');
}

export function createJob(flags: Flags): Job {
  const settings = { from: flags.from, pick: flags.pick, maxSize: maxSizeOf(flags) };
  return {
    resultsOf: async ([source]) => [
      async (output) => {
        const inspection = await inspectSource(source, settings, openerFor(flags));
        const json = (): string => printableJson(JSON.stringify(inspection, null, 2));
        output.write(utf8(flags.json ? `${json()}\n` : describe(inspection)));
        return { fileName: () => 'inspection.txt' };
      },
    ],
  };
}
