import type { Readable, Writable } from 'node:stream';
import type { CodeAction, InitializeResult, TextDocumentPositionParams } from 'vscode-languageserver';
import { version } from '../../base/package.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import type { LoadOptions } from '../../source/options/config.ts';
import { DiagnosticsSender } from './diagnostics.ts';
import type { EditedSite } from './edited-site.ts';
import { lsp, textDocuments } from './library.ts';
import { completePage } from './pages/page-completions.ts';
import { definitionInPage, referencesToPage } from './pages/page-navigation.ts';
import { quickFixes } from './quick-fixes.ts';
import { editsForRenames } from './renames.ts';
import { type EditorRequest, isTemplate } from './request.ts';
import { hoverInTemplate } from './templates/hover.ts';
import { completeTemplate } from './templates/template-completions.ts';
import { definitionInTemplate, referencesToTemplate } from './templates/template-navigation.ts';
import { locationOfUri, Workspace } from './workspace.ts';

type RequestHandler<Result> = (request: EditorRequest) => Result | null;

const MAX_WARNINGS = 3;

function capabilities(): InitializeResult['capabilities'] {
  return {
    textDocumentSync: lsp().TextDocumentSyncKind.Incremental,
    completionProvider: { triggerCharacters: [...'{[(<>#@./"\'%'] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    codeActionProvider: { codeActionKinds: [lsp().CodeActionKind.QuickFix] },
    workspace: { fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] } } },
  };
}

/** Speaks the Language Server Protocol. The library ends the process when the editor says so, or goes away. */
export function startLanguageServer(input: Readable, output: Writable, optionsOf: (site: string) => LoadOptions): void {
  const connection = lsp().createConnection(input, output);
  const sender = new DiagnosticsSender(connection);
  const workspace = new Workspace(optionsOf, sender);
  let canCreateFiles = false;

  const answer =
    <Result>(
      inTemplate: RequestHandler<Result>,
      inPage: RequestHandler<Result>,
      snapshotOf = (site: EditedSite): Promise<Snapshot | null> => site.current(),
    ) =>
    async ({ textDocument, position }: TextDocumentPositionParams): Promise<Result | null> => {
      const found = workspace.fileAt(textDocument.uri);
      if (!found) return null;
      const { site, label } = found;
      const [file, snapshot] = [site.file(label), await snapshotOf(site)];
      return (
        snapshot && (isTemplate(label) ? inTemplate : inPage)({ site, snapshot, file, offset: file.offsetAt(position) })
      );
    };

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities: client }): InitializeResult => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.flatMap((uri) => locationOfUri(uri.replace(/(?<=[^/])\/$/, '')) ?? []);
    canCreateFiles = client.workspace?.workspaceEdit?.resourceOperations?.includes('create') ?? false;
    return { capabilities: capabilities(), serverInfo: { name: 'gen', version: version() } };
  });
  connection.onInitialized(() => workspace.loadSites());
  connection.onShutdown(() => workspace.stop());
  connection.onCompletion(answer(completeTemplate, completePage, (site) => site.forCompletion()));
  connection.onHover(answer(hoverInTemplate, () => null));
  connection.onDefinition(answer(definitionInTemplate, definitionInPage));
  connection.onReferences(answer(referencesToTemplate, referencesToPage));
  connection.onCodeAction(({ textDocument, range }) => {
    const fix: RequestHandler<CodeAction[]> = (request) =>
      quickFixes(request, sender.problemsOf(request.site, request.file.label), range);
    return answer(fix, fix, (site) => site.afterReload())({ textDocument, position: range.start });
  });
  connection.workspace.onWillRenameFiles(async ({ files }) => {
    const { edit, warnings } = await editsForRenames(workspace, files, canCreateFiles);
    const more = warnings.length > MAX_WARNINGS ? [`And ${warnings.length - MAX_WARNINGS} more.`] : [];
    const message = [...warnings.slice(0, MAX_WARNINGS), ...more].join('\n');
    if (message !== '')
      void connection.sendNotification(lsp().ShowMessageNotification.type, {
        type: lsp().MessageType.Warning,
        message,
      });
    return edit;
  });

  const documents = new (lsp().TextDocuments)(textDocuments().TextDocument);
  const change = (uri: string, text: string | null): void => {
    const found = workspace.fileAt(uri);
    found?.site.change(found.label, uri, text);
  };
  documents.onDidChangeContent(({ document }) => change(document.uri, document.getText()));
  documents.onDidClose(({ document }) => {
    change(document.uri, null);
    workspace.forget(document.uri);
  });
  documents.listen(connection);
  connection.listen();
}
