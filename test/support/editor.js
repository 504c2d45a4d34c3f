import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { GEN, makeSite } from './sites.js';

/** Marks the cursor in a text. */
const CURSOR = '‸';

/** An editor that talks to `gen lsp`. A path is in `docs/` unless it starts with `/`. */
export async function startEditor(files, { args = [], capabilities = {} } = {}) {
  const site = typeof files === 'string' ? files : makeSite(files);
  const child = spawn(process.execPath, [GEN, 'lsp', ...args], { cwd: site });
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const [documents, diagnostics, messages] = [new Map(), new Map(), []];
  const uriOf = (path) => pathToFileURL(join(site, path.startsWith('/') ? '.' : 'docs', path)).href;
  const labelOf = (uri) => relative(site, fileURLToPath(uri)).replaceAll('\\', '/');
  const documentAt = (uri) =>
    documents.get(uri) ?? TextDocument.create(uri, '', 0, readFileSync(fileURLToPath(uri), 'utf8'));
  const waiting = new Map();
  connection.onNotification('textDocument/publishDiagnostics', (sent) => {
    diagnostics.set(sent.uri, sent.diagnostics);
    waiting.get(sent.uri)?.();
  });
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.listen();
  onTestFinished(async () => {
    connection.dispose();
    child.kill();
    await exited;
  });
  const rootUri = pathToFileURL(site).href;
  const initialized = await connection.sendRequest('initialize', { processId: null, rootUri, capabilities });
  await connection.sendNotification('initialized', {});

  /** Opens a document, or replaces its text. It returns the parameters for a request at the cursor. */
  async function type(path, marked) {
    const [uri, text] = [uriOf(path), marked.replace(CURSOR, '')];
    const version = (documents.get(uri)?.version ?? 0) + 1;
    documents.set(uri, TextDocument.create(uri, '', version, text));
    if (version === 1)
      await connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri, languageId: '', version, text },
      });
    else
      await connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return { textDocument: { uri }, position: documents.get(uri).positionAt(Math.max(0, marked.indexOf(CURSOR))) };
  }
  const ask = async (method, path, marked, more = () => ({})) => {
    const at = await type(path, marked);
    return connection.sendRequest(`textDocument/${method}`, { ...at, ...more(at) });
  };
  /** A hover is only answered once every change has been loaded, and its diagnostics have been sent. */
  const settle = (path) =>
    connection.sendRequest('textDocument/hover', {
      textDocument: { uri: uriOf(path) },
      position: { line: 0, character: 0 },
    });
  const edited = (uri, edits) => TextDocument.applyEdits(documentAt(uri), edits);
  const placeOf = ({ uri, range }) => `${labelOf(uri)}:${range.start.line + 1}:${range.start.character}`;
  const completions = async (path, marked) => (await ask('completion', path, marked))?.items ?? [];

  return {
    ...{ site, connection, initialized, messages, exited, uriOf, labelOf, type, settle, edited, completions },
    async close(path) {
      documents.delete(uriOf(path));
      await connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(path) } });
    },
    /** The diagnostics that a file has now, each with the text that it marks. */
    current: (path) =>
      (diagnostics.get(uriOf(path)) ?? []).map(({ range, code, severity, message }) => ({
        line: range.start.line + 1,
        marked: documentAt(uriOf(path)).getText(range),
        ...{ code, severity, message },
      })),
    nextDiagnostics(path) {
      return new Promise((resolve) => waiting.set(uriOf(path), () => resolve(this.current(path))));
    },
    async problems(path, text) {
      if (text !== undefined) await type(path, text);
      await settle(path);
      return this.current(path);
    },
    labels: async (path, marked) => (await completions(path, marked)).map(({ label }) => label),
    /** The text after accepting the completion with a label. */
    async accept(path, marked, label) {
      const item = (await completions(path, marked)).find((each) => each.label === label);
      return item && edited(uriOf(path), [item.textEdit]);
    },
    hover: async (path, marked) => (await ask('hover', path, marked))?.contents.value ?? null,
    definition: async (path, marked) => ask('definition', path, marked).then((found) => found && placeOf(found)),
    references: async (path, marked) =>
      (await ask('references', path, marked, () => ({ context: { includeDeclaration: false } }))).map((found) =>
        `${placeOf(found)} ${documentAt(found.uri).getText(found.range)}`.trim(),
      ),
    /** The text after each quick fix at the cursor. */
    async fixes(path, marked) {
      const more = ({ position }) => ({ range: { start: position, end: position }, context: { diagnostics: [] } });
      const actions = await ask('codeAction', path, marked, more);
      return actions.map(({ edit }) => edited(uriOf(path), edit.changes[uriOf(path)]));
    },
    rename: (from, to) =>
      connection.sendRequest('workspace/willRenameFiles', { files: [{ oldUri: uriOf(from), newUri: uriOf(to) }] }),
  };
}
