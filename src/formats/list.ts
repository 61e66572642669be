import { OptionError } from '../core/options.js';
import { quoted } from '../core/wording.js';
import { basicAuth } from './basic-auth.js';
import { css } from './css.js';
import { dataUri } from './data-uri/data-uri.js';
import { env } from './env/env.js';
import { html } from './html.js';
import { json } from './json/json.js';
import { jwt } from './jwt/jwt.js';
import { mime } from './mail/mime.js';
import { raw } from './paste/raw.js';
import { pem } from './pem/pem.js';
import { query } from './query/query.js';
import type { Head } from './scan.js';
import { k8sSecret } from './secret/k8s-secret.js';
import { text } from './text/text.js';
import { type Format, NO } from './types.js';
import { xml } from './xml/xml.js';
import { yaml } from './yaml/yaml.js';

/** In the order of the help and the menus. Of two readers that are equally sure, the earlier reads. */
export const FORMATS = [
  raw,
  dataUri,
  html,
  css,
  mime,
  pem,
  json,
  k8sSecret,
  env,
  query,
  basicAuth,
  jwt,
  yaml,
  xml,
  text,
] as const;

export type EnvelopeName = (typeof FORMATS)[number]['name'];

/** The format that `--from` names. */
export function formatNamed(name: string): Format {
  const format = FORMATS.find((candidate) => candidate.name === name);
  if (format) return format;
  const names = FORMATS.map((known) => known.name);
  throw new OptionError(
    'from',
    `there is no envelope ${quoted(String(name))}`,
    `choose from ${names.join(', ')}`,
  );
}

/** Whether nothing stands around a format's digits. */
export function isPlain({ writer }: Format): boolean {
  return !!writer && !writer.frame;
}

/** Whether any text may stand around them: the format has neither items nor fields of its own. */
export function isFreeText({ reader: { offer } }: Format): boolean {
  return !!offer?.holdsAnyItems && !offer.fieldNoun;
}

/** The title of the envelope that an input was read from. Plain Base64 is in none. */
export function formatTitleOf(name: string): string | undefined {
  const format = formatNamed(name);
  return isPlain(format) ? undefined : format.title;
}

/** Whether a syntax stands around the digits, and not just any text or nothing. */
export function hasSyntax(name: string): boolean {
  const format = formatNamed(name);
  return !isPlain(format) && !isFreeText(format);
}

/** Input of these characters alone can only be plain Base64, so the other formats are not asked, which saves time. */
const BARE_DIGITS = /^[A-Za-z\d+/\r\n]*={0,2}\r?\n?$/;

/** The format that is surest of the input. Plain Base64 is tried only if none claims it, as its test is the slowest. */
export function detectFormat(head: Head): Format {
  const isBare = BARE_DIGITS.test(head.text);
  const confidences: number[] = FORMATS.map((format) =>
    isBare || format === raw ? NO : format.reader.detect(head),
  );
  const most = Math.max(...confidences);
  // YAML gives keys to the PEM blocks and data URIs inside it.
  if (most > NO && confidences[FORMATS.indexOf(yaml)] === most) return yaml;
  if (most > NO) return FORMATS[confidences.indexOf(most)];
  return raw.reader.detect(head) ? raw : text;
}

/** What a live input is read as when it pauses, if its own format cannot go on line by line. */
export function formatAtPause({ text: written, start }: Head): Format {
  return written[start] === '{' ? json : text;
}
