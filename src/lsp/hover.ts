import { encode } from '../codecs/base64/encode.js';
import { holdsKind } from '../contents/contents.js';
import { partsOf, type Row, rowsOf, TRUST_CAUTION } from '../contents/rows.js';
import type { Details } from '../contents/types.js';
import { dateInWords, isPrivateKey } from '../contents/wording.js';
import { formatCount, formatSize, KIB } from '../core/limits.js';
import { previewOf, previewOfText } from '../identify/preview.js';
import type { Look } from '../jobs/browse/look.js';
import type { JwtFacts } from '../jobs/token/claims.js';
import type { Markup } from './markup.js';

/** As a data URI it is a third longer, and VS Code cuts a hover off at 100,000 characters. */
const LARGEST_PICTURE = 64 * KIB;

/** Pixels only: an SVG can name other addresses, so it is shown as its text. */
const PICTURE_TYPE = /^image\/(?:png|apng|jpeg|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)$/;

/** A hover scrolls and wraps, so it holds more than a terminal's preview does. */
const PREVIEW_SIZE = { lines: 100, columns: 1000 };

/** A chain has three or four certificates, and a bundle can have hundreds. */
const MOST_CARDS = 4;

function table(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}

function tokenRowsOf(token: JwtFacts): Row[] {
  const {
    issuedAt,
    notBefore,
    expiresAt,
    isExpired,
    invalidDates = {},
    unreadableClaims,
    signatureFault,
  } = token;
  const inWords = (date?: string): string | undefined => date && dateInWords(date, Date.now());
  const rows = {
    Issued: inWords(issuedAt),
    'Valid from': inWords(notBefore),
    [isExpired ? 'Expired' : 'Expires']: unreadableClaims
      ? `unknown: ${unreadableClaims}`
      : inWords(expiresAt),
    ...Object.fromEntries(
      Object.entries(invalidDates).map(([claim, json]) => [claim, `${json} is not a date`]),
    ),
    Signature: signatureFault,
  };
  return Object.entries(rows).flatMap(([label, text]): Row[] => (text ? [[label, text]] : []));
}

function headingOf({ identity, details, token, size, layers }: Look): string {
  // An image's summary is its format and two numbers. Any other may quote the content.
  const what = details?.kind === 'image' ? details.summary : identity.description;
  const facts = token ? 'Token' : `${what[0].toUpperCase()}${what.slice(1)}, ${formatSize(size)}`;
  const path = ['Base64', ...layers.map(({ name }) => name.replace(/^base64$/, 'Base64'))].join(' → ');
  return layers.length > 0 ? `${facts}, under ${path}` : facts;
}

function cardsOf(details: Details, markup: Markup): string[] {
  const parts = partsOf(details);
  const cards = parts
    .slice(0, MOST_CARDS)
    .map((part) => markup.block([part.summary, ...table(rowsOf(part))].join('\n')));
  if (parts.length > MOST_CARDS) cards.push(`and ${formatCount(parts.length - MOST_CARDS)} more`);
  return holdsKind(details, 'certificate') ? [...cards, TRUST_CAUTION] : cards;
}

function previewBlocksOf({ head, identity, isWhole, view }: Look, markup: Markup): string[] {
  const { kind, content, isCut } = view
    ? previewOfText(view, false, PREVIEW_SIZE)
    : previewOf(head, identity, isWhole, PREVIEW_SIZE);
  const language = kind === 'json' ? 'json' : identity.mediaType.endsWith('xml') ? 'xml' : undefined;
  return [markup.block(content, language), ...(isCut ? ['This is only part of it.'] : [])];
}

function bodyOf(look: Look, markup: Markup, showsPictures: boolean): string[] {
  const { head, identity, details, token, size } = look;
  // The dates come first, because the claims can be too long for the hover's window.
  const rows = token ? table(tokenRowsOf(token)) : [];
  if (rows.length > 0) return [markup.block(rows.join('\n')), ...previewBlocksOf(look, markup)];
  if (showsPictures && size <= LARGEST_PICTURE && identity.isCertain && PICTURE_TYPE.test(identity.mediaType))
    return [`![picture](data:${identity.mediaType};base64,${encode(head)})`];
  if (size === 0 || (details?.kind === 'image' && !identity.charset)) return [];
  if (!details || details.kind === 'image' || details.kind === 'xml') return previewBlocksOf(look, markup);
  // A card says more than hex would, and a private key is not for a screen.
  const hasMore = (identity.charset || look.view) && !partsOf(details).some(isPrivateKey);
  return [...cardsOf(details, markup), ...(hasMore ? previewBlocksOf(look, markup) : [])];
}

/** The text of a hover: what the value is, what to know about it, and what it holds. */
export function hoverOf(look: Look, markup: Markup, showsPictures: boolean): string {
  const notes = [...new Set(look.notes.map(({ message }) => `Note: ${markup.span(message)}`))];
  return [headingOf(look), ...notes, ...bodyOf(look, markup, showsPictures)].join('\n\n');
}
