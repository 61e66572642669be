// What a document calls a value, for a person. A key says where a value is, and a caption which one it is.

/** `start` and `end` are indexes into the document's text. */
export interface Captioned {
  readonly key: string;
  readonly start?: number;
  readonly end?: number;
  readonly isImage: boolean;
}

const HAR_BODY = /^(\/log\/entries\/\d+)\/response\/content\/text$/;
const NOTEBOOK_ATTACHMENT = /^\/cells\/\d+\/attachments\/([^/]+)\//;

/** Members that name the image beside them, the most telling first. */
const NAMING_MEMBERS = ['filename', 'fileName', 'file_name', 'name', 'title', 'alt', 'url', 'path'];

/** How far a tag or a rule is followed on each side of its value. */
const REACH = 512;
const LONGEST_CAPTION = 300;

const ATTRIBUTE = /\s(?:alt|title|aria-label|download)\s*=\s*(?:"([^"]+)"|'([^']+)')/i;
const MARKDOWN_IMAGE = /!\[([^\]\n]+)\]\([^\s()]*$/;
const CSS_RULE = /([^\s{}>;/][^{}<\n;/]*)\{[^{}]*url\([^()]*$/;

/** RFC 6901. */
const unescaped = (part: string): string => part.replaceAll('~1', '/').replaceAll('~0', '~');

function memberAt(root: unknown, pointer: string): unknown {
  let value = root;
  for (const part of pointer.split('/').slice(1)) value = Object(value)[unescaped(part)];
  return value;
}

/** Parsed only for its names: no value comes from this. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}

function inJson(root: () => unknown, { key, isImage }: Captioned): unknown {
  const entry = HAR_BODY.exec(key)?.[1];
  if (entry) return memberAt(root(), `${entry}/request/url`);
  if (!isImage) return undefined;
  const attachment = NOTEBOOK_ATTACHMENT.exec(key)?.[1];
  if (attachment) return unescaped(attachment);
  const parent = key.slice(0, key.lastIndexOf('/'));
  const siblings = NAMING_MEMBERS.map((name) => `${parent}/${name}`).filter((pointer) => pointer !== key);
  return siblings.map((pointer) => memberAt(root(), pointer)).find(isCaption);
}

function inMarkup(text: string, { start, end, isImage }: Captioned): string | undefined {
  if (!isImage || start === undefined || end === undefined) return undefined;
  const before = text.slice(Math.max(0, start - REACH), start);
  const opening = /<[^<>]*$/.exec(before)?.[0];
  const attribute = opening && ATTRIBUTE.exec(opening + text.slice(end, end + REACH).split('>')[0]);
  if (attribute) return attribute[1] ?? attribute[2];
  return (MARKDOWN_IMAGE.exec(before) ?? CSS_RULE.exec(before))?.[1].trim();
}

function isCaption(found: unknown): found is string {
  return typeof found === 'string' && found !== '' && !found.startsWith('data:');
}

/** Gives the caption of a value in `text`: a HAR entry's URL, or the name or alternative text of an image. */
export function captionsIn(text: string): (value: Captioned) => string | undefined {
  let json: { root: unknown } | undefined;
  const root = (): unknown => {
    json ??= { root: parsed(text) };
    return json.root;
  };
  return (value) => {
    const found = (value.key.startsWith('/') && inJson(root, value)) || inMarkup(text, value);
    if (!isCaption(found)) return undefined;
    return found.length > LONGEST_CAPTION
      ? `${found.slice(0, LONGEST_CAPTION).replace(/\p{Cs}$/u, '')}…`
      : found;
  };
}
