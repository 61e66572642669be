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
