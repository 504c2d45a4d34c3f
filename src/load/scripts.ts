import { addTo } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import { at, failure, messageOf, type Problems, SiteError } from '../base/problems.ts';
import { outputFileOf } from '../base/url-paths.ts';
import type { SourceFile } from '../source/files/read.ts';
import { splitLanguage } from '../source/languages.ts';
import { type Exports, placeInModule } from '../source/modules/modules.ts';
import type { LanguageSources } from '../tree/building/build-tree.ts';
import { isScriptHidden } from '../tree/building/publication.ts';
import { fileInMemory, type Records } from '../tree/core/records.ts';
import type { Tree } from '../tree/core/tree.ts';
import { indexOf } from '../tree/links/lookups.ts';
import type { Nodes } from '../tree/nodes.ts';
import { createScriptSite, type Script, type ScriptChanges } from './script-site.ts';

/** A `*.gen.js` file, and a function that imports it. */
export interface ScriptRecord {
  file: SourceFile;
  load(): Promise<Exports>;
}

/** The site as the scripts of one depth see it. */
export interface ScriptView {
  tree: Tree;
  nodes: Nodes;
}

async function runScript({ file, load }: ScriptRecord, view: ScriptView, changes: ScriptChanges): Promise<void> {
  const { tree, nodes } = view;
  const dir = indexOf(tree).atStem(folderOf(tree.plainPathOf(file.path)));
  if (!dir || isScriptHidden(tree, tree.plainPathOf(file.path))) return;
  const script = (await load()).default;
  if (typeof script !== 'function') {
    const message = 'a script must export a function: export default function (dir, site) { … }';
    throw failure('script-error', at(file.label, 1), message);
  }
  try {
    await (script as Script)(nodes.of(dir), createScriptSite(nodes.of(tree.root), file, changes));
  } catch (thrown) {
    if (thrown instanceof SiteError) throw thrown;
    throw failure('script-error', placeInModule(file, thrown), `script failed: ${messageOf(thrown)}`);
  }
}

/**
 * Runs the scripts, parents before children, and returns the changed records. Nodes are immutable, so the scripts of
 * each depth get a new snapshot with the changes of those above them.
 */
export async function runScripts(
  { config, records }: LanguageSources,
  scripts: readonly ScriptRecord[],
  viewOf: (language: LanguageSources) => ScriptView,
  problems: Problems,
): Promise<Records> {
  if (scripts.length === 0) return records;
  const pathOf = ({ file }: ScriptRecord): string => splitLanguage(config.languages, file.path).plain;
  const byDepth = new Map<number, ScriptRecord[]>();
  for (const script of scripts) addTo(byDepth, pathOf(script).split('/').length, script);
  const changes: ScriptChanges = {
    pages: [...records.pages],
    files: [],
    positions: new Map(records.pages.map((page, index) => [page, index])),
  };
  const changed = (): Records => {
    const added = changes.files.map(({ path, content }) => fileInMemory(outputFileOf(path), Buffer.from(content)));
    const publicFiles = new Map([...added.map((file) => [`/${file.path}`, file] as const), ...records.publicFiles]);
    return { ...records, pages: [...changes.pages], addedFiles: [...changes.files], publicFiles };
  };
  for (const [, level] of [...byDepth].sort(([left], [right]) => left - right)) {
    const scriptFolders = level.map((script) => folderOf(pathOf(script)));
    const view = viewOf({ config, records: { ...changed(), scriptFolders } });
    for (const script of level) {
      try {
        await runScript(script, view, changes);
      } catch (thrown) {
        problems.absorb(thrown);
      }
    }
  }
  return changed();
}
