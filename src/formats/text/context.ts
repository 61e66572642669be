import { matchAt, nameIn } from '../../text/byte-string.js';
import { COLOUR_CODE } from '../../values/escapes.js';

// What the text before a value says of it. Each pattern looks behind, from the value's start.

function behind(source: string, flags = ''): RegExp {
  return new RegExp(`(?<=${source})`, `y${flags}`);
}

const QUOTE = String.raw`\\{0,3}["'\x60]|&quot;|%22`;
const CALL = String.raw`[\w.:]{0,60}\(\s{0,80}`;
const SCHEME = String.raw`(?:Bearer|Basic|Negotiate|NTLM|!!binary)[ \t]{1,8}|base64:|sha\d{1,3}-|whsec_|base64-`;

/** A name, then `:`, `=` or `=>`, then any calls, quote or scheme: `key` in `key = atob("`. */
const LABEL = behind(
  String.raw`(?<![\w.$-])\\?\$?[.-]{0,2}([A-Za-z_][\w.-]{0,127})(?:;[\w=;/,+.-]{1,200}(?=:))?(?:${QUOTE})?\]?` +
    String.raw`[ \t]{0,40}(?:::?|:?=>?|%3[AD])\s{0,200}(?:${CALL}){0,2}(?:[bBrRu@]?(?:${QUOTE}){1,3}\s{0,80})?(?:${SCHEME})?`,
);

/** An element's start tag, just before its text. */
const ELEMENT = behind(String.raw`<([\w:.-]{1,80})(\s[^<>]{0,1000})?>\s{0,400}(?:<!\[CDATA\[\s{0,400})?`);

/** LDIF's double colon (RFC 2849), and the parameter of vCard and iCalendar. */
const LDIF = behind(String.raw`(?:^|[\r\n])[A-Za-z][\w;.-]{0,80}:: ?(?:\r?\n )?`);
const VCARD = behind(
  String.raw`;(?:ENCODING=)?(?:b|base64)(?:;(?:[^:"\r\n]|"[^"\r\n]{0,200}"){0,200}(?:\r?\n [^:\r\n]{0,80})?)?:(?:\r?\n[ \t])?[ \t]{0,8}`,
  'i',
);
const BINARY_TAG = behind(String.raw`!!?binary[ \t]{1,8}(?:[|>][-+\d]{0,2}\s{1,200}|["'])?`);

const DECLARING_ATTRIBUTE =
  /(?:encoding|enc|dt|type|format|content-transfer-encoding)\s?=\s?["'](?:\w+:|bin\.)?base64(?:Binary)?["']/i;

/** Elements that hold Base64 in plists, Word, FictionBook, mzML and XML signatures. */
const BINARY_ELEMENT =
  /^(?:data|binary|binData|binary-?data|base64|(?:Digest|Signature|Cipher)Value|X509\w+|Modulus|Exponent|BinarySecurityToken|Nonce|peaks)$/i;

/**
 * What usually comes before Base64: an HTTP scheme, an SSH key's type, PowerShell's `-enc`, a hash's name, a
 * decoding call.
 */
const EXPECTING = behind(
  String.raw`(?:(?:[:="'\x60] ?(?:Basic|Negotiate|NTLM)|\b(?:ssh-[\w.@-]{3,40}|ecdsa-sha2-[\w.@-]{3,40}|-e(?:nc\w{0,12})?)) |base64[:,]|\bh1:|\bsha\d{1,3}[-:]|whsec_|\bbase64-|ENC\[\w{1,16},data:` +
    String.raw`|(?:atob|(?:b64|base64\w{0,3})[._:]{0,2}decode\w{0,6}|decode_?(?:64|base64)|from_?base64\w{0,6}|PackedByteArray|getDecoder\(\)\.decode|StdEncoding\.DecodeString)\(\s{0,80}[br@]?["'\x60]{1,3}\s{0,80})`,
  'i',
);

/** A key that is a binary media type, as in a notebook's output. */
const MEDIA_KEY = /^(?:image\/(?!svg)|audio\/|video\/|application\/(?:pdf|zip|octet-stream))/;
const BINARY_KEY = /^(?:caBundle|x5c|(?:certificate-authority|client-certificate|client-key)-data)$/;

export function usuallyHoldsBase64(key: string): boolean {
  return MEDIA_KEY.test(key) || BINARY_KEY.test(key);
}

export interface Context {
  readonly label?: string;
  readonly isDeclared?: boolean;
  readonly isExpected?: boolean;
  /** Its lines are folded: each but the first starts with a space. */
  readonly isFolded?: boolean;
  /** It is an element's text. */
  readonly isInElement?: boolean;
  readonly name?: string;
  readonly declaredType?: string;
}

function attributeOf(attributes: string, names: string): string | undefined {
  const found = new RegExp(String.raw`\s(?:\w+:)?(?:${names})\s?=\s?(?:"([^"]+)"|'([^']+)')`, 'i').exec(
    attributes,
  );
  return found ? nameIn(found[1] ?? found[2]) : undefined;
}

function elementContext(element: string, attributes = ''): Context {
  const label = nameIn(element.slice(element.indexOf(':') + 1));
  const [name, type] = attributes && [
    attributeOf(attributes, 'file-?name|name|id'),
    attributeOf(attributes, '(?:content|mime|media)-?type'),
  ];
  return {
    label,
    isInElement: true,
    isDeclared: DECLARING_ATTRIBUTE.test(attributes),
    isExpected: BINARY_ELEMENT.test(label) || attributes.includes('format="binary"'),
    name: name && /\.[A-Za-z]\w{0,4}$/.test(name) ? name : undefined,
    declaredType: type?.includes('/') ? type : undefined,
  };
}

const COLOUR_CODES = new RegExp(COLOUR_CODE, 'g');

/** Colour codes have no width, so they part no label from its value. */
function withoutColours(text: string): string {
  const near = text.slice(-256);
  return near.includes('\x1b') || near.includes('\\u001') ? text.replace(COLOUR_CODES, '') : text;
}

export function labelAfter(written: string): string | undefined {
  const before = withoutColours(written);
  const label = matchAt(LABEL, before, before.length)?.[1];
  return label && nameIn(label);
}

export function contextAfter(written: string): Context {
  const before = withoutColours(written);
  const has = (pattern: RegExp): boolean => !!matchAt(pattern, before, before.length);
  const element = matchAt(ELEMENT, before, before.length);
  if (element && !element[2]?.endsWith('/') && !/^br$/i.test(element[1]))
    return elementContext(element[1], element[2]);
  const label = labelAfter(before);
  // Other languages have a double colon too, so it declares a value only in a directory's entry.
  const isInEntry = (): boolean => /^(?:dn|objectClass)::? /im.test(before);
  const isLdif = has(LDIF) && (before.endsWith(' ') || isInEntry());
  const isFolded = isLdif || has(VCARD);
  const isDeclared = isLdif ? isInEntry() : isFolded || has(BINARY_TAG);
  return {
    label,
    isFolded,
    isDeclared,
    isExpected: isFolded || has(EXPECTING) || usuallyHoldsBase64(label ?? ''),
  };
}

const JOINING_CALL = behind(
  String.raw`(?:concat!|\.Concat|["']{2}\.join|(?:[jJ]oin|implode)(?=\(["']{2},))\((?:["']{2},)?[\s[(]{0,200}b?["']`,
);
const ARRAY_START = behind(String.raw`\[\s{0,200}["'\x60]`);
const JOINED_ARRAY = /^[^\][]*\]\s{0,80}\.join\(["'`](?:\\n)?["'`]\)/;

/** Whether `text` starts the first of some literals that a call joins with nothing or a line break. */
export function startsJoinedList(before: string, text: string): boolean {
  const has = (pattern: RegExp): boolean => !!matchAt(pattern, before, before.length);
  return has(JOINING_CALL) || (has(ARRAY_START) && JOINED_ARRAY.test(text));
}
