import type { Progress } from '../markdown/parse-all.ts';
import type { Config } from '../source/config.ts';
import { Disk } from '../source/disk.ts';
import { at, type Problems, SiteError } from '../source/problems.ts';
import { buildTree } from '../tree/build-tree.ts';
import { runScripts } from '../tree/scripts.ts';
import type { Tree } from '../tree/tree.ts';
import { RouteTable } from './route-table.ts';
import { withAvailableSearch } from './search.ts';
import { readSources, type Sources } from './sources.ts';

/** A site at one moment. Its `tree.problems` hold all that was found wrong, and grow as pages are rendered. */
export interface Snapshot {
  tree: Tree;
  routes: RouteTable;
}

/** Makes a snapshot from what was read. `problems` are those of reading it. */
export async function snapshotOf(config: Config, sources: Sources, problems: Problems): Promise<Snapshot> {
  const records = await runScripts(config, sources.records, sources.scripts, problems);
  if (records.pages.length === 0 && !problems.has('error')) {
    const remedy = 'Add a Markdown file, start a sample with "gen init", or name another folder with --content.';
    problems.error(at(config.content.label), `the content folder holds no pages. ${remedy}`);
  }
  if (records.pages.length === 0) throw new SiteError(problems.list);
  const tree = buildTree(config, records);
  for (const problem of problems.list) tree.problems.add(problem);
  const routes = new RouteTable(tree, sources);
  routes.renderer.checkTemplates();
  return { tree, routes };
}

/** Reads a site and makes its snapshot. `disk` may remember files from an earlier load. */
export async function loadSnapshot(
  given: Config,
  problems: Problems,
  disk: Disk = new Disk(),
  progress?: Progress,
): Promise<Snapshot> {
  const config = withAvailableSearch(given, problems);
  return snapshotOf(config, await readSources(config, disk, problems, progress), problems);
}
