import { Problems } from '../base/problems.ts';
import { featuresOf } from '../features/features.ts';
import { withAvailableSearch } from '../features/search.ts';
import { treeOf } from '../load/site-tree.ts';
import { readSources, type Sources } from '../load/sources.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import type { ThemeReport } from '../render/checker/check-theme.ts';
import { Disk } from '../source/files/disk.ts';
import type { Config } from '../source/options/config.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Nodes } from '../tree/nodes.ts';
import { RouteTable } from './route-table.ts';

/** A site at one moment. */
export interface Snapshot {
  /** The tree of the first language. */
  tree: Tree;
  nodes: Nodes;
  routes: RouteTable;
  /** Every problem so far. Rendering adds more. */
  problems: Problems;
  theme: ThemeFiles;
  themeReport: ThemeReport;
  sources: Sources;
}

/** Creates a snapshot from sources that have already been read. */
export async function snapshotOf(given: Config, sources: Sources, loadProblems: Problems): Promise<Snapshot> {
  const config = withAvailableSearch(given, sources.records, loadProblems);
  const features = await featuresOf(config, sources.theme);
  const tree = await treeOf(config, sources, features, loadProblems);
  const problems = new Problems();
  problems.levels = config.problems;
  problems.addAll([...tree.problems.list, ...loadProblems.list]);
  const routes = new RouteTable(tree, sources, features, problems);
  const themeReport = routes.renderer.checkTemplates(problems);
  return { tree, nodes: routes.renderer.nodes, routes, problems, theme: sources.theme, themeReport, sources };
}

/** Reads a site and creates its snapshot. `disk` may have cached files from an earlier load. */
export async function loadSnapshot(
  config: Config,
  problems: Problems,
  disk: Disk = new Disk(),
  progress?: Progress,
): Promise<Snapshot> {
  return snapshotOf(config, await readSources(config, disk, problems, progress), problems);
}
