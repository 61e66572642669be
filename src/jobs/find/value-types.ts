import { holdsKind } from '../../contents/contents.js';
import { VIEW_NAMES } from '../../contents/types.js';
import { OptionError } from '../../core/options.js';
import { quoted } from '../../core/wording.js';
import { jwt } from '../../formats/jwt/jwt.js';
import { NO } from '../../formats/types.js';
import { isTextType } from '../../identify/known-types.js';
import { formatOf } from '../../identify/type-aliases.js';
import { byteString } from '../../text/byte-string.js';
import type { TypeTest } from './types.js';

const isText: TypeTest = ({ identity }) => !!identity.charset || isTextType(identity.mediaType);

/** A token is listed as its segments, unless it has been encoded once more. */
const isToken: TypeTest = ({ site, content: { head, outputBytes }, identity }) =>
  !!site.keySuffix ||
  (!!identity.charset &&
    jwt.reader.detect({
      text: byteString(head),
      start: 0,
      contentStart: 0,
      isWhole: outputBytes === head.length,
    }) !== NO);

function ofKind(kind: string): TypeTest {
  return ({ details }) => !!details && holdsKind(details, kind);
}

function ofFamily(family: string): TypeTest {
  return ({ identity }) => identity.mediaType.startsWith(`${family}/`);
}

/** RFC 6839: `image/svg+xml` is XML too. */
function ofSyntax(syntax: string): TypeTest {
  return ({ identity, details }) =>
    details?.kind === syntax || identity.mediaType.split(/[/+]/).at(-1) === syntax;
}

const FAMILIES = ['image', 'audio', 'video', 'font', 'model', 'message', 'application'];

const TESTS: ReadonlyMap<string, TypeTest> = new Map([
  ['text', isText],
  ['binary', (nature) => !isText(nature)],
  ['token', isToken],
  ...['certificate', 'key'].map((kind) => [kind, ofKind(kind)] as const),
  ...['json', ...VIEW_NAMES].map((syntax) => [syntax, ofSyntax(syntax)] as const),
  ...FAMILIES.map((family) => [family, ofFamily(family)] as const),
]);

function testOf(type: string): TypeTest {
  const name = type.toLowerCase().replace(/\/\*$/, '');
  const known = TESTS.get(name);
  if (known) return known;
  if (/^[a-z]+\/[\w.+-]+$/.test(name))
    return ({ identity }) => formatOf(identity.mediaType) === formatOf(name);
  throw new OptionError(
    'type',
    `there is no type ${quoted(type)}`,
    `give a media type, such as image/png, or one of ${[...TESTS.keys()].join(', ')}`,
  );
}

/** Whether a value is of any of these types: a media type, its first half, or a kind of content. */
export function typeTestOf(types: readonly string[]): TypeTest {
  const tests = types.map(testOf);
  return (nature) => tests.some((test) => test(nature));
}
