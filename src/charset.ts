export { type ReadTextOptions, readText } from './text/read-text.js';
