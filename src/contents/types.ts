/** The place where reading stopped. What came before it is still described. */
export interface Fault {
  /** In the decoded bytes, from 0. */
  readonly offset: number;
  readonly message: string;
}

interface Common {
  /** One line, with no control character: "certificate for shop.test, expires in 12 days". */
  readonly summary: string;
  readonly fault?: Fault;
  /** The rest of a chain, a bundle or a set of keys. */
  readonly following?: readonly Details[];
}

/** What is public about a key. A field is absent where encryption or damage hides it. */
export interface KeyFacts {
  /** "RSA", "EC", "Ed25519". */
  readonly algorithm?: string;
  readonly bits?: number;
  readonly curve?: string;
  /** The SHA-256 of the public key as SPKI, in hex. For a key in OpenSSH's format, as `ssh-keygen -l` prints it. */
  readonly fingerprint?: string;
  /** Equal for a private key, its public key and their certificates, whatever their formats. */
  readonly pairId?: string;
}

export interface KeyDetails extends Common, KeyFacts {
  readonly kind: 'key';
  readonly format: 'SPKI' | 'PKCS #8' | 'PKCS #1' | 'SEC 1' | 'OpenSSL' | 'OpenSSH' | 'JWK';
  readonly isPrivate: boolean;
  readonly isEncrypted: boolean;
  /** As `ssh-keygen -l` prints it. */
  readonly sshFingerprint?: string;
  /** Of a JWK, by RFC 7638. */
  readonly thumbprint?: string;
  /** A JWK's `kid`, or an OpenSSH key's comment. */
  readonly id?: string;
}

interface Named extends Common {
  /** "C=GB, O=Shop, CN=shop.test", in the certificate's own order. */
  readonly subject?: string;
  /** "DNS:shop.test", "IP:10.0.0.1", "email:a@shop.test", "URI:spiffe://shop". */
  readonly alternativeNames?: readonly string[];
  readonly key?: KeyFacts;
  readonly isCa?: boolean;
  readonly usages?: readonly string[];
  readonly signatureAlgorithm?: string;
  /** The SHA-256 of its DER, as pairs of hex digits between colons. */
  readonly fingerprint?: string;
}

export interface CertificateDetails extends Named {
  readonly kind: 'certificate';
  readonly issuer?: string;
  /** In ISO 8601. */
  readonly notBefore?: string;
  readonly expiresAt?: string;
  readonly isExpired?: boolean;
  /** In hex. */
  readonly serial?: string;
}

export interface RequestDetails extends Named {
  readonly kind: 'certificate-request';
}

export interface ImageDetails extends Common {
  readonly kind: 'image';
  /** "PNG". */
  readonly format: string;
  readonly width: number;
  readonly height: number;
}

/** A tree of data, which has more to show in its view than in fields. */
export interface TreeDetails extends Common {
  readonly kind: ViewName;
  /** The name of XML's first element. */
  readonly root?: string;
}

/** What is inside some bytes. Text from them may hold any character, so a face must escape it. */
export type Details = CertificateDetails | RequestDetails | KeyDetails | ImageDetails | TreeDetails;

export const VIEW_NAMES = ['xml', 'der', 'cbor', 'protobuf'] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

/** All of some content as text, indented by two spaces for each level. */
export interface View {
  readonly text: string;
  readonly fault?: Fault;
  /** Absent where the text lists the fields of a certificate, a key or an image. */
  readonly name?: ViewName;
}

export interface Circumstances {
  /** False when the bytes are only the start of the content. */
  readonly isWhole: boolean;
  /** In milliseconds, as `Date.now` gives it. */
  readonly now: number;
}

/** The module of one kind of content. Neither function throws, whatever the bytes are. */
export interface Kind {
  /** Nothing, unless the bytes surely are of this kind. */
  describe(
    bytes: Uint8Array,
    circumstances: Circumstances,
  ): Details | undefined | Promise<Details | undefined>;
  /** Reads any bytes as this kind, as far as they go. */
  view?(bytes: Uint8Array): View;
}
