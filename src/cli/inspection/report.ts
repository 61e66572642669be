// An inspection for a person: what the thing is, what is wrong with it, what it holds, and last how it is written.

import { holdsKind } from '../../contents/contents.js';
import { partsOf, rowsOf, TRUST_CAUTION } from '../../contents/rows.js';
import type { Details } from '../../contents/types.js';
import type { Sink } from '../../core/coder.js';
import { counted, exactSize, formatCount } from '../../core/limits.js';
import { formatNamed } from '../../formats/list.js';
import type { Preview } from '../../identify/preview.js';
import type { Overview } from '../../jobs/inspect/inspect-job.js';
import type { InspectedItem, Inspection } from '../../jobs/inspect/types.js';
import { utf8 } from '../../text/utf8.js';
import type { Base64Facts } from '../../values/site.js';
import { asWarning, colouredJson } from '../io/colour.js';
import { printable } from '../io/printable.js';
import { beside, COLUMNS, shortened, wrapped } from '../wrapping.js';
import { Batches } from './batches.js';
import { isTroubled, type Row, tokenRows, tokenSummary } from './token-rows.js';

const LABEL_WIDTH = 13;

/** More items than this are listed, a line each, because nobody reads hundreds of screens. */
export const MOST_IN_FULL = 50;

/** Of warnings, and of notes. More would push the rest off the screen. */
const MOST_REMARKS = 10;

type Findings = Omit<Inspection, 'items'>;

const ALPHABETS = { base64: 'standard', base64url: 'URL-safe' };
const LINE_ENDINGS = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

/** How some values are written, taken together, on one line. */
function spellingOf(values: readonly Base64Facts[]): string {
  const alphabets = new Set(values.flatMap(({ alphabet }) => (alphabet ? ALPHABETS[alphabet] : [])));
  const { wrap, lineEnding = '\n' } = values.find((value) => value.wrap) ?? values[0];
  const isPadded = values.some(({ padding }) => padding > 0);
  return [
    `${[...alphabets].join(' and ') || 'either'} alphabet`,
    values.some(({ lacksPadding }) => lacksPadding)
      ? 'padding left out'
      : isPadded
        ? 'padded'
        : 'no padding needed',
    wrap ? `${counted(wrap, 'column')}, ${LINE_ENDINGS[lineEnding]}` : 'one line',
  ].join(', ');
}

function summaryOf({ jwt, details, content, layers }: InspectedItem): string {
  if (jwt) return tokenSummary(jwt);
  const charset = content.charset?.startsWith('utf-16') ? ` in ${content.charset.toUpperCase()}` : '';
  const inside = layers.map(({ name }) => ` in ${name}`).reverse();
  return (
    (details?.summary ?? `${content.description}${charset}, ${exactSize(content.size)}`) +
    (inside.length > 0 ? `,${inside.join('')}` : '')
  );
}

const hasWarning = (details: Details): boolean => rowsOf(details).some(([, , isWarning]) => isWarning);

function firstOf(rows: readonly Row[]): Row[] {
  const more = rows.length - MOST_REMARKS;
  return [
    ...rows.slice(0, MOST_REMARKS),
    ['', more > 0 && `and ${formatCount(more)} more, which --json gives`],
  ];
}

export class Report {
  readonly #items: InspectedItem[] = [];
  /** As bytes, which take far less room than a string for each line. */
  readonly #listed: Uint8Array[] = [];
  readonly #lines = new Batches((chunk) => this.#listed.push(chunk));
  #listedCount = 0;
  readonly #warnings: Row[] = [];
  #hasCertificate = false;

  constructor(private readonly hasColour: boolean) {}

  readonly add = (item: InspectedItem, { itemCount }: Overview): void => {
    const { key, details, jwt, content } = item;
    const troubled = jwt && isTroubled(jwt) ? tokenSummary(jwt) : partsOf(details).find(hasWarning)?.summary;
    if (troubled && itemCount > 1) this.#warnings.push(['Warning', `${key}: ${troubled}`, true]);
    this.#hasCertificate ||= !!details && holdsKind(details, 'certificate');
    if (itemCount <= MOST_IN_FULL) {
      this.#items.push(item);
      return;
    }
    const isText = !details && !jwt && content.preview.content !== '';
    const line = printable(
      `${key}: ${summaryOf(item)}${isText ? `: ${content.preview.content.replace(/\s{2,}|[^\S ]/g, ' ')}` : ''}`,
    );
    this.#listedCount++;
    this.#lines.add(
      isText ? `${shortened(line, Math.max(COLUMNS, key.length + COLUMNS / 2))}\n` : this.#sentence(line),
    );
  };

  finish(findings: Findings, write: Sink): void {
    this.#lines.flush();
    for (const piece of this.#piecesOf(findings)) write(typeof piece === 'string' ? utf8(piece) : piece);
  }

  #piecesOf(findings: Findings): (string | Uint8Array)[] {
    const { envelope, input, jwt, details, keyMatches = [], notes } = findings;
    const { title } = formatNamed(envelope);
    const items = this.#items;
    // Where all of the input is understood as a key, none of it was left out.
    const relevant = notes.filter(({ code }) => !details || code !== 'selection');
    const remarks = this.#table([
      ...firstOf(this.#warnings),
      ...firstOf(
        keyMatches.map(({ summary, belongs }) => [
          belongs === false ? 'Warning' : 'Key',
          summary,
          belongs === false,
        ]),
      ),
      ...firstOf(relevant.map(({ code, message }) => [code === 'repair' ? 'Repair' : 'Note', message])),
    ]);
    const isUtf8 = input.charset === 'utf-8' && !input.hasBom;
    const savedAs = isUtf8
      ? ''
      : `, saved as ${input.charset.toUpperCase()}${input.hasBom ? ' with a BOM' : ''}`;
    const origin = this.#table([['Input', `${title} (${envelope}), ${exactSize(input.size)}${savedAs}`]]);
    const caution = this.#hasCertificate ? `\n${TRUST_CAUTION}\n` : '';
    if (jwt)
      return [
        this.#sentence(tokenSummary(jwt), isTroubled(jwt)),
        remarks,
        this.#table(tokenRows(jwt)),
        '\n',
        this.#segments(),
        origin,
      ];
    // The numbers of a JWK are items too, but say nothing by themselves.
    if (details && !items.some((item) => item.details?.kind === 'key'))
      return [
        this.#sentence(details.summary, hasWarning(details)),
        remarks,
        this.#cards(details),
        origin,
        caution,
      ];
    if (items.length === 1) {
      const [item] = items;
      const body = this.#body(item) + this.#table([['Item', item.key !== '1' && item.key]]);
      return [this.#heading('', item), remarks, body, origin, caution];
    }
    const heading = this.#sentence(`${title} with ${counted(items.length + this.#listedCount, 'item')}`);
    const sections = items.map((item) => `\n${this.#heading(`${item.key}: `, item)}${this.#body(item)}`);
    const advice = this.#listedCount > 0 ? 'With --pick KEY, one item is shown in full.\n\n' : '';
    return [heading, remarks, origin, advice, ...sections, ...this.#listed, caution];
  }

  #warned(line: string, isWarning = false): string {
    return isWarning && this.hasColour ? asWarning(line) : line;
  }

  #sentence(text: string, isWarning?: boolean): string {
    return wrapped(printable(text), COLUMNS)
      .map((line) => `${this.#warned(line, isWarning)}\n`)
      .join('');
  }

  #table(rows: readonly Row[]): string {
    const linesOf = ([, text, isWarning]: Row): string[] =>
      wrapped(printable(text || ''), COLUMNS - LABEL_WIDTH).map((line) => this.#warned(line, isWarning));
    return rows.map((row) => (row[1] ? beside(row[0], LABEL_WIDTH, linesOf(row)) : '')).join('');
  }

  #heading(prefix: string, item: InspectedItem): string {
    return this.#sentence(
      prefix + summaryOf(item),
      item.jwt ? isTroubled(item.jwt) : partsOf(item.details).some(hasWarning),
    );
  }

  #cards(details: Details | undefined): string {
    const card = (part: Details, index: number): string =>
      (index > 0 ? `\n${this.#sentence(`${index + 1}. ${part.summary}`, hasWarning(part))}` : '') +
      this.#table(rowsOf(part));
    return partsOf(details).map(card).join('') + (details?.following ? '\n' : '');
  }

  #preview(label: string, { kind, content, isCut }: Preview): string {
    if (content === '') return '';
    // A hex dump is too wide to stand beside a label.
    const indent = kind === 'hex' ? 2 : LABEL_WIDTH;
    const lines = content
      .split('\n')
      .flatMap((line) => wrapped(printable(line.replaceAll('\t', '  ')), COLUMNS - indent));
    const shown = beside(label, indent, isCut ? [...lines, '…'] : lines);
    return kind === 'json' && this.hasColour ? colouredJson(shown) : shown;
  }

  #spelling(items: readonly InspectedItem[]): string {
    const values = items.flatMap(({ base64 }) => base64 ?? []);
    return this.#table([['Base64', values.length > 0 && spellingOf(values)]]);
  }

  /** A token's parts. Its signature has nothing to read, unless it was picked. */
  #segments(): string {
    const shown = this.#items.filter((_, index) => index < 2);
    const previews = shown.map(({ key, content: { preview } }, index) => {
      const isHeader = index === 0 && shown.length > 1;
      const content = isHeader ? preview.content.replace(/\n */g, ' ') : preview.content;
      return this.#preview(
        key.replace(/^./, (first) => first.toUpperCase()),
        { ...preview, content },
      );
    });
    return previews.join('') + this.#spelling(this.#items);
  }

  #body(item: InspectedItem): string {
    const { key, name, declaredType, size, layers, content, details, jwt } = item;
    const { mediaType, charset, hasBom, endsInNewline, preview } = content;
    const hasCard = !!details && /^(?:certificate|key|image)/.test(details.kind);
    const text = charset &&
      !hasCard && [
        `${charset.toUpperCase()}${hasBom ? ' with a BOM' : ''}`,
        endsInNewline ? 'ends in a newline' : 'no newline at the end',
      ];
    const held = layers.map((layer) => `${layer.name}, holding ${exactSize(layer.size)}`);
    return [
      this.#table(jwt ? tokenRows(jwt) : []),
      this.#cards(details),
      hasCard ? '' : this.#preview('Preview', preview),
      this.#table([
        ['Name', name !== key && name],
        ['Declared', declaredType],
        [
          'Content',
          [mediaType, ...(details || jwt ? [exactSize(content.size)] : []), ...(text || [])].join(', '),
        ],
        ['Layers', held.length > 0 && `${exactSize(size)} of ${held.join(' of ')}`],
      ]),
      this.#spelling([item]),
    ].join('');
  }
}
