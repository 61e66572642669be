/** Filled in by the build. */
declare const SERVICE_WORKER_FILE: string;

/** Has a served copy of the page kept for use offline. */
export function keepForOffline(): void {
  if (!location.protocol.startsWith('http')) return;
  try {
    // Scoped to this page alone, so that the rest of a shared host is left as it is.
    navigator.serviceWorker?.register(SERVICE_WORKER_FILE, { scope: location.pathname }).catch(() => {
      // The page was put there without that file, and works as long as the host does.
    });
  } catch {
    // Where storage is blocked, so is this.
  }
}
