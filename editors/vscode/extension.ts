import {
  commands,
  EventEmitter,
  type ExtensionContext,
  LogLevel,
  type LogOutputChannel,
  window,
  workspace,
} from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { sharedRenaming } from './renaming.js';
import { SCHEME, ValueTabs } from './value-tabs.js';

/** Where people's own text is. Output panes and the like are left out. A decoded tab may hold values too. */
const SCHEMES = ['file', 'untitled', 'vscode-notebook-cell', 'vscode-vfs', 'vscode-userdata', SCHEME];

/** VS Code keeps every output channel in a file, and a trace of the protocol would put decoded text there. */
const NO_TRACE = {
  logLevel: LogLevel.Off,
  onDidChangeLogLevel: new EventEmitter<LogLevel>().event,
} as LogOutputChannel;

export async function activate(context: ExtensionContext): Promise<void> {
  const client: LanguageClient = new LanguageClient(
    'sextet',
    'Sextet',
    { module: context.asAbsolutePath('server.cjs'), transport: TransportKind.stdio },
    {
      documentSelector: SCHEMES.map((scheme) => ({ scheme })),
      synchronize: { configurationSection: 'sextet' },
      traceOutputChannel: NO_TRACE,
      middleware: sharedRenaming(() => client),
    },
  );
  const tabs = new ValueTabs(client);
  context.subscriptions.push(
    client,
    workspace.registerFileSystemProvider(SCHEME, tabs, { isCaseSensitive: true }),
    workspace.onDidChangeTextDocument((event) => tabs.follow(event)),
    window.tabGroups.onDidChangeTabs(({ closed }) => tabs.forget(closed)),
    commands.registerCommand('sextet.editValue', () =>
      tabs
        .open(window.activeTextEditor)
        .catch(({ message }) => void window.showErrorMessage(`Sextet: ${message}`)),
    ),
  );
  await client.start();
}
