import {
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  type Hover,
  type InitializeParams,
  type InitializeResult,
  type InlayHint,
  LSPErrorCodes,
  MarkupKind,
  MessageType,
  type Position,
  type Range,
  ResponseError,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { decode } from '../codecs/base64/decode.js';
import { encode } from '../codecs/base64/encode.js';
import { visible } from '../contents/wording.js';
import { SextetError } from '../core/errors.js';
import { formatCount } from '../core/limits.js';
import type { NoteSink } from '../core/notes.js';
import { bookmarkOf, saveAt } from '../jobs/browse/bookmark.js';
import { type Change, openCopy, openLine, readCopy } from '../jobs/browse/changing.js';
import { type Flaw, flawsOf } from '../jobs/browse/flaws.js';
import { lookAt, prepareLooks, shortTextsIn, unlessBadData, valueAt } from '../jobs/browse/look.js';
import type { IndexedValue, Pause, ValueIndex } from '../jobs/browse/value-index.js';
import { type Offer, offersFor } from './actions.js';
import { hoverOf } from './hover.js';
import { inert, MARKDOWN, PLAIN_TEXT } from './markup.js';
import { LONGEST_DOCUMENT, OpenDocument } from './open-document.js';
import {
  OPEN_VALUE,
  type OpenedValue,
  type OpenValueParams,
  SAVE_VALUE,
  type SavedValue,
  type SaveValueParams,
  type Settings,
} from './protocol.js';

/** More than these say nothing new, and slow the editor down. */
const MOST_DIAGNOSTICS = 100;

/** In bytes. A longer hint would push the rest of its line out of sight. */
const LONGEST_HINT = 60;

/** They would show a picture as its Base64. */
const TERMINAL_EDITORS = /vim|helix|kakoune/i;

/** What a request is about. */
interface Subject {
  readonly document: OpenDocument;
  readonly index: ValueIndex;
  readonly pause: Pause;
}

function messageOf({ message, hint }: SextetError): string {
  return inert(hint ? `${message}; ${hint}` : message);
}

function diagnosticOf(document: OpenDocument, flaw: Flaw): Diagnostic {
  const severity = flaw.code === 'undecodable' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return {
    range: document.rangeOf(flaw),
    severity,
    source: 'sextet',
    code: flaw.code,
    message: inert(flaw.message),
  };
}

/** Maps the protocol's messages to the jobs in jobs/browse. */
class Server {
  readonly #documents = new Map<string, OpenDocument>();
  #client: ClientCapabilities = {};
  #defaults: Settings = {};
  #settings: Settings = {};

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection } = this;
    connection.onInitialize((params) => this.#initialize(params));
    connection.onInitialized(prepareLooks);
    connection.onDidChangeConfiguration(({ settings }) => this.#configure(settings));
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
      this.#documents.get(uri)?.current.end();
      const document = new OpenDocument(TextDocument.create(uri, languageId, version, text));
      this.#documents.set(uri, document);
      void this.#diagnose(document);
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      const document = this.#documents.get(uri);
      document?.update(contentChanges, version);
      if (document) void this.#diagnose(document);
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      this.#documents.get(uri)?.current.end();
      this.#documents.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    connection.onHover(({ textDocument, position }, token) =>
      this.#answerAt(textDocument, position, token, (subject, value) => this.#hover(subject, value)),
    );
    connection.onPrepareRename(({ textDocument, position }, token) =>
      this.#answerAt(textDocument, position, token, async ({ document, index }, value) => ({
        range: document.rangeOf(value),
        placeholder: (await openLine(index, value)).text,
      })),
    );
    connection.onRenameRequest(({ textDocument, position, newName }, token) =>
      this.#answerAt(textDocument, position, token, async ({ document, index }, value) =>
        this.#editOf(document, await (await openLine(index, value)).change(newName, this.#note)),
      ),
    );
    connection.onCodeAction((params, token) => this.#actions(params, token));
    connection.onCodeActionResolve((action, token) => this.#resolve(action, token));
    connection.languages.inlayHint.on(({ textDocument, range }, token) =>
      this.#hints(textDocument, range, token),
    );
    connection.onRequest(OPEN_VALUE, (params: OpenValueParams, token: CancellationToken) =>
      this.#answerAt(params, params.position, token, ({ index }, value) => this.#open(index, value)),
    );
    connection.onRequest(SAVE_VALUE, (params: SaveValueParams, token: CancellationToken) =>
      this.#answer(params, token, async ({ document, index }): Promise<SavedValue> => {
        const { change, bookmark } = await saveAt(index, params.bookmark, decode(params.content), this.#note);
        return { edits: document.editsOf(change), bookmark };
      }),
    );
    connection.listen();
  }

  #initialize({ capabilities, clientInfo, initializationOptions }: InitializeParams): InitializeResult {
    this.#client = capabilities;
    this.#defaults = { images: !TERMINAL_EDITORS.test(clientInfo?.name ?? ''), ...initializationOptions };
    this.#settings = this.#defaults;
    return {
      serverInfo: { name: 'sextet' },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        hoverProvider: true,
        renameProvider: { prepareProvider: true },
        codeActionProvider: {
          codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite],
          resolveProvider: true,
        },
        inlayHintProvider: true,
      },
    };
  }

  /** Some editors send the settings under the server's name, and some send them bare. */
  #configure(given: (Settings & { sextet?: Settings }) | null): void {
    this.#settings = { ...this.#defaults, ...(given?.sextet ?? given) };
    if (this.#client.workspace?.inlayHint?.refreshSupport)
      this.connection.languages.inlayHint.refresh().catch(() => {});
  }

  #show(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type,
      message: `Sextet: ${inert(message)}`,
    });
  }

  /** The hover has shown the layers already. */
  readonly #note: NoteSink = ({ code, message }) => {
    if (code !== 'layers') this.#show(MessageType.Warning, message);
  };

  /** `null` for a document that is not open, or is left alone. What the user did not ask for waits for quiet. */
  async #answer<Result>(
    { uri }: TextDocumentIdentifier,
    token: CancellationToken | undefined,
    work: (subject: Subject) => Promise<Result>,
    waitsForQuiet = false,
  ): Promise<Result | null> {
    const document = this.#documents.get(uri);
    if (!document || document.isTooLong) return null;
    const version = document.current;
    try {
      return await version.answer(async (pause) => {
        if (waitsForQuiet) await version.quiet;
        await pause();
        return work({ document, index: await version.index(), pause });
      }, token);
    } catch (error) {
      throw error instanceof SextetError
        ? new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error))
        : error;
    }
  }

  #answerAt<Result>(
    identifier: TextDocumentIdentifier,
    position: Position,
    token: CancellationToken,
    work: (subject: Subject, value: IndexedValue) => Promise<Result>,
  ): Promise<Result | null> {
    return this.#answer(identifier, token, async (subject) => {
      const value = await valueAt(subject.index, subject.document.text.offsetAt(position));
      return value ? work(subject, value) : null;
    });
  }

  async #diagnose(document: OpenDocument): Promise<void> {
    const { uri, version } = document.text;
    if (document.isTooLong && !document.isTold) {
      document.isTold = true;
      this.#show(
        MessageType.Info,
        `${document.name} has over ${formatCount(LONGEST_DOCUMENT)} characters, so it is left alone; sextet find reads any size`,
      );
    }
    const find = async ({ index, pause }: Subject): Promise<Diagnostic[]> =>
      (await flawsOf(index, index.values, MOST_DIAGNOSTICS, pause)).map((flaw) =>
        diagnosticOf(document, flaw),
      );
    try {
      const diagnostics = await this.#answer({ uri }, undefined, find, true);
      await this.connection.sendDiagnostics({ uri, version, diagnostics: diagnostics ?? [] });
    } catch (error) {
      if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) return;
      // An error's message could quote the document, so only its name is logged.
      this.connection.console.error(`${document.name} could not be checked: ${(error as Error).name}`);
      await this.connection.sendDiagnostics({ uri, version, diagnostics: [] });
    }
  }

  async #hover({ document, index }: Subject, value: IndexedValue): Promise<Hover | null> {
    // A value that does not decode has a diagnostic, or is a stand-in.
    const look = await lookAt(index, value).catch(unlessBadData);
    if (!look) return null;
    const isMarkdown = this.#client.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? true;
    const contents = isMarkdown
      ? { kind: MarkupKind.Markdown, value: hoverOf(look, MARKDOWN, !!this.#settings.images) }
      : { kind: MarkupKind.PlainText, value: hoverOf(look, PLAIN_TEXT, false) };
    return { contents, range: document.rangeOf(value) };
  }

  /** With the version, an editor refuses an edit that comes too late. */
  #editOf(document: OpenDocument, change: Change | undefined): WorkspaceEdit {
    const { uri, version } = document.text;
    const edits = document.editsOf(change);
    return this.#client.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } };
  }

  #actions(
    { textDocument, range, context }: CodeActionParams,
    token: CancellationToken,
  ): Promise<CodeAction[] | null> {
    const canResolve = this.#client.textDocument?.codeAction?.resolveSupport?.properties.includes('edit');
    const isWanted = ({ kind }: Offer): boolean =>
      context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
    const list = async ({ document, index, pause }: Subject): Promise<CodeAction[]> => {
      const actions: CodeAction[] = [];
      for (const { title, kind, span, flaw, change } of (
        await offersFor(index, document.spanOf(range), pause)
      ).filter(isWanted)) {
        const action = {
          title,
          kind,
          ...(flaw && { diagnostics: [diagnosticOf(document, flaw)], isPreferred: true }),
        };
        const { uri, version } = document.text;
        if (canResolve) actions.push({ ...action, data: { uri, version, start: span.start, end: span.end } });
        else {
          const made = await change(() => {}).catch(unlessBadData);
          if (made) actions.push({ ...action, edit: this.#editOf(document, made) });
        }
      }
      return actions;
    };
    return this.#answer(textDocument, token, list, context.triggerKind === CodeActionTriggerKind.Automatic);
  }

  async #resolve(action: CodeAction, token: CancellationToken): Promise<CodeAction> {
    if (!action.data) return action;
    const { uri, version, start, end } = action.data;
    const edit = await this.#answer({ uri }, token, async ({ document, index, pause }) => {
      const offers = version === document.text.version ? await offersFor(index, { start, end }, pause) : [];
      const offer = offers.find(({ title }) => title === action.title);
      return offer && this.#editOf(document, await offer.change(this.#note));
    });
    if (!edit) throw new ResponseError(LSPErrorCodes.ContentModified, 'the document has changed');
    return { ...action, edit };
  }

  async #hints(
    identifier: TextDocumentIdentifier,
    range: Range,
    token: CancellationToken,
  ): Promise<InlayHint[] | null> {
    if (this.#settings.inlayHints !== true) return [];
    const list = async ({ document, index, pause }: Subject): Promise<InlayHint[]> =>
      (await shortTextsIn(index, document.spanOf(range), LONGEST_HINT, pause)).map(({ value, text }) => ({
        position: document.text.positionAt(value.end),
        label: visible(text.replace(/\r?\n/g, '↵')),
        paddingLeft: true,
      }));
    return this.#answer(identifier, token, list, true);
  }

  async #open(index: ValueIndex, value: IndexedValue): Promise<OpenedValue> {
    try {
      const { bytes, fileName } = await openCopy(index, value);
      return { content: encode(bytes), fileName, bookmark: bookmarkOf(index, value) };
    } catch (error) {
      if (!(error instanceof SextetError) || error.code !== 'refused') throw error;
      const { bytes, fileName } = await readCopy(index, value);
      return { content: encode(bytes), fileName, refusal: messageOf(error) };
    }
  }
}

/** Answers on `connection` until the editor ends it. */
export function serve(connection: Connection): void {
  new Server(connection).listen();
}
