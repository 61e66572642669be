import { matchAt, nameIn } from '../../text/byte-string.js';
import type { Scanning } from '../../text/tape.js';
import type { Site } from '../../values/site.js';
import { type Landmark, type Scan, segmentSuffixOf } from '../scan.js';
import { LANDMARKS } from '../text/free-text.js';
import { scanRuns } from '../text/scanner.js';
import { loadReferences } from './references.js';

/** Deeper elements go by the path of their ancestor at this level. */
const MOST_LEVELS = 128;

const MARKUP = /<(?:\/?[A-Za-z_\x80-\xff][\w:.\x80-\xff-]{0,127}|!--|!\[CDATA\[)|\/>|-->|\]\]>/y;

/** Makes the scanner stop at a declared element's text, however short or plain it is. */
const declaredText: Landmark = {
  pattern: />(?<=ase64(?:Binary)?["'][^<>]{0,200}>)\s{0,400}[\w+/]/y,
};

/** Follows the tags, to know which element the scanner is in. It takes broken markup as it comes. */
class Outline {
  readonly #open: string[] = [];
  #hiddenLevels = 0;
  /** What ends the comment or CDATA section that the scanner is in. */
  #closer = '';

  get path(): string {
    return this.#open.map((name) => `/${nameIn(name)}`).join('');
  }

  pass(mark: string): void {
    if (this.#closer) {
      if (mark === this.#closer) this.#closer = '';
    } else if (mark[1] === '!') this.#closer = mark === '<!--' ? '-->' : ']]>';
    else if (mark === '/>' || mark[1] === '/') this.#close(mark.slice(2));
    else if (mark[0] !== '<') return;
    else if (this.#open.length < MOST_LEVELS) this.#open.push(mark.slice(1));
    else this.#hiddenLevels++;
  }

  #close(name: string): void {
    const level = name ? this.#open.lastIndexOf(name) : this.#open.length - 1;
    if (this.#hiddenLevels > 0) this.#hiddenLevels--;
    else if (level >= 0) this.#open.length = level;
  }
}

export function scanXml(scan: Scan): Scanning {
  const { tape } = scan;
  const outline = new Outline();
  /** The attribute of the last tag that an offset lies in. */
  let attribute: (start: number) => string = () => '';
  const markup: Landmark = {
    pattern: MARKUP,
    *visit(_, at) {
      const text = tape.ahead(at);
      const mark = matchAt(MARKUP, text, 0)?.[0] ?? '<';
      outline.pass(mark);
      const isStartTag = /^<[^/!]/.test(mark);
      attribute = (start) => (isStartTag ? attributeAt(text, start - at) : '');
      return at + mark.length;
    },
  };
  const site = (found: Site): void => {
    const key = outline.path + attribute(found.start) + segmentSuffixOf(found);
    const spelling = { ...found.spelling, escapes: found.spelling.escapes ?? 'xml' } as const;
    scan.site(key ? { ...found, key, alias: found.itemKey ? found.alias : found.key, spelling } : found);
  };
  return scanRuns({ ...scan, site, loadUnescape: loadReferences }, [markup, declaredText, ...LANDMARKS]);
}

/** `/@name` if the index lies in an attribute's value of the start tag that begins `text`. */
function attributeAt(text: string, index: number): string {
  const attribute = /[^>"']*?\s([\w:.-]+)\s*=\s*(?:"[^"]*(?:"|$)|'[^']*(?:'|$))/y;
  for (let found = attribute.exec(text); found; found = attribute.exec(text))
    if (attribute.lastIndex > index || attribute.lastIndex === text.length) return `/@${nameIn(found[1])}`;
  return '';
}
