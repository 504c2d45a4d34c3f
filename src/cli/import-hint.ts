import { join } from 'node:path';
import type { Problem } from '../base/problems.ts';
import { isFolder, statsOf } from '../source/files/read.ts';
import { META_FILES, requireSiteFolder } from '../source/options/config.ts';

/** A hint to run `gen import` for another generator's site. The importers only load if there is no `meta.yaml`. */
export async function importHints(folder: string): Promise<Problem[]> {
  if (!isFolder(folder) || META_FILES.some((name) => statsOf(join(folder, name)))) return [];
  return (await import('../import/find-project.ts')).importHintsFor(requireSiteFolder(folder));
}
