import { spawn } from 'node:child_process';
import { addressOf, startPageServer } from './ui-server.js';

export interface UiOptions {
  /** 0 takes any free port. */
  readonly port?: number;
  readonly open: boolean;
  readonly pageDirectory: string;
  announce(message: string): void;
}

const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openBrowser(address: string, onFailure: () => void): void {
  const [command, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  // Detached, so that Ctrl-C here does not close the browser that it started.
  spawn(command, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', (status) => status && onFailure())
    .unref();
}

/**
 * Serves the page on 127.0.0.1 until the process ends, and resolves as soon as it can be visited.
 *
 * @throws {Error} with a message for the user, if the page is missing or the port cannot be had.
 */
export async function serveUi({ port, open, pageDirectory, announce }: UiOptions): Promise<void> {
  const address = addressOf(await startPageServer(pageDirectory, port));
  announce(`the page is at ${address} (Ctrl-C stops it)`);
  if (open) openBrowser(address, () => announce('no browser could be opened; visit that address yourself'));
}
