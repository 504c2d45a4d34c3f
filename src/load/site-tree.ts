import { at, type Problems, SiteError } from '../base/problems.ts';
import type { Config } from '../source/config.ts';
import { buildTree } from '../tree/building/build-tree.ts';
import { runScripts } from '../tree/building/scripts.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Sources } from './sources.ts';

/** Runs the scripts and builds the tree. `problems` are those of reading the sources, and end up in the tree's. */
export async function treeOf(config: Config, sources: Sources, problems: Problems): Promise<Tree> {
  const records = await runScripts(config, sources.records, sources.scripts, problems);
  if (records.pages.length === 0 && !problems.has('error')) {
    const [ignored] = records.skipped.filter(({ reason }) => reason.includes('ignore'));
    const remedy = ignored
      ? `${ignored.path} is left out, as ${ignored.reason}. Add a Markdown file that is not.`
      : 'Add a Markdown file, start a sample with "gen init", or name another folder with --content.';
    problems.error(at(config.content.label), `the content folder holds no pages. ${remedy}`);
  }
  if (records.pages.length === 0) throw new SiteError(problems.list);
  const tree = buildTree(config, records);
  for (const problem of problems.list) tree.problems.add(problem);
  return tree;
}
