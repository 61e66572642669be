export const PAGE_FILE = 'sextet.html';

/** Browsers take a service worker only from a file of its own. */
export const SERVICE_WORKER_FILE = 'sextet-sw.js';
