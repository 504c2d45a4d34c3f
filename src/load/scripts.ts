import { addTo } from '../base/collections.ts';
import { folderOf } from '../base/locations.ts';
import { at, failure, messageOf, type Problems, SiteError } from '../base/problems.ts';
import type { SourceFile } from '../source/files/read.ts';
import { splitLanguage } from '../source/languages.ts';
import { type Exports, placeInModule } from '../source/modules/modules.ts';
import type { Config } from '../source/options/config.ts';
import { buildTree } from '../tree/building/build-tree.ts';
import { isScriptHidden } from '../tree/building/publication.ts';
import type { Records } from '../tree/core/records.ts';
import type { Tree } from '../tree/core/tree.ts';
import { referencesOf } from '../tree/links/entry-index.ts';
import { nodeOf } from '../tree/node.ts';
import { type Changes, createScriptSite, type Script } from './script-site.ts';

/** A script of the content, and the way to its exports. */
export interface ScriptRecord {
  file: SourceFile;
  load(): Promise<Exports>;
}

async function runScript({ file, load }: ScriptRecord, tree: Tree, changes: Changes): Promise<void> {
  const dir = referencesOf(tree).atStem(folderOf(tree.plainPathOf(file.path)));
  if (!dir || isScriptHidden(tree, tree.plainPathOf(file.path))) return;
  const script = (await load()).default;
  if (typeof script !== 'function') {
    throw failure(
      'script-error',
      at(file.label, 1),
      'a script must export a function: export default function (dir, site) { … }',
    );
  }
  try {
    await (script as Script)(nodeOf(dir), createScriptSite(tree, file, changes));
  } catch (thrown) {
    throw thrown instanceof SiteError
      ? thrown
      : failure('script-error', placeInModule(file, thrown), `script failed: ${messageOf(thrown)}`);
  }
}

/**
 * Runs the scripts, parents before children, and gives the records with their changes.
 * Nodes never change, so the scripts of each depth get a snapshot with what those above them did.
 */
export async function runScripts(
  config: Config,
  records: Records,
  scripts: readonly ScriptRecord[],
  problems: Problems,
): Promise<Records> {
  if (scripts.length === 0) return records;
  const pathOf = ({ file }: ScriptRecord): string => splitLanguage(config.languages, file.path).plain;
  const byDepth = new Map<number, ScriptRecord[]>();
  for (const script of scripts) addTo(byDepth, pathOf(script).split('/').length, script);
  const changes: Changes = {
    pages: [...records.pages],
    files: [],
    positions: new Map(records.pages.map((page, index) => [page, index])),
  };
  const changed = (): Records => ({ ...records, pages: [...changes.pages], addedFiles: [...changes.files] });
  for (const [, level] of [...byDepth].sort(([left], [right]) => left - right)) {
    const tree = buildTree(config, { ...changed(), scriptFolders: level.map((script) => folderOf(pathOf(script))) });
    for (const script of level) {
      try {
        await runScript(script, tree, changes);
      } catch (thrown) {
        problems.absorb(thrown);
      }
    }
  }
  return changed();
}
