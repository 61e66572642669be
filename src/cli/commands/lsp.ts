import { createConnection } from 'vscode-languageserver/node';
import { serve } from '../../lsp/server.js';

/** Serves on standard input and output. The connection ends the process when the editor leaves. */
export function runLsp(): 0 {
  serve(createConnection(process.stdin, process.stdout));
  return 0;
}
