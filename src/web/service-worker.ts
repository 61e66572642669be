// Keeps one copy of the page, and gives it when the host cannot. It never sees any input.

interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** TypeScript cannot load the types of a service worker beside those of the DOM. */
declare const self: {
  readonly registration: ServiceWorkerRegistration;
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'fetch', listener: (event: WorkerEvent) => void): void;
};

const CACHE = 'sextet';
const PAGE = self.registration.scope;

/** How long the host has to answer. After that the copy is shown, and renewed when the answer comes. */
const HOST_TIMEOUT_MS = 1500;

/** Another program may take the address later, above all a port on localhost. */
const OWN_TITLE = '<title>Sextet: private Base64</title>';

/** Fetches the page to its end, and keeps it if it is this one. */
async function renew(request: RequestInfo): Promise<Response> {
  const response = await fetch(request);
  const isPage = response.ok && !!response.headers.get('Content-Type')?.includes('html');
  if (isPage && (await response.clone().text()).includes(OWN_TITLE))
    await caches
      .open(CACHE)
      .then((cache) => cache.put(PAGE, response.clone()))
      // Storage is full. The page that was fetched is still good.
      .catch(() => {});
  return response;
}

/** The host comes first, so that a new release shows at once. */
async function load(event: WorkerEvent): Promise<Response> {
  const fresh = renew(event.request).catch(() => Response.error());
  event.waitUntil(fresh);
  const copy = await caches.match(PAGE, { cacheName: CACHE });
  if (!copy) return fresh;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, HOST_TIMEOUT_MS, copy));
  const response = await Promise.race([fresh, late]);
  return response.type === 'error' || response.status >= 500 ? copy : response;
}

self.addEventListener('install', (event) => event.waitUntil(renew(PAGE).then(() => self.skipWaiting())));

self.addEventListener('fetch', (event) => {
  const { mode, url, method } = event.request;
  if (mode === 'navigate' && method === 'GET' && url.replace(/[?#].*/, '') === PAGE)
    event.respondWith(load(event));
});

export {};
