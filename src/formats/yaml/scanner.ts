import { SextetError } from '../../core/errors.js';
import { formatSize, HEAD_SIZE, KIB } from '../../core/limits.js';
import { fault } from '../../core/wording.js';
import type { Scanning } from '../../text/tape.js';
import type { Site } from '../../values/site.js';
import type { Scan } from '../scan.js';
import { orFault, reportWithSecrets, sitesOf, YAML_KIND } from '../secret/secret.js';
import { YamlManifest } from '../secret/yaml-manifest.js';
import { renderYaml } from '../secret/yaml-rendering.js';
import { scanText } from '../text/free-text.js';
import { MOST_BYTES, overLimit, withoutLoneCr, YamlSource } from './parsing.js';
import { Outline } from './tokens.js';
import { YamlWalk } from './walk.js';

// YAML is read from its tokens. The library builds a tree only for Secrets, and to settle a doubt about the syntax.

/**
 * Falls back to the text scanner. Much other text starts as YAML does, so a syntax error is reported only for a
 * Secret or under `--from`.
 */
function* searchAsText(scan: Scan, error: SextetError, hasSecret: boolean, from?: number): Scanning {
  if (hasSecret || scan.settings.isNamed) scan.fault(error, true);
  else if (error.code !== 'invalid-envelope') scan.fault(error);
  yield* scanText(scan, from);
}

/** A `kind` that is a Secret, a list of them or an alias, after any anchor or tag. */
const MENTIONS_SECRET = /kind["']?\s{0,80}:\s{0,200}(?:[&!|>]\S{0,80}\s{1,200}){0,3}(?:["']?Secret|\*)/;

/** The text with the documents that cannot be Secrets blanked out, which keeps all offsets. */
function onlySecretsOf(text: string): string {
  // A directive belongs to the document after it.
  if (/^%/m.test(text)) return text;
  const documents = text.split(/^(?=---\s)/m);
  return documents.map((part) => (MENTIONS_SECRET.test(part) ? part : '\n'.padStart(part.length))).join('');
}

/** Sites are held until the end shows that the text is YAML. With more than these, the library is asked. */
const MOST_HELD = 500_000;

/** Throws, with nothing reported, if the text is not YAML or is over a limit. */
function scanWholeYaml(scan: Scan): void {
  const { text, base } = scan.tape;
  let whole: YamlSource | undefined;
  const parseAll = (): YamlSource => (whole ??= new YamlSource(text, base));
  const part = MENTIONS_SECRET.test(text) ? onlySecretsOf(text) : undefined;
  const source = part === text ? parseAll() : part === undefined ? undefined : new YamlSource(part, base);
  const others: Site[] = [];
  const site = (found: Site): void => {
    if (others.push(found) === MOST_HELD) parseAll();
  };
  const walk = new YamlWalk({ ...scan, site, numbered: { count: 0 }, settle() {} }, false, parseAll);
  new Outline(base, walk).push(withoutLoneCr(text), true);
  walk.searchUpTo(Infinity);
  const secrets = (source && orFault(scan, () => new YamlManifest(source, scan.note).secrets)) || [];
  const sites = orFault(scan, () => sitesOf(secrets, scan));
  if (!source || !sites?.size) {
    for (const found of others) scan.site(found);
    return;
  }
  reportWithSecrets(scan, [...sites.values()], others);
  // The other documents are shown too. Showing changes the tree, so its Secrets are read from it only once.
  let all = source === whole ? secrets : undefined;
  scan.document({
    name: 'secret.yaml',
    isJson: false,
    render(decode) {
      all ??= new YamlManifest(parseAll()).secrets;
      return renderYaml(parseAll(), all, sitesOf(all, scan), decode);
    },
  });
}

/** The lexer is given at least this much at a time. */
const PIECE = 256 * KIB;

/** A block whose header gives its indentation, and which the end of the text may cut. */
const OPEN_BLOCK =
  /^(( *)(?! ).*[|>][-+]?[1-9][-+]?(?:[ \t].*)?)\r?\n(?:(?:\2 +[^ \r\n].*| *)\r?\n)*(?!.|\n)/m;

/**
 * How much of the text the lexer can take: whole lines. Given such a block in two parts it would add the indentation
 * twice, so it is stopped before the end of the header's line.
 */
function safeLengthOf(text: string): number {
  const lines = text.slice(0, text.lastIndexOf('\n', text.length - 2) + 1);
  const block = /[|>][-+]?[1-9]/.test(lines) && OPEN_BLOCK.exec(lines);
  return block ? block.index + block[1].length : lines.length;
}

/** Reads YAML of any length as it comes. From the first doubt on, it is searched as text. */
function* scanLongYaml(scan: Scan, startsWithSecret: boolean): Scanning {
  const { tape } = scan;
  const walk = new YamlWalk({ ...scan, settle() {} }, true, (offset) => {
    throw fault(
      offset,
      'the YAML is not valid here, or has a rare form',
      'check the indentation and the quotes',
    );
  });
  const outline = new Outline(tape.start, walk);
  let error: SextetError | undefined;
  let needed = tape.start;
  try {
    // `line` is where the line starts up to which the lexer has been `fed`.
    for (let line = tape.start, fed = line, wanted = PIECE; ; ) {
      while (!tape.isEnded && tape.end < line + wanted) yield* tape.more();
      const text = withoutLoneCr(tape.slice(line, line + wanted));
      const isLast = tape.isEnded && line + wanted >= tape.end;
      const length = isLast ? text.length : safeLengthOf(text);
      outline.push(text.slice(fed - line, length), isLast);
      if (isLast) break;
      const seen = line + text.length;
      fed = line + length;
      line += length && text.lastIndexOf('\n', length - 1) + 1;
      walk.searchUpTo(outline.settled);
      needed = Math.min(line, outline.settled, walk.firstWaiting);
      if (seen - needed > 2 * MOST_BYTES) throw overLimit(`${formatSize(MOST_BYTES)} for one scalar`);
      // The lexer reads an unfinished token again with each piece, so the pieces grow with it.
      wanted = Math.max(PIECE, 2 * (seen - Math.min(line, outline.offset)));
      scan.settle(needed);
      tape.release(needed);
    }
  } catch (thrown) {
    if (!(thrown instanceof SextetError)) throw thrown;
    error = thrown;
  }
  const hasSecret = startsWithSecret || walk.hasSecret;
  // Their values have been found, but it takes the tree to name them as kubectl does, and to show them.
  if (hasSecret) scan.fault(overLimit(`${formatSize(MOST_BYTES)} for Secrets`), true);
  if (error) yield* searchAsText(scan, error, hasSecret, Math.max(needed, walk.breakOff()));
  else walk.searchUpTo(Infinity);
}

export function* scanYaml(scan: Scan): Scanning {
  const { tape } = scan;
  const isHeld = yield* tape.hold(MOST_BYTES);
  const hasSecret = YAML_KIND.test(tape.text.slice(0, HEAD_SIZE));
  if (!isHeld) return yield* scanLongYaml(scan, hasSecret);
  try {
    scanWholeYaml(scan);
  } catch (error) {
    if (!(error instanceof SextetError)) throw error;
    yield* searchAsText(scan, error, hasSecret);
  }
}
