import { nameIn, skip } from '../../text/byte-string.js';
import type { Scanning } from '../../text/tape.js';
import type { Site } from '../../values/site.js';
import type { Landmark, Scan } from '../scan.js';
import { LANDMARKS } from '../text/free-text.js';
import { scanRuns } from '../text/scanner.js';
import { ENTITIES, loadReferences } from './references.js';

/** Deeper elements go by the path of their ancestor at this level. */
const MOST_LEVELS = 128;

/** A name is looked for only this far into a tag. */
const LONGEST_TAG = 1024;
const NAME_ATTRIBUTE = /^[^>]*?\s(?:\w+:)?(?:name|key)\s*=\s*(?:"([^"]+)"|'([^']+)')/i;

const MARKUP = /<(?:\/?[A-Za-z_\x80-\xff][\w:.\x80-\xff-]{0,127}|!--|!\[CDATA\[)|\/>|-->|\]\]>/y;

/** Makes the scanner stop at a declared element's text, however short or plain it is. */
const declaredText: Landmark = {
  pattern: />(?<=ase64(?:Binary)?["'][^<>]{0,200}>)\s{0,400}[\w+/]/y,
};

/** Follows the tags, to know which element the scanner is in. It takes broken markup as it comes. */
class Outline {
  readonly #open: string[] = [];
  /** For each open element, its start tag with some text after it, and that of the plist's `<key>` before it. */
  readonly #tags: (readonly [tag: string, key: string])[] = [];
  #lastKey = '';
  #hiddenLevels = 0;
  #path = '';
  /** What ends the comment or CDATA section that the scanner is in. */
  #closer = '';

  get path(): string {
    const path = this.#open.map((name) => `/${nameIn(name)}`).join('');
    // Values in a row mostly have the same path, and can then share one string.
    if (path !== this.#path) this.#path = path;
    return this.#path;
  }

  /** The open element's name, without its prefix. */
  get element(): string | undefined {
    return this.#open.at(-1)?.replace(/^.*:/, '');
  }

  /** What the document calls the open element, or else its parent, as in `<data name="logo"><value>`. */
  get title(): string | undefined {
    for (const [tag, key] of this.#tags.slice(-2).reverse()) {
      const [, double, single] = NAME_ATTRIBUTE.exec(tag) ?? [];
      const title = /^<key>([^<]+)</.exec(key)?.[1] ?? double ?? single;
      if (title) return nameIn(title).replace(/&(amp|lt|gt|quot|apos);/g, (_, name) => ENTITIES[name]);
    }
    return undefined;
  }

  /** `text` starts with the mark, if that starts an element. */
  pass(mark: string, text: string): void {
    if (this.#closer) {
      if (mark === this.#closer) this.#closer = '';
    } else if (mark[1] === '!') this.#closer = mark === '<!--' ? '-->' : ']]>';
    else if (mark === '/>' || mark[1] === '/') this.#close(mark.slice(2));
    else if (mark[0] !== '<') return;
    else if (this.#open.length < MOST_LEVELS) this.#enter(mark.slice(1), text.slice(0, LONGEST_TAG));
    else this.#hiddenLevels++;
  }

  #enter(name: string, tag: string): void {
    this.#open.push(name);
    this.#tags.push([tag, this.#lastKey]);
    this.#lastKey = name === 'key' ? tag : '';
  }

  #close(name: string): void {
    const level = name ? this.#open.lastIndexOf(name) : this.#open.length - 1;
    if (this.#hiddenLevels > 0) this.#hiddenLevels--;
    else if (level >= 0) this.#open.length = this.#tags.length = level;
  }
}

export function scanXml(scan: Scan): Scanning {
  const { tape } = scan;
  const outline = new Outline();
  /** The text from the last mark on, if that starts an element. */
  let [tag, tagStart] = ['', 0];
  const markup: Landmark = {
    pattern: MARKUP,
    visit(_, at) {
      const mark = tape.slice(at, tape.base + skip(MARKUP, tape.text, at - tape.base));
      const isStartTag = mark[0] === '<' && mark[1] !== '/' && mark[1] !== '!';
      [tag, tagStart] = [isStartTag ? tape.ahead(at) : '', at];
      outline.pass(mark, tag);
      return at + mark.length;
    },
  };
  const site = (found: Site): void => {
    const inAttribute = attributeAt(tag, found.start - tagStart);
    const key = outline.path + inAttribute + (found.keySuffix ?? '');
    // Every value in an element's text goes by the element's name, so that a name for two of them is refused.
    const alias = found.itemKey ? found.alias : (found.key ?? (inAttribute ? undefined : outline.element));
    const spelling = Object.assign({}, found.spelling, { escapes: found.spelling.escapes ?? 'xml' });
    // In Node 20, each object that adds to a spread gets a hidden class of its own, which takes 500 bytes.
    scan.site(key ? Object.assign({}, found, { key, alias, title: outline.title, spelling }) : found);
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
