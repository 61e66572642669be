import { counted } from '../../core/limits.js';
import type { Base64Facts } from '../../values/site.js';

const ALPHABETS = { base64: 'standard', base64url: 'URL-safe' };
const LINE_ENDINGS = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

/** How some values are written, taken together, on one line. */
export function spellingOf(values: readonly Base64Facts[]): string {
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
