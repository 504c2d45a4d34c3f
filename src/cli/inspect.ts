import { failure, NOWHERE } from '../base/problems.ts';
import { loadValidSnapshot } from '../publish/site.ts';
import type { Snapshot } from '../publish/snapshot.ts';
import type { Tree } from '../tree/core/tree.ts';
import { type Flags, languageFrom, loadOptionsOf } from './flags.ts';
import { printProblems } from './report.ts';

/** Loads a site for a command that only prints it, and so writes no cache. */
export async function loadForPrinting(site: string, flags: Flags): Promise<Snapshot> {
  const snapshot = await loadValidSnapshot(site, { ...loadOptionsOf(site, flags), cache: false });
  printProblems(snapshot.problems.list, { ...flags, quiet: true });
  return { ...snapshot, tree: treeFrom(flags, snapshot.tree) };
}

/** The tree of the language that `--language` selects. */
export function treeFrom(flags: Flags, site: Tree): Tree {
  const code = languageFrom(flags, site.config);
  const tree = site.inLanguage(code);
  if (!tree)
    throw failure(
      'invalid-argument',
      NOWHERE,
      `the language "${code}" has no published page. Add a page, or pass --drafts.`,
    );
  return tree;
}
