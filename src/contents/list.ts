import {
  mayBeCbor,
  mayBeDer,
  mayBeImage,
  mayBeJwk,
  mayBePem,
  mayBeProtobuf,
  mayBeSshKey,
  mayBeXml,
} from './sniffs.js';
import type { Kind } from './types.js';

export interface ListedKind {
  readonly name: string;
  sniff(bytes: Uint8Array): boolean;
  load(): Promise<Kind>;
}

/** The first that describes some bytes has them, so those that noise can resemble come last. */
export const KINDS: readonly ListedKind[] = [
  { name: 'image', sniff: mayBeImage, load: () => import('./image.js') },
  { name: 'certificate', sniff: mayBeDer, load: () => import('./der/certificate.js') },
  { name: 'der-key', sniff: mayBeDer, load: () => import('./keys/der-key.js') },
  { name: 'der', sniff: mayBeDer, load: () => import('./der/der.js') },
  { name: 'pem', sniff: mayBePem, load: () => import('./pem.js') },
  { name: 'openssh', sniff: mayBeSshKey, load: () => import('./keys/openssh.js') },
  { name: 'jwk', sniff: mayBeJwk, load: () => import('./keys/jwk.js') },
  { name: 'xml', sniff: mayBeXml, load: () => import('./xml.js') },
  { name: 'cbor', sniff: mayBeCbor, load: () => import('./cbor.js') },
  { name: 'protobuf', sniff: mayBeProtobuf, load: () => import('./protobuf.js') },
];
