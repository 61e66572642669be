import { type Position, type TextDocument, WorkspaceEdit, workspace } from 'vscode';
import { type LanguageClient, type Middleware, PrepareRenameRequest } from 'vscode-languageclient/node';

/** VS Code tries each extension's rename in turn. This keeps Sextet's from getting in the way of a language's own. */
export function sharedRenaming(clientOf: () => LanguageClient): Middleware {
  const placeOf = ({ uri, version }: TextDocument, { line, character }: Position): string =>
    [uri, version, line, character].join();
  let opened: string | undefined;
  return {
    // The client turns "no value here" into a refusal, which would stop the renaming of an HTML tag.
    async prepareRename(document, position, token) {
      const client = clientOf();
      const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
      const found = await client.sendRequest(PrepareRenameRequest.type, params, token);
      if (!found || !('placeholder' in found)) return undefined;
      opened = placeOf(document, position);
      return { ...found, range: client.protocol2CodeConverter.asRange(found.range) };
    },
    async provideRenameEdits(document, position, newName, token, next) {
      const isOurs = (): boolean => opened === placeOf(document, position) && !token.isCancellationRequested;
      // A box that another extension opened holds the Base64, and not the decoded text.
      const edit = isOurs() && (await next(document, position, newName, token));
      if (!edit || !isOurs()) return undefined;
      // VS Code would label the edit with the old and the new text, and keep that label on disk in its local history.
      if (!(await workspace.applyEdit(edit))) throw new Error('the document cannot be edited');
      return new WorkspaceEdit();
    },
  };
}
