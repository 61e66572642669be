import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import { isReadableText } from '../../identify/readable.js';
import { byteString } from '../../text/byte-string.js';
import type { Sample, Samples } from './charset-fit.js';
import type { Host } from './host.js';
import type { OldValue } from './rewrite.js';

// Base64 often holds ciphertext. Clear text in its place gives a secret away, and can no longer be decrypted.

interface Encryption {
  /** Ends "it is encrypted ...". */
  readonly how: string;
  /** What to do instead. */
  readonly remedy: string;
}

interface Mark extends Encryption {
  /** Tried on the text around a value, in which a line separator stands where the value starts. */
  readonly text?: RegExp;
  /** Tried on the value's key. */
  readonly key?: RegExp;
}

const SOPS: Encryption = { how: 'with sops', remedy: 'change it with sops edit or sops set' };
const DOTENVX: Encryption = { how: 'with dotenvx', remedy: 'change it with dotenvx set' };
const SEALED: Encryption = { how: 'in a SealedSecret', remedy: 'seal the new value with kubeseal' };
const WITH_ITS_TOOL = 'encrypt the new value with the tool that made this one';

/** A value that starts with `mark`, or lies in the digits after it. */
function after(mark: string): RegExp {
  return new RegExp(String.raw`(?:${mark})[\w+/=,:\s-]*\u2028|\u2028\s*(?:${mark})`);
}

/** Syntax that stands only around ciphertext. */
const MARKS: readonly Mark[] = [
  // A long value's last two parts are too far from its opening.
  { ...SOPS, text: after(String.raw`ENC\[AES256_GCM,|=,(?:iv|tag):|[\w+/]{64},iv:`) },
  { how: 'with eyaml', remedy: 'change it with eyaml edit', text: after(String.raw`ENC\[[A-Z\d_]+,`) },
  { how: 'with Jasypt', remedy: "use Jasypt's encrypt tool", text: after(String.raw`\bENC\(`) },
  {
    how: 'with ejson',
    remedy: 'write the clear text, and run ejson encrypt',
    text: after(String.raw`\bEJ\[1:`),
  },
  { ...DOTENVX, text: /=["']?(?:encrypted:\u2028|\u2028encrypted:)/ },
  {
    how: 'with Spring Cloud Config',
    remedy: 'use spring encrypt',
    text: /\{cipher\}(?:\{[^}]*\})*\u2028|\u2028\{cipher\}/,
  },
  {
    how: 'with Ansible Vault',
    remedy: 'use ansible-vault encrypt_string',
    text: after(String.raw`\$ANSIBLE_VAULT;[\w.;-]+`),
  },
  {
    how: 'with Vault',
    remedy: 'use vault write transit/encrypt',
    text: /\bvault:v\d+:\u2028|\u2028vault:v\d+:/,
  },
  {
    how: 'with age',
    remedy: 'encrypt the new value with age --armor',
    text: /BEGIN AGE ENCRYPTED FILE-----(?:\s|\\[rn])*\u2028/,
  },
  // RFC 9580 §5.1 and §5.3: the first packet holds a session key. A message that is only signed starts otherwise.
  {
    how: 'with OpenPGP',
    remedy: 'encrypt the new value with gpg --armor',
    text: /BEGIN PGP MESSAGE-----(?:(?!-----)[^\u2028])*\u2028\s*(?:[hj][A-Za-f]|w[Q-Za-fw-z\d+/])/,
  },
  {
    how: 'with a passphrase',
    remedy: 'change the key with openssl pkey',
    text: /(?:BEGIN ENCRYPTED PRIVATE KEY-----|Proc-Type: ?4,ENCRYPTED)(?:(?!-----)[^\u2028])*\u2028/,
  },
  { ...SEALED, key: /(?:^|\/)spec\/encryptedData\// },
  { how: 'with XML Encryption', remedy: 'use xmlsec1 --encrypt', key: /(?:^|[/:])CipherValue$/ },
];

/** Signs that a value is meant to be ciphertext. They count only if it is binary and the new one is text. */
const HINTS: readonly Mark[] = [
  { how: 'with openssl enc', remedy: 'encrypt the new value with openssl enc', text: /\u2028\s*U2FsdGVkX1/ },
  { how: 'by Jenkins or Maven', remedy: WITH_ITS_TOOL, text: />\{\u2028/ },
  {
    how: 'for a build or deployment service',
    remedy: 'use travis encrypt, pulumi config set --secret, or their like',
    key: /(?:^|\/)secure$/,
  },
  { how: 'according to its name', remedy: WITH_ITS_TOOL, key: /(?<!un|not?_?)encrypted|cipher[_-]?text/i },
];

/** More than the longest mark, with a passphrase's salt or an armour's headers. */
const MARK_SIZE = 256;

function markOf(marks: readonly Mark[], { site, before, head }: OldValue, start = head): Mark | undefined {
  const around = `${before}\u2028${start.slice(0, MARK_SIZE)}`;
  const keys = [site.key ?? '', site.alias ?? ''];
  return marks.find(({ text, key }) => text?.test(around) || keys.some((name) => key?.test(name)));
}

/** A sealed value starts with the length of its RSA part, which is 512 or 256. */
const SEALED_START = /^\s*A[gQ][A-D]/;

/** Throws where clear text would take the place of ciphertext. Before the new value is known, only where any would. */
export function checkNotEncrypted({ head }: Host, old: OldValue, label: string, samples?: Samples): void {
  // A template is read as text, in which values have no path.
  const isSealed =
    old.site.standing === 'run' && SEALED_START.test(old.head) && /\bkind: +SealedSecret\b/.test(head.text);
  const marked = isSealed ? SEALED : markOf(MARKS, old);
  // A marked string may be replaced by one that bears the same mark.
  const mayKeepMark = (): boolean =>
    !!old.site.spelling.createDecoder &&
    (!samples || markOf(MARKS, old, byteString(samples.given.head)) === marked);
  if (marked && !mayKeepMark()) throw encryptedRefusal(label, marked);
  const isText = ({ head, isWhole }: Sample): boolean => isReadableText(head, isWhole);
  const becomesText = samples?.was?.head.length && !isText(samples.was) && isText(samples.given);
  const likely = becomesText && markOf(HINTS, old);
  if (likely) throw encryptedRefusal(label, likely);
}

/** sops writes its own section last, with a wrapped key for each recipient. */
const SOPS_SECTION_SIZE = 64 * KIB;

/** In YAML, INI and a file of variables. A sops file inside a string is indented or escaped, and does not count. */
const SOPS_MAC = /^(?:sops:(?:\r?\n(?: .*)?)*?\r?\n +mac: |(?:sops_)?mac *= *)"?ENC\[AES256_GCM,/m;
const SOPS_MAC_IN_JSON = /"mac": ?"ENC\[AES256_GCM,/;

export async function isSopsFile({ head, length, slice }: Host): Promise<boolean> {
  const mac = head.text[head.start] === '{' ? SOPS_MAC_IN_JSON : SOPS_MAC;
  return mac.test(await slice(length - SOPS_SECTION_SIZE, length));
}

/** Throws if the document says that all its values are encrypted, and so a new one would have to be. */
export async function checkFileNotEncrypted(host: Host): Promise<void> {
  if (await isSopsFile(host)) throw encryptedRefusal('this file', SOPS);
  if (/^DOTENV_PUBLIC_KEY\w*=/m.test(host.head.text)) throw encryptedRefusal('this file', DOTENVX);
  if (/\bkind"?: *"?SealedSecret\b/.test(host.head.text) && host.format !== 'k8s-secret')
    throw encryptedRefusal('this file', SEALED);
}

/** `subject` names the value or the document. */
function encryptedRefusal(subject: string, { how, remedy }: Encryption): SextetError {
  const message = `${subject} is encrypted ${how}, and Sextet would write clear text there`;
  return new SextetError('refused', message, {
    hint: `${remedy}; --force writes the value as it is`,
    choices: [{ label: 'Write it as it is', options: { force: true } }],
  });
}
