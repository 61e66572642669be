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

/** The host comes first, so that a new release shows at once. */
async function load(event: WorkerEvent): Promise<Response> {
  const cache = await caches.open(CACHE);
  const response = await fetch(event.request).catch(() => Response.error());
  if (response.ok) event.waitUntil(cache.put(PAGE, response.clone()));
  const isHostDown = response.type === 'error' || response.status >= 500;
  return (isHostDown && (await cache.match(PAGE))) || response;
}

self.addEventListener('install', (event) => {
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => cache.add(PAGE))
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener('fetch', (event) => {
  const { mode, url } = event.request;
  if (mode === 'navigate' && url.replace(/[?#].*/, '') === PAGE) event.respondWith(load(event));
});

export {};
