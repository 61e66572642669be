import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProtocolConnection, type Hover, type Position } from 'vscode-languageserver/node';
import { MB } from './data.js';
import { median, seededBytes } from './measure.js';
import { formatTime, printHeading, printRow, verdict } from './report.js';
import { BIN } from './shell.js';

const TARGET_MS = 50;
const HOVERS = 21;
const CHANGES = 5;

const base64 = (data: string | Uint8Array): string => Buffer.from(data).toString('base64');
const orderOf = (number: number): string => base64(`{"order":${number},"state":"paid"}`);

function linesOf(size: number, lineOf: (number: number) => string): string {
  let text = '';
  for (let number = 0; text.length < size; number++) text += lineOf(number);
  return text;
}

/** By file name. Each has a value near the end of its last line, and a first line that can take a space at its end. */
const SHAPES: Record<string, (size: number) => string> = {
  'app.log': (size) =>
    linesOf(size, (number) => `12:00:00 é POST /orders/${number} 200 body=${orderOf(number)}\n`),
  'orders.json': (size) =>
    `[\n${linesOf(size, (number) => `{"id":${number},"body":"${orderOf(number)}"},\n`).slice(0, -2)}]\n`,
  'secrets.yaml': (size) =>
    linesOf(
      size,
      (number) =>
        `---\napiVersion: v1\nkind: Secret\nmetadata:\n  name: s${number}\ndata:\n  order: ${orderOf(number)}\n`,
    ),
  'one-value.html': (size) =>
    `<p>\n<a href="data:application/octet-stream;base64,${base64(seededBytes(0.75 * size, 1))}">\n`,
};

/** Hovers through the built server, over a pipe, as an editor does. */
export async function benchEditor(scale: number): Promise<void> {
  const server = spawn(process.execPath, [BIN, 'lsp', '--stdio']);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  await connection.sendNotification('initialized', {});
  printHeading('Language server, a hover in 1 MB', [
    'File',
    'Hover',
    'Slowest',
    'At once after a keystroke',
    'Target',
  ]);
  for (const [name, create] of Object.entries(SHAPES)) {
    const [uri, text] = [`file:///${name}`, create(scale * MB)];
    const lines = text.trimEnd().split('\n');
    const position: Position = { line: lines.length - 1, character: lines[lines.length - 1].length - 8 };
    const hover = async (): Promise<number> => {
      const started = performance.now();
      const answer = await connection.sendRequest<Hover | null>('textDocument/hover', {
        textDocument: { uri },
        position,
      });
      const time = performance.now() - started;
      if (!/"state": "paid"|00000030 /.test(JSON.stringify(answer).replaceAll('\\', '')))
        throw new Error(`the hover in ${name} is wrong`);
      return time;
    };
    const checked = new Promise((done) => connection.onNotification('textDocument/publishDiagnostics', done));
    await connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: '', version: 0, text },
    });
    await checked;
    const [times, afterChange]: number[][] = [[], []];
    while (times.length < HOVERS) times.push(await hover());
    for (let version = 1; version <= CHANGES; version++) {
      const start = { line: 0, character: lines[0].length };
      const contentChanges = [{ range: { start, end: start }, text: ' ' }];
      await connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges,
      });
      afterChange.push(await hover());
    }
    await connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
    // Closing clears the diagnostics, which must not pass for those of the next file.
    await sleep(100);
    const figures = [median(times), Math.max(...times), median(afterChange)].map(formatTime);
    printRow([`\`${name}\``, ...figures, verdict(`${TARGET_MS} ms`, median(times) <= TARGET_MS)]);
  }
  server.kill();
}
