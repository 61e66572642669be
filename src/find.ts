export type { Note, NoteCode } from './core/notes.js';
export { type ReplaceOptions, replace } from './jobs/edit/replace.js';
export { type FindOptions, type FoundValue, find, type RevealOptions, reveal } from './jobs/find/finding.js';
export type { EvidenceName } from './jobs/find/types.js';
export type { Streamable } from './jobs/stream-source.js';
export type { Layer } from './values/layers.js';
