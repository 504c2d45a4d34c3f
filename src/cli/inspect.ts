import { loadTree } from '../publish/site.ts';
import type { Tree } from '../tree/core/tree.ts';
import { type Flags, loadOptionsOf } from './flags.ts';
import { printProblems } from './report.ts';

/** Loads a site for a command that only prints it, and so writes no cache. */
export async function loadForPrinting(site: string, flags: Flags): Promise<Tree> {
  const tree = await loadTree(site, { ...loadOptionsOf(site, flags), cache: false });
  printProblems(tree.problems.list, { ...flags, quiet: true });
  return tree;
}
