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

/** An element that is open. */
interface Element {
  readonly name: string;
  /** Its start tag with the text after it, and that of the plist's `<key>` before it. */
  readonly tag: string;
  readonly key: string;
}

/** What the document calls an element. */
function titleOf({ tag, key }: Element): string | undefined {
  const named = NAME_ATTRIBUTE.exec(tag.slice(0, LONGEST_TAG));
  const title = /^<key>([^<]+)</.exec(key)?.[1] ?? named?.[1] ?? named?.[2];
  return title && nameIn(title).replace(/&(amp|lt|gt|quot|apos);/g, (_, name) => ENTITIES[name]);
}

/** Follows the tags, to know which element the scanner is in. It takes broken markup as it comes. */
class Outline {
  readonly #open: Element[] = [];
  #lastKey = '';
  #hiddenLevels = 0;
  /** Values in a row mostly have the same path, and can then share one string. */
  #last = { names: [] as string[], path: '', element: undefined as string | undefined };
  /** What ends the comment or CDATA section that the scanner is in. */
  #closer = '';

  /** The path of the open element, and its name without its prefix. */
  get place(): { readonly path: string; readonly element?: string } {
    const [open, { names }] = [this.#open, this.#last];
    if (open.length !== names.length || open.some(({ name }, level) => name !== names[level]))
      this.#last = {
        names: open.map(({ name }) => name),
        path: open.map(({ name }) => `/${nameIn(name)}`).join(''),
        element: open.at(-1)?.name.replace(/^.*:/, ''),
      };
    return this.#last;
  }

  /** The title of the open element, or else of its parent, as in `<data name="logo"><value>`. */
  get title(): string | undefined {
    const [own, parent] = [this.#open.at(-1), this.#open.at(-2)];
    return (own && titleOf(own)) ?? (parent && titleOf(parent));
  }

  /** `text` starts with the mark, if that starts an element. */
  pass(mark: string, text: string): void {
    if (this.#closer) {
      if (mark === this.#closer) this.#closer = '';
    } else if (mark[1] === '!') this.#closer = mark === '<!--' ? '-->' : ']]>';
    else if (mark === '/>' || mark[1] === '/') this.#close(mark.slice(2));
    else if (mark[0] !== '<') return;
    else if (this.#open.length < MOST_LEVELS) this.#enter(mark.slice(1), text);
    else this.#hiddenLevels++;
  }

  #enter(name: string, tag: string): void {
    this.#open.push({ name, tag, key: this.#lastKey });
    this.#lastKey = name === 'key' ? tag.slice(0, LONGEST_TAG) : '';
  }

  #close(name: string): void {
    const level = this.#open.findLastIndex((element) => !name || element.name === name);
    if (this.#hiddenLevels > 0) this.#hiddenLevels--;
    else while (level >= 0 && this.#open.length > level) this.#open.pop();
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
    const { path, element } = outline.place;
    const key = path + inAttribute + (found.keySuffix ?? '');
    // Every value in an element's text goes by the element's name, so that a name for two of them is refused.
    const alias = found.itemKey ? found.alias : (found.key ?? (inAttribute ? undefined : element));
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
