export type { InspectedItem, Inspection } from './convert/inspect-job.js';
export {
  type InspectOptions,
  type Item,
  inspect,
  type NamedData,
  type PackOptions,
  pack,
  type Unpacked,
  type UnpackOptions,
  unpack,
} from './convert/packing.js';
export type { Note, NoteCode } from './core/notes.js';
export type { EnvelopeName } from './envelopes/list.js';

export type { Base64Facts } from './envelopes/types.js';
export type { JwtFacts } from './inspect/jwt-claims.js';
export type { Layer } from './inspect/layers.js';
export type { Preview } from './inspect/preview.js';
