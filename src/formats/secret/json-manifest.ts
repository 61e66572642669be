import { checkItemCount } from '../../core/item-count.js';
import { MIB, overMaxSize } from '../../core/limits.js';
import { fault, quoted } from '../../core/wording.js';
import { prettify } from '../../json/format.js';
import { OPEN_ARRAY, OPEN_OBJECT, QUOTE } from '../../json/grammar.js';
import { eachMember, skipWhitespace, stringAt, valueEnd } from '../../json/members.js';
import { bytesOf, nameOf, withoutBadUtf8 } from '../../text/byte-string.js';
import { type Scanning, scanWhole } from '../../text/tape.js';
import { utf8 } from '../../text/utf8.js';
import { DECLARED } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import { scanJson } from '../json/scanner.js';
import { pointerTo } from '../json/siblings.js';
import { validateJson } from '../json/validation.js';
import type { Scan } from '../scan.js';
import {
  type Decode,
  deeper,
  legacyTextFault,
  noteRepeatedSection,
  orFault,
  placeOfText,
  reportWithSecrets,
  SECTIONS,
  type Secret,
  type SecretValue,
  shownSections,
  sitesOf,
  type ValueSite,
} from './secret.js';

interface MemberRange {
  readonly key: string;
  /** Where its key is; for an element, the same as `start`. */
  readonly memberStart: number;
  readonly start: number;
  readonly end: number;
}

interface JsonSecret extends Secret {
  readonly start: number;
  readonly end: number;
  readonly members: readonly MemberRange[];
}

class JsonManifest {
  readonly secrets: JsonSecret[] = [];
  /** The bounds of each document. */
  readonly documents: [number, number][] = [];
  readonly bytes: Uint8Array;
  readonly firstBad: number;
  #itemCount = 0;

  constructor(private readonly scan: Scan) {
    const { tape, settings } = scan;
    // Spaces stand in for an opening fence, so that indices are offsets.
    ({ mended: this.bytes, firstBad: this.firstBad } = withoutBadUtf8(
      bytesOf(' '.repeat(tape.base) + tape.text),
    ));
    for (let start = skipWhitespace(this.bytes, 0); start < this.bytes.length; ) {
      const end = valueEnd(this.bytes, start);
      validateJson(this.bytes.subarray(start, end), start, settings.kernel);
      checkItemCount(this.documents.push([start, end]));
      this.#search(start, end, false, 0, '');
      start = skipWhitespace(this.bytes, end);
    }
  }

  #membersAt(containerStart: number | undefined): MemberRange[] {
    const { bytes } = this;
    const members: MemberRange[] = [];
    if (
      containerStart === undefined ||
      (bytes[containerStart] !== OPEN_OBJECT && bytes[containerStart] !== OPEN_ARRAY)
    )
      return members;
    eachMember(bytes, containerStart, (key, start, memberStart) => {
      const end = valueEnd(bytes, start);
      checkItemCount(members.push({ key, memberStart, start, end }));
      return end;
    });
    return members;
  }

  /** The items of a SecretList have no `kind` of their own. */
  #search(start: number, end: number, isInSecretList: boolean, level: number, pointer: string): void {
    const { bytes } = this;
    const members = this.#membersAt(start);
    const startOf = (key: string, among = members): number | undefined =>
      among.findLast((member) => member.key === key)?.start;
    const kind = stringAt(bytes, startOf('kind') ?? start);
    if (bytes[start] === OPEN_OBJECT && (kind === 'Secret' || isInSecretList)) {
      const name =
        stringAt(bytes, startOf('name', this.#membersAt(startOf('metadata'))) ?? start) ?? 'unnamed';
      const [data, stringData] = SECTIONS.map((section) =>
        this.#membersAt(startOf(section)).map((member) => ({
          key: member.key,
          offset: member.memberStart,
          pointer: pointerTo(`${pointer}/${section}`, member.key),
          place: this.#placeOf(member, section === 'data'),
        })),
      );
      const keys = members.map(({ key }) => key);
      noteRepeatedSection(keys, this.scan.note);
      this.#itemCount += Math.max(1, data.length + stringData.length);
      checkItemCount(this.#itemCount);
      this.secrets.push({ name, data, stringData, start, end, members });
    } else {
      const items = bytes[start] === OPEN_ARRAY ? members : this.#membersAt(startOf('items'));
      const list = items === members ? pointer : `${pointer}/items`;
      for (const item of items)
        this.#search(item.start, item.end, kind === 'SecretList', deeper(level), `${list}/${item.key}`);
    }
  }

  #placeOf({ key, start, end }: MemberRange, isData: boolean): ValueSite {
    const { bytes } = this;
    const range = { start: start + 1, end: end - 1 };
    if (nameOf(bytes.subarray(start, start + 4)) === 'null')
      return placeOfText('', { start, end }, start, -1);
    if (bytes[start] !== QUOTE)
      throw fault(start, `the value of the key ${quoted(key)} is not a string`, 'put it in double quotes');
    if (!isData) return placeOfText(stringAt(bytes, start) ?? '', range, start, this.firstBad);
    return { ...range, spelling: { settledBy: 'k8s-secret', escapes: 'json' }, evidence: DECLARED };
  }
}

function isSection({ key }: MemberRange): boolean {
  return SECTIONS.includes(key);
}

/** The Secret's other members as they were written, then its binary values and its text. */
async function renderSecret(
  json: Uint8Array,
  secret: JsonSecret,
  sites: Map<SecretValue, Site>,
  decode: Decode,
): Promise<string> {
  const sections = (await shownSections(secret, sites, decode)).map(([name, values]) => {
    const written = values.map(([{ key }, shown]) => `${JSON.stringify(key)}:${JSON.stringify(shown)}`);
    return `"${name}":{${written}}`;
  });
  const members = secret.members
    .filter((member) => !isSection(member))
    .map(({ memberStart, end }) => nameOf(json.subarray(memberStart, end)));
  members.splice(Math.max(0, secret.members.findIndex(isSection)), 0, ...sections);
  return `{${members}}`;
}

async function render(
  { secrets, documents, bytes, firstBad }: JsonManifest,
  sites: Map<SecretValue, Site>,
  decode: Decode,
): Promise<Uint8Array> {
  const flaw = legacyTextFault(firstBad);
  if (flaw) throw flaw;
  let output = '';
  let next = 0;
  for (const [start, end] of documents) {
    let json = '';
    let at = start;
    for (; secrets[next]?.start < end; at = secrets[next++].end)
      json +=
        nameOf(bytes.subarray(at, secrets[next].start)) +
        (await renderSecret(bytes, secrets[next], sites, decode));
    output += `${prettify(json + nameOf(bytes.subarray(at, end)))}\n`;
  }
  return utf8(output);
}

/** How far into the input a Secret's `kind` is looked for. */
const LATEST_KIND = 16 * MIB;

/** A Secret is shown whole, so its manifest is held whole. */
export function* scanJsonSecrets(scan: Scan): Scanning {
  const { tape, settings } = scan;
  // kubectl sorts its keys, so `kind` may come after a large `data`; but a Secret's data is never this large.
  if (!(yield* tape.hold(LATEST_KIND)) && !/"Secret(?:List)?"/.test(tape.text.slice(0, LATEST_KIND)))
    return yield* scanJson(scan);
  if (!(yield* tape.hold(settings.maxSize))) {
    scan.fault(overMaxSize('this k8s-secret input, which must be read whole,', settings.maxSize), true);
    return yield* scanJson(scan);
  }
  const manifest = orFault(scan, () => new JsonManifest(scan));
  const sites = manifest && orFault(scan, () => sitesOf(manifest.secrets, scan));
  if (!manifest || !sites?.size) return yield* scanJson(scan);
  const others: Site[] = [];
  const quiet = { ...settings, reportsAllFields: false };
  scanWhole(scanJson({ ...scan, settings: quiet, site: (site) => others.push(site), settle() {} }));
  reportWithSecrets(scan, [...sites.values()], others);
  scan.document({ name: 'secret.json', isJson: false, render: (decode) => render(manifest, sites, decode) });
}
