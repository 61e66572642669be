import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import {
  commands,
  Disposable,
  EventEmitter,
  type FileChangeEvent,
  FilePermission,
  type FileStat,
  FileSystemError,
  type FileSystemProvider,
  FileType,
  type Tab,
  type TextDocumentChangeEvent,
  type TextEditor,
  Uri,
  ViewColumn,
  WorkspaceEdit,
  window,
  workspace,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Bookmark } from '../../src/jobs/browse/bookmark.js';
import { OPEN_VALUE, type OpenedValue, SAVE_VALUE, type SavedValue } from '../../src/lsp/protocol.js';

export const SCHEME = 'sextet';

interface ValueFile {
  /** The document that the value is in. */
  readonly source: Uri;
  bytes: Buffer;
  mtime: number;
  /** Absent if the value can only be read. */
  bookmark?: Bookmark;
}

/** The image viewer adds a query to the address of its file. */
function idOf(uri: Uri | undefined): string {
  return String(uri?.with({ query: '' }));
}

function idOfTab({ input }: Tab): string {
  return idOf((input as { uri?: Uri } | undefined)?.uri);
}

function refuse(): never {
  throw FileSystemError.NoPermissions('a decoded value can only be read and saved');
}

function hasMixedLineEndings(bytes: Buffer): boolean {
  const endings = new Set(isUtf8(bytes) ? String(bytes).match(/\r\n?|\n/g) : []);
  return endings.size > 1 || endings.has('\r');
}

/** A file system in memory, whose files are decoded values. Writing one edits the document that it came from. */
export class ValueTabs implements FileSystemProvider {
  readonly #files = new Map<string, ValueFile>();
  readonly onDidChangeFile = new EventEmitter<FileChangeEvent[]>().event;

  constructor(private readonly client: LanguageClient) {}

  /** Opens the value at the cursor beside its document. */
  async open(editor: TextEditor | undefined): Promise<void> {
    const source = editor?.document.uri;
    const opened =
      editor &&
      (await this.client.sendRequest<OpenedValue | null>(OPEN_VALUE, {
        uri: String(source),
        position: this.client.code2ProtocolConverter.asPosition(editor.selection.start),
      }));
    if (!source || !opened)
      return void window.showInformationMessage('Sextet: there is no Base64 value at the cursor');
    const { content, fileName, bookmark, refusal } = opened;
    const bytes = Buffer.from(content, 'base64');
    // The name's extension chooses the language. A tab that VS Code restores must never meet another's value.
    const uri = Uri.from({ scheme: SCHEME, authority: randomUUID().slice(0, 8), path: `/${fileName}` });
    this.#files.set(idOf(uri), { source, bytes, bookmark, mtime: Date.now() });
    await commands.executeCommand('vscode.open', uri, { viewColumn: ViewColumn.Beside, preview: false });
    if (refusal) void window.showInformationMessage(`Sextet: ${refusal}`);
    else if (hasMixedLineEndings(bytes))
      void window.showWarningMessage("Sextet: saving makes all of this value's line endings LF, or all CRLF");
  }

  /** Moves the bookmarks with the text. The changes of one event run from the document's end to its start. */
  follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    for (const file of this.#files.values()) {
      if (!file.bookmark || String(file.source) !== String(document.uri)) continue;
      let { offset } = file.bookmark;
      for (const { rangeOffset, rangeLength, text } of contentChanges) {
        if (rangeOffset + rangeLength <= offset) offset += text.length - rangeLength;
        else if (rangeOffset <= offset) offset = -1;
      }
      file.bookmark = { ...file.bookmark, offset };
    }
  }

  /** A value is kept only as long as a tab shows it. */
  forget(closed: readonly Tab[]): void {
    const shown = new Set(window.tabGroups.all.flatMap(({ tabs }) => tabs.map(idOfTab)));
    for (const id of closed.map(idOfTab)) if (!shown.has(id)) this.#files.delete(id);
  }

  stat(uri: Uri): FileStat {
    if (uri.path === '/') return { type: FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const { bytes, mtime, bookmark } = this.#fileAt(uri);
    const permissions = bookmark ? undefined : FilePermission.Readonly;
    return { type: FileType.File, ctime: 0, mtime, size: bytes.length, permissions };
  }

  readFile(uri: Uri): Uint8Array {
    return this.#fileAt(uri).bytes;
  }

  async writeFile(uri: Uri, content: Uint8Array): Promise<void> {
    const file = this.#fileAt(uri);
    const bytes = Buffer.from(content);
    if (!isUtf8(file.bytes) && bytes.includes('\ufffd') && isUtf8(bytes))
      throw new Error(
        'the value is not UTF-8, and saving it so would lose bytes; reopen it with another encoding',
      );
    const document = await workspace.openTextDocument(file.source);
    const { version } = document;
    const saved = await this.client.sendRequest<SavedValue | null>(SAVE_VALUE, {
      uri: String(file.source),
      bookmark: file.bookmark ?? refuse(),
      content: bytes.toString('base64'),
    });
    if (!saved) throw new Error('its document has grown too long for Sextet');
    const edit = new WorkspaceEdit();
    for (const { range, newText } of saved.edits)
      edit.replace(file.source, this.client.protocol2CodeConverter.asRange(range), newText);
    if (document.version !== version || !(await workspace.applyEdit(edit)))
      throw new Error('its document has just changed, or cannot be edited');
    Object.assign(file, { bytes, bookmark: saved.bookmark, mtime: Math.max(Date.now(), file.mtime + 1) });
  }

  readonly watch = (): Disposable => new Disposable(() => {});
  readonly readDirectory = (): [] => [];
  readonly createDirectory = refuse;
  readonly delete = refuse;
  readonly rename = refuse;

  #fileAt(uri: Uri): ValueFile {
    const file = this.#files.get(idOf(uri));
    if (!file) throw FileSystemError.FileNotFound(uri);
    return file;
  }
}
