import { Problems } from '../base/problems.ts';
import { featuresOf } from '../features/features.ts';
import { withAvailableSearch } from '../features/search.ts';
import { treeOf } from '../load/site-tree.ts';
import { readSources, type Sources } from '../load/sources.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import { Disk } from '../source/files/disk.ts';
import type { Config } from '../source/options/config.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Nodes } from '../tree/nodes.ts';
import { RouteTable } from './route-table.ts';

/** A site at one moment. */
export interface Snapshot {
  /** The tree of the first language. */
  tree: Tree;
  nodes: Nodes;
  routes: RouteTable;
  /** All that was found wrong. It grows as pages are rendered. */
  problems: Problems;
}

/** Creates a snapshot from what was read. `early` has the problems of reading it. */
export async function snapshotOf(config: Config, sources: Sources, early: Problems): Promise<Snapshot> {
  const features = await featuresOf(config, sources.theme);
  const tree = await treeOf(config, sources, features, early);
  const problems = new Problems();
  problems.levels = config.problems;
  problems.addAll([...tree.problems.list, ...early.list]);
  const routes = new RouteTable(tree, sources, features, problems);
  routes.renderer.checkTemplates(problems);
  return { tree, nodes: routes.renderer.nodes, routes, problems };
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
