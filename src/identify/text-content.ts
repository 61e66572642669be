import { discard } from '../core/coder.js';
import { SextetError } from '../core/errors.js';
import { createJsonReader } from '../json/reader.js';
import { KERNEL } from '../kernel/load.js';
import {
  DOCBOOK,
  HTML,
  JSON_TEXT,
  type KnownType,
  NOTEBOOK,
  PDF,
  PEM,
  RTF,
  SVG,
  XML,
} from './known-types.js';
import { startOfText } from './text.js';

/** Enough for a licence comment before the root element. */
const SAMPLE_LENGTH = 16384;

/** Whether the bytes are JSON, or the start of it. */
export function isJson(head: Uint8Array, isWhole: boolean): boolean {
  const reader = createJsonReader({}, KERNEL);
  try {
    reader.push(head, discard);
    if (isWhole) reader.finish(discard);
    return true;
  } catch (error) {
    if (error instanceof SextetError) return false;
    throw error;
  }
}

/** Setting up the JSON reader takes longer than the engine's own parser does for a text of this many bytes. */
const SHORT_JSON = 512;

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** A declaration, a comment, or a document type with any internal subset. */
const PROLOG_PART = /\s*(?:<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^>[]*(?:\[[^\]]*\])?\s*>)/isy;

function markupType(text: string): KnownType | undefined {
  let prologEnd = 0;
  for (PROLOG_PART.lastIndex = 0; PROLOG_PART.test(text); ) prologEnd = PROLOG_PART.lastIndex;
  const prolog = text.slice(0, prologEnd);
  const [root = '', name = ''] = /^\s*<(?:[\w-]+:)?([\w-]+)[^>]*/.exec(text.slice(prologEnd)) ?? [];
  if (name === 'svg') return SVG;
  if (/DTD DocBook/.test(prolog) || root.includes('docbook.org/ns/docbook')) return DOCBOOK;
  if (/<!DOCTYPE html/i.test(prolog) || name.toLowerCase() === 'html') return HTML;
  return /^\s*<\?xml\s/.test(prolog) || root.includes(' xmlns') ? XML : undefined;
}

/** What text is by its content alone. Markdown, CSS and their like have no sure mark, and are known only by name. */
export function typeOfText(
  head: Uint8Array,
  charset: string | undefined,
  isWhole: boolean,
): KnownType | undefined {
  const text = startOfText(head, charset, SAMPLE_LENGTH);
  if (text.startsWith('%PDF-')) return PDF;
  if (text.startsWith('{\\rtf')) return RTF;
  if (text.startsWith('-----BEGIN ')) return PEM;
  if (/^\s*</.test(text)) return markupType(text);
  if (!/^\s*[{[]/.test(text)) return undefined;
  const isShort = isWhole && !!charset && head.length <= SHORT_JSON;
  if (!(isShort ? parses(text) : isJson(head, isWhole))) return undefined;
  // Jupyter sorts its keys, so `nbformat` comes last and may lie past the sample.
  return /^\s*\{/.test(text) && /"cells"\s*:\s*\[/.test(text) && /"(?:nbformat|cell_type)"\s*:/.test(text)
    ? NOTEBOOK
    : JSON_TEXT;
}
