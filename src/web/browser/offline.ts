/** Filled in by the build. */
declare const SERVICE_WORKER_FILE: string;

/** Registers the service worker, which keeps a served page working offline. */
export function keepForOffline(): void {
  if (!location.protocol.startsWith('http')) return;
  try {
    // Scoped to this page alone, so that the rest of a shared host is left as it is.
    navigator.serviceWorker?.register(SERVICE_WORKER_FILE, { scope: location.pathname }).catch(() => {
      // The page was put there without that file, and works as long as the host does.
    });
  } catch {
    // A browser that blocks storage also blocks service workers.
  }
}
