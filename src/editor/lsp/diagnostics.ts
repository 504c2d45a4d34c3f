import { resolve } from 'node:path';
import type { Connection, Diagnostic } from 'vscode-languageserver';
import { addTo, getOrInsert } from '../../base/collections.ts';
import type { Problem } from '../../base/problems.ts';
import { statsOf } from '../../source/files/read.ts';
import { occurrencesOf } from '../references/locate.ts';
import type { EditedSite, SiteListener } from './edited-site.ts';
import { checkFile, renderOpenPages } from './file-check.ts';
import { lsp } from './library.ts';
import { isTemplate } from './request.ts';
import type { SiteFile } from './site-file.ts';
import { tagAround } from './templates/tags.ts';

/** The problems of a site, by the label of the file that shows them. */
function problemsByFile(site: EditedSite): Map<string, Problem[]> {
  const { snapshot, failure } = site;
  if (snapshot && !failure) renderOpenPages(site, snapshot, snapshot.routes.renderer, snapshot.problems);
  const byFile = new Map<string, Problem[]>();
  const isFile = (label: string): boolean =>
    byFile.has(label) || site.open.has(label) || statsOf(resolve(site.folder, label))?.isFile() === true;
  const meta = snapshot?.tree.config.metaLabel ?? 'meta.yaml';
  for (const problem of failure ?? snapshot?.problems.list ?? []) {
    const { path, message } = problem;
    if (path !== null && isFile(path)) addTo(byFile, path, problem);
    // A folder cannot be opened, so its problems show at the top of the site's settings.
    else if (isFile(meta))
      addTo(byFile, meta, { ...problem, line: null, message: path === null ? message : `${path}: ${message}` });
  }
  return byFile;
}

/** Where the word that a problem is about is written. On its line, one in a tag, a link or quotes is preferred. */
export function rangeOfWord(
  file: SiteFile,
  line: number | null,
  word: string,
): [start: number, end: number] | undefined {
  const [start, end] = file.line(line ?? 1);
  const all = occurrencesOf(file.text, word);
  const onLine = all.filter(([offset]) => offset >= start && offset < end);
  const isMarked = ([offset]: [number, number]): boolean =>
    isTemplate(file.label)
      ? tagAround(file.text, offset) !== null
      : /(?:[("']|\[\[|[<%] |: )$/.test(file.text.slice(Math.max(start, offset - 2), offset));
  return onLine.find(isMarked) ?? onLine[0] ?? all.find(([offset]) => offset >= start);
}

function rangeOfProblem({ line, corrections }: Problem, file: SiteFile | undefined): Diagnostic['range'] {
  if (!file) return { start: { line: (line ?? 1) - 1, character: 0 }, end: { line: line ?? 1, character: 0 } };
  const [start, end] = file.line(line ?? 1);
  const word = corrections?.[0] && rangeOfWord(file, line, corrections[0].typed);
  if (word && word[1] <= end) return file.rangeOf(...word);
  return file.rangeOf(start + Math.max(0, file.text.slice(start, end).search(/\S/)), end);
}

/** A problem for the editor. In a file that is not open, it covers its whole line. */
export function diagnosticOf(problem: Problem, file: SiteFile | undefined): Diagnostic {
  const { Error: error, Warning: warning, Information: hint } = lsp().DiagnosticSeverity;
  const { code, severity, message } = problem;
  // Editors hardly show the protocol's own "hint".
  return {
    range: rangeOfProblem(problem, file),
    severity: { error, warning, hint }[severity],
    code,
    source: 'gen',
    message,
  };
}

/** Sends the problems of each file whose problems have changed, and keeps them for quick fixes. */
export class DiagnosticsSender implements SiteListener {
  readonly #connection: Connection;
  readonly #problems = new Map<EditedSite, Map<string, Problem[]>>();
  /** What the editor has, as JSON by URI. */
  readonly #sent = new Map<EditedSite, Map<string, string>>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  problemsOf(site: EditedSite, label: string): readonly Problem[] {
    return this.#problems.get(site)?.get(label) ?? [];
  }

  /** Checks one edited file against the last snapshot. */
  onEdit(site: EditedSite, file: SiteFile): void {
    const problems = site.snapshot && checkFile(site, site.snapshot, file, this.problemsOf(site, file.label));
    if (!problems) return;
    this.#problems.get(site)?.set(file.label, problems);
    const diagnostics = problems.map((problem) => diagnosticOf(problem, file));
    this.#sent.get(site)?.set(file.uri, JSON.stringify(diagnostics));
    void this.#connection.sendDiagnostics({ uri: file.uri, diagnostics });
  }

  onLoad(site: EditedSite): void {
    const byFile = problemsByFile(site);
    this.#problems.set(site, byFile);
    const sent = getOrInsert(this.#sent, site, () => new Map());
    const stale = new Set(sent.keys());
    for (const label of new Set([...site.open.keys(), ...byFile.keys()])) {
      const [uri, file] = [site.uriOf(label), site.open.get(label)];
      const diagnostics = this.problemsOf(site, label).map((problem) => diagnosticOf(problem, file));
      const json = JSON.stringify(diagnostics);
      // An editor moves the diagnostics of an open file as its text changes, so they are always sent again.
      if (file || sent.get(uri) !== json) void this.#connection.sendDiagnostics({ uri, diagnostics });
      sent.set(uri, json);
      stale.delete(uri);
    }
    for (const uri of stale) {
      void this.#connection.sendDiagnostics({ uri, diagnostics: [] });
      sent.delete(uri);
    }
  }
}
