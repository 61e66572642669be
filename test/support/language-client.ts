import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BIN } from './command.js';

/** Starts the built server on a pipe. `heard` keeps all that it sends unasked, by method. */
export async function startServer(initialize = {}, args = [BIN, 'lsp'], options = {}) {
  const child = spawn(process.execPath, args, options);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const heard = { diagnostics: [], messages: [], logs: [], stderr: '' };
  child.stderr.on('data', (text) => {
    heard.stderr += text;
  });
  const waiting = new Set();
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    heard.diagnostics.push(params);
    for (const look of waiting) look();
  });
  connection.onNotification('window/showMessage', ({ message }) => heard.messages.push(message));
  connection.onNotification('window/logMessage', ({ message }) => heard.logs.push(message));
  connection.listen();
  const ended = new Promise((done) => child.on('close', done));
  const { capabilities } = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    ...initialize,
  });
  await connection.sendNotification('initialized', {});

  let count = 0;
  function open(name, text) {
    const uri = `file:///${++count}/${encodeURIComponent(name)}`;
    const document = TextDocument.create(uri, '', 1, text);
    const textDocument = { uri };
    void connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: '', version: 1, text },
    });
    const ask = (method, params, ...token) =>
      connection.sendRequest(method, { textDocument, uri, ...params }, ...token);
    /** The range of the first `part` in the text. */
    const rangeOf = (part) => {
      const at = document.getText().indexOf(part);
      if (at < 0) throw new Error(`the document has no ${part}`);
      return { start: document.positionAt(at), end: document.positionAt(at + part.length) };
    };
    const edit = (edits) => {
      const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText }));
      TextDocument.update(document, contentChanges, document.version + 1);
      void connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version: document.version },
        contentChanges,
      });
      return document.getText();
    };
    const at = (method, part, params = {}, ...token) =>
      ask(method, { position: rangeOf(part).start, ...params }, ...token);
    return {
      ...{ uri, ask, at, rangeOf, edit },
      text: (range) => document.getText(range),
      replace: (part, newText) => edit([{ range: rangeOf(part), newText }]),
      hover: async (part) => (await at('textDocument/hover', part))?.contents.value,
      rename: async (part, newName) =>
        edit((await at('textDocument/rename', part, { newName })).changes[uri]),
      actions: (range, context = {}) =>
        ask('textDocument/codeAction', { range, context: { diagnostics: [], ...context } }),
      /** Those of the present version. */
      diagnostics: () =>
        new Promise((done) => {
          const look = () => {
            const found = heard.diagnostics.findLast(
              (params) => params.uri === uri && params.version === document.version,
            );
            if (found) done(found.diagnostics);
          };
          waiting.add(look);
          look();
        }),
    };
  }
  /** Leaves as an editor does. A server that is killed records no coverage. */
  async function stop() {
    child.stdin.end();
    await ended;
  }
  return { child, connection, capabilities, heard, ended, open, stop };
}

/** A server of one test's own. */
export async function ownServer(...given) {
  const server = await startServer(...given);
  onTestFinished(server.stop);
  return server;
}
