import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  isWhitespace,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from './grammar.js';

// Walks JSON that has been validated, by offsets alone: nothing is parsed into values, so a huge string
// costs no copy and a number keeps its spelling.

export function skipWhitespace(json: Uint8Array, start: number): number {
  let at = start;
  while (isWhitespace(json[at])) at++;
  return at;
}

function stringEnd(json: Uint8Array, start: number): number {
  for (let at = json.indexOf(QUOTE, start + 1); at >= 0; at = json.indexOf(QUOTE, at + 1)) {
    let backslashes = 0;
    while (json[at - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return json.length;
}

/** Where the value at `start` ends. On text that is not JSON, somewhere after `start`. */
export function valueEnd(json: Uint8Array, start: number): number {
  let at = start;
  let depth = 0;
  do {
    const byte = json[at];
    at = byte === QUOTE ? stringEnd(json, at) : at + 1;
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) depth++;
    else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) depth--;
    else if (depth === 0 && byte !== QUOTE) while (at < json.length && !endsBareValue(json[at])) at++;
  } while (depth > 0 && at < json.length);
  return at;
}

function endsBareValue(byte: number): boolean {
  return byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT || isWhitespace(byte);
}

const decoder = /* @__PURE__ */ new TextDecoder();

/** The text of the string value at `start`; `undefined` if another kind of value is there. */
export function stringAt(json: Uint8Array, start: number): string | undefined {
  if (json[start] !== QUOTE) return undefined;
  return JSON.parse(decoder.decode(json.subarray(start, stringEnd(json, start))));
}

/**
 * Calls `visit` for each member of the object, or element of the array, at `start`; an element's key is its
 * index. `visit` returns where the value ends. Returns where the container ends.
 */
export function eachMember(
  json: Uint8Array,
  start: number,
  visit: (key: string, valueStart: number, memberStart: number) => number,
): number {
  const isObject = json[start] === OPEN_OBJECT;
  let at = skipWhitespace(json, start + 1);
  for (let index = 0; json[at] !== CLOSE_ARRAY && json[at] !== CLOSE_OBJECT; index++) {
    const valueStart = isObject ? skipWhitespace(json, skipWhitespace(json, stringEnd(json, at)) + 1) : at;
    at = skipWhitespace(json, visit(isObject ? (stringAt(json, at) ?? '') : String(index), valueStart, at));
    if (json[at] === COMMA) at = skipWhitespace(json, at + 1);
  }
  return at + 1;
}
