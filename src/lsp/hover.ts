import { encode } from '../codecs/base64/encode.js';
import { holdsKind } from '../contents/contents.js';
import { partsOf, type Row, rowsOf, TRUST_CAUTION } from '../contents/rows.js';
import { dateInWords } from '../contents/wording.js';
import { formatCount, formatSize, KIB } from '../core/limits.js';
import { previewOf } from '../identify/preview.js';
import type { Look } from '../jobs/browse/look.js';
import type { JwtFacts } from '../jobs/token/claims.js';
import type { Markup } from './markup.js';

/** As a data URI it is a third longer, and VS Code cuts a hover off at 100,000 characters. */
const LARGEST_PICTURE = 64 * KIB;

/** Pixels only: an SVG can name other addresses, so it is shown as its text. */
const PICTURE_TYPE = /^image\/(?:png|apng|jpeg|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)$/;

/** A chain has three or four certificates, and a bundle can have hundreds. */
const MOST_CARDS = 4;

function table(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}

function datesOf({ issuedAt, notBefore, expiresAt, isExpired, invalidDates = {} }: JwtFacts): Row[] {
  const dates = { Issued: issuedAt, 'Valid from': notBefore, [isExpired ? 'Expired' : 'Expires']: expiresAt };
  return [
    ...Object.entries(dates).flatMap(([label, date]): Row[] =>
      date ? [[label, dateInWords(date, Date.now())]] : [],
    ),
    ...Object.entries(invalidDates).map(([claim, json]): Row => [claim, `${json} is not a date`]),
  ];
}

function headingOf({ identity, token, size, layers }: Look): string {
  const facts = token
    ? 'Token'
    : `${identity.description.replace(/^./, (first) => first.toUpperCase())}, ${formatSize(size)}`;
  const path = ['Base64', ...layers.map(({ name }) => name.replace(/^base64$/, 'Base64'))].join(' → ');
  return layers.length > 0 ? `${facts}, under ${path}` : facts;
}

function cardsOf({ details }: Look, markup: Markup): string[] {
  const parts = partsOf(details);
  const cards = parts
    .slice(0, MOST_CARDS)
    .map((part) => markup.block([part.summary, ...table(rowsOf(part))].join('\n')));
  if (parts.length > MOST_CARDS) cards.push(`and ${formatCount(parts.length - MOST_CARDS)} more`);
  return details && holdsKind(details, 'certificate') ? [...cards, TRUST_CAUTION] : cards;
}

function previewBlocksOf({ head, identity, isWhole }: Look, markup: Markup): string[] {
  const { kind, content, isCut } = previewOf(head, identity, isWhole);
  const language = kind === 'json' ? 'json' : identity.mediaType.endsWith('xml') ? 'xml' : undefined;
  return [markup.block(content, language), ...(isCut ? ['This is only part of it.'] : [])];
}

function bodyOf(look: Look, markup: Markup, showsPictures: boolean): string[] {
  const { head, identity, details, token, size } = look;
  // The dates come first, because the claims can be too long for the hover's window.
  if (token) {
    const dates = table(datesOf(token));
    return [...(dates.length > 0 ? [markup.block(dates.join('\n'))] : []), ...previewBlocksOf(look, markup)];
  }
  if (showsPictures && size <= LARGEST_PICTURE && identity.isCertain && PICTURE_TYPE.test(identity.mediaType))
    return [`![picture](data:${identity.mediaType};base64,${encode(head)})`, ...cardsOf(look, markup)];
  // A key's own text says nothing that its card does not, and may be private.
  const isCardEnough = details && ['image', 'certificate', 'key'].some((kind) => holdsKind(details, kind));
  const cards = identity.charset && !isCardEnough ? [] : cardsOf(look, markup);
  return isCardEnough || size === 0 ? cards : [...cards, ...previewBlocksOf(look, markup)];
}

/** The text of a hover: what the value is, what to know about it, and what it holds. */
export function hoverOf(look: Look, markup: Markup, showsPictures: boolean): string {
  const notes = [...new Set(look.notes.map(({ message }) => `Note: ${markup.span(message)}`))];
  return [headingOf(look), ...notes, ...bodyOf(look, markup, showsPictures)].join('\n\n');
}
