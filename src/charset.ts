export { type ReadTextOptions, readText } from './core/read-text.js';
