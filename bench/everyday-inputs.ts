import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MB, pick, type Random, writeRandomFile } from './data.js';
import { seededRandom } from './measure.js';
import { bash, quote } from './shell.js';

const NAMES = ['Ada Okafor', 'Jun Tanaka', 'Maria Silva', 'Noor Haddad', 'Søren Holm', 'Tom Baker'];
const CITIES = ['Lagos', 'Osaka', 'São Paulo', 'Amman', 'Aarhus', 'Leeds'];
const LEVELS = ['INFO', 'INFO', 'INFO', 'INFO', 'DEBUG', 'WARN', 'ERROR'];
const RESOURCES = ['orders', 'users', 'invoices', 'products', 'sessions'];
const EVENTS = ['cache miss', 'connection returned to the pool', 'retrying after a timeout', 'job finished'];
const SOURCES = ['billing/InvoiceService.java', 'http/RequestHandler.java', 'storage/ConnectionPool.java'];
const START = Date.UTC(2025, 0, 1);

const below = (random: Random, limit: number): number => Math.floor(random() * limit);
const bytes = (random: Random, length: number): Buffer =>
  Buffer.from(Array.from({ length }, () => below(random, 256)));
const base64 = (data: string | Buffer): string => Buffer.from(data).toString('base64');
const hex8 = (random: Random): string => (below(random, 2 ** 32) + 2 ** 32).toString(16).slice(1);
const timestamp = (index: number): string => new Date(START + index * 37).toISOString();

function uuid(random: Random): string {
  const [a, b, c, d] = [hex8(random), hex8(random), hex8(random), hex8(random)];
  return `${a}-${b.slice(0, 4)}-4${b.slice(5)}-a${c.slice(1, 4)}-${c.slice(4)}${d}`;
}

/** Matches the Base64 values in the log, and nothing else there. */
export const PLANTED = /(?<= (?:body|note|signature)=)\S+/g;

function plantedValue(random: Random): string {
  const kind = below(random, 3);
  if (kind === 0) return `signature=${base64(bytes(random, 32))}`;
  if (kind === 1) return `note=${base64(`Deliver to ${pick(random, NAMES)} in ${pick(random, CITIES)}`)}`;
  return `body=${base64(JSON.stringify({ order: below(random, 1e6), user: uuid(random), paid: true }))}`;
}

function logLine(random: Random, index: number): string {
  const head = `${timestamp(index)} ${pick(random, LEVELS)} request_id=${hex8(random)}${hex8(random)}`;
  const event =
    random() < 0.7
      ? `GET /api/v1/${pick(random, RESOURCES)}/${uuid(random)} status=200 duration=${below(random, 900)}ms`
      : `${pick(random, EVENTS)} at /srv/app/src/${pick(random, SOURCES)}:${below(random, 400)} user=${uuid(random)}`;
  return `${head} ${event}${index % 100 === 50 ? ` ${plantedValue(random)}` : ''}`;
}

function record(random: Random, index: number): string {
  const fields = {
    id: index,
    uuid: uuid(random),
    name: pick(random, NAMES),
    active: random() < 0.8,
    balance: below(random, 1e6) / 100,
    address: { city: pick(random, CITIES), street: `${below(random, 200)} Station Road` },
    tags: [pick(random, RESOURCES), pick(random, RESOURCES)],
    createdAt: timestamp(index),
  };
  return JSON.stringify(fields, null, 2);
}

function event(random: Random, index: number): string {
  const order = { order: below(random, 1e6), user: uuid(random), city: pick(random, CITIES) };
  const fields = { time: timestamp(index), level: pick(random, LEVELS), id: uuid(random) };
  return JSON.stringify({ ...fields, body: base64(JSON.stringify(order)) });
}

/** One of a list of Deployments. Every `spacing`th holds a value. */
function deployment(random: Random, index: number, spacing: number): string {
  const name = `${pick(random, RESOURCES)}-${index}`;
  const settings = base64(`owner=${pick(random, NAMES)} site=${pick(random, CITIES)}`);
  return `- apiVersion: apps/v1
  kind: Deployment
  metadata:
    name: ${name}
    uid: ${uuid(random)}
    creationTimestamp: "${timestamp(index)}"
    labels: { app: ${name}, tier: backend }
  spec:
    replicas: ${below(random, 9)} # changed by the autoscaler
    template:
      spec:
        containers:
          - name: ${name}
            image: registry.test/shop/${name}:1.${below(random, 40)}
            args: ["--port", "8080"]
            env:
              - name: LOG_LEVEL
                value: ${pick(random, LEVELS)}
              - name: SETTINGS
                value: ${index % spacing === 0 ? settings : 'none'}`;
}

function element(random: Random, index: number): string {
  const note = base64(`Deliver to ${pick(random, NAMES)} in ${pick(random, CITIES)}`);
  return `<order id="${index}"><time>${timestamp(index)}</time><user>${uuid(random)}</user><note>${note}</note></order>`;
}

function linesOf(count: number, seed: number, next: (random: Random, index: number) => string): string {
  const random = seededRandom(seed);
  return Array.from({ length: Math.ceil(count) }, (_, index) => `${next(random, index)}\n`).join('');
}

function piecesUpTo(size: number, seed: number, next: (random: Random, index: number) => string): string[] {
  const random = seededRandom(seed);
  const pieces: string[] = [];
  for (let length = 0; length < size; length += Buffer.byteLength(pieces[pieces.length - 1]) + 1)
    pieces.push(next(random, pieces.length));
  return pieces;
}

export type InputName =
  | 'random'
  | 'wrapped'
  | 'hex'
  | 'base32'
  | 'payload'
  | 'log'
  | 'gzipped'
  | 'lines'
  | 'records'
  | 'obfuscated'
  | 'events'
  | 'fewer-events'
  | 'orders'
  | 'deployments'
  | 'modules';

/** Gives the path of an input. Each is made from a seed when first asked for, unless the folder has it already. */
export function inputsIn(folder: string, scale: number): (name: InputName) => string {
  const large = Math.ceil(1000 * MB * scale);
  const medium = Math.ceil(100 * MB * scale);
  const shell = (command: string, path: string): unknown => bash(`{ ${command}; } > ${quote(path)}`);
  const from = (name: InputName): string => quote(pathOf(name));
  const writers: Record<Exclude<InputName, 'modules'>, (path: string) => unknown> = {
    random: (path) => writeRandomFile(path, large),
    wrapped: (path) => shell(`base64 ${from('random')}`, path),
    hex: (path) => shell(`basenc --base16 -w0 ${from('random')}`, path),
    base32: (path) => shell(`basenc --base32 -w0 ${from('random')}`, path),
    payload: (path) =>
      shell(
        `printf '{"name":"backup.bin","content":"'; head -c ${medium} ${from('random')} | base64 -w0; echo '"}'`,
        path,
      ),
    log: (path) => writeFileSync(path, `${piecesUpTo(medium, 5424, logLine).join('\n')}\n`),
    gzipped: (path) => shell(`gzip -n < ${from('log')} | base64`, path),
    lines(path) {
      const random = seededRandom(4648);
      const line = (): string => `${base64(`${pick(random, NAMES)}, order ${below(random, 1e6)}`)}\n`;
      writeFileSync(path, Array.from({ length: Math.ceil(1e6 * scale) }, line).join(''));
    },
    records: (path) => writeFileSync(path, `[${piecesUpTo(medium, 8259, record).join(',\n')}]\n`),
    obfuscated: (path) => shell(`jq -cj . ${from('records')} | base64 -w0`, path),
    events: (path) => writeFileSync(path, linesOf(200_000 * scale, 7464, event)),
    'fewer-events': (path) => writeFileSync(path, `${piecesUpTo(medium / 10, 7464, event).join('\n')}\n`),
    orders: (path) =>
      writeFileSync(path, `<orders>\n${piecesUpTo(medium / 10, 3076, element).join('\n')}\n</orders>\n`),
    deployments(path) {
      const items = linesOf(7200 * scale, 9512, (random, index) => deployment(random, index, 24));
      writeFileSync(path, `apiVersion: v1\nkind: List\nitems:\n${items}`);
    },
  };
  function pathOf(name: InputName): string {
    // Real files that this project did not write, at their full size.
    if (name === 'modules') return 'node_modules';
    const path = join(folder, `${name}-${scale}`);
    if (!existsSync(path)) {
      // An interrupted run must not leave half an input for the next. Syncing keeps its write-back out of a timing.
      writers[name](`${path}.part`);
      bash(`sync ${quote(`${path}.part`)}`);
      renameSync(`${path}.part`, path);
    }
    return path;
  }
  mkdirSync(folder, { recursive: true });
  return pathOf;
}
