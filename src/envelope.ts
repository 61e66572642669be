export type { Details } from './contents/types.js';
export type { Note, NoteCode } from './core/notes.js';
export type { EnvelopeName } from './formats/list.js';
export type { Preview } from './identify/preview.js';
export type { InspectedItem, Inspection, KeyMatch } from './jobs/inspect/types.js';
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
} from './jobs/packing.js';
export {
  packStream,
  type StreamedItem,
  type UnpackStreamOptions,
  unpackStream,
} from './jobs/packing-streams.js';
export type { Streamable } from './jobs/stream-source.js';
export type { JwtFacts } from './jobs/token/claims.js';
export type { Layer } from './values/layers.js';
export type { Base64Facts } from './values/site.js';
