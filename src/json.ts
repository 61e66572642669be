export { decodeJson, type EncodeJsonOptions, encodeJson } from './jobs/json-text.js';
export { type MinifyOptions, minify, type PrettifyOptions, prettify } from './json/format.js';
