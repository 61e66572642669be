import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';

export const PAGE_FILE = 'sextet.html';

/** Browsers take a service worker only from a file of its own. */
export const SERVICE_WORKER_FILE = 'sextet-sw.js';

const HOST = '127.0.0.1';

/** A browser keeps settings by port, so the same one is tried each time. */
const USUAL_PORT = 8064;

/** Any other name means that a website has pointed its own at this machine. A tunnel may change the port. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

/** The page carries the rest of its policy itself; this part works only as a header. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: Buffer;
}

function refusal(status: number, reason: string): Reply {
  return { status, type: 'text/plain', body: Buffer.from(`${reason}\n`) };
}

/** All is read before the server starts, so that no request ever names a path on disk. */
function readPage(directory: string): Map<string, Reply> {
  const read = (name: string, type: string): Reply => {
    const path = join(directory, name);
    try {
      return { status: 200, type, body: readFileSync(path) };
    } catch (cause) {
      throw new Error(`cannot read the page at ${path}; in a checkout, "npm run build" makes it`, { cause });
    }
  };
  const page = read(PAGE_FILE, 'text/html');
  return new Map([
    ['/', page],
    [`/${PAGE_FILE}`, page],
    [`/${SERVICE_WORKER_FILE}`, read(SERVICE_WORKER_FILE, 'text/javascript')],
  ]);
}

function replyTo({ headers, method, url = '' }: IncomingMessage, files: Map<string, Reply>): Reply {
  if (!OWN_HOST.test(headers.host ?? ''))
    return refusal(403, `This page is served only as ${HOST} or localhost.`);
  if (method !== 'GET' && method !== 'HEAD') return refusal(405, 'This server takes no data.');
  return files.get(url.split('?')[0]) ?? refusal(404, 'Not found.');
}

function send(response: ServerResponse, { status, type, body }: Reply): void {
  const about = {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Length': body.length,
    Allow: 'GET, HEAD',
  };
  response.writeHead(status, { ...HEADERS, ...about }).end(body);
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason =
      code === 'EADDRINUSE'
        ? 'is already in use'
        : code === 'EACCES'
          ? 'is not allowed'
          : `failed (${message})`;
    throw new Error(`port ${port} ${reason}; choose another with --port`, { cause });
  }
}

/** With no `port`, takes the usual one, or else any that is free. */
export async function startPageServer(directory: string, port?: number): Promise<Server> {
  const files = readPage(directory);
  const server = createServer((request, response) => send(response, replyTo(request, files)));
  if (port === undefined) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
  else await listen(server, port);
  return server;
}

export function addressOf(server: Server): string {
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
