import type { Problems } from '../base/problems.ts';
import { withAvailableSearch } from '../load/search-option.ts';
import { treeOf } from '../load/site-tree.ts';
import { readSources, type Sources } from '../load/sources.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import { Disk } from '../source/files/disk.ts';
import type { Config } from '../source/options/config.ts';
import type { Tree } from '../tree/core/tree.ts';
import { RouteTable } from './route-table.ts';

/** A site at one moment. Its `tree.problems` hold all that was found wrong, and grow as pages are rendered. */
export interface Snapshot {
  tree: Tree;
  routes: RouteTable;
}

/** Makes a snapshot from what was read. `problems` are those of reading it. */
export async function snapshotOf(config: Config, sources: Sources, problems: Problems): Promise<Snapshot> {
  const tree = await treeOf(config, sources, problems);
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
