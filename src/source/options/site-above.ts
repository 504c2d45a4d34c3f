import { dirname, join, resolve } from 'node:path';
import { isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { Problems, SiteError } from '../../base/problems.ts';
import { CACHE_FOLDER } from '../files/cache-folder.ts';
import { statsOf } from '../files/read.ts';
import { type Config, META_FILES, readConfig } from './config.ts';
import { defaultContentFolder, type Folder } from './site-folders.ts';

/** The settings files that mark a site's folder. A `site.json` may also be in the content folder. */
export const YAML_META_FILES: readonly string[] = ['meta.yaml', 'meta.yml'];

/** Whether a folder has one of some settings files. */
export function hasMeta(folder: string, names = YAML_META_FILES): boolean {
  return names.some((name) => statsOf(join(folder, name)));
}

/** The config of a site, or null if it has no usable content folder. */
export function configIfValid(site: string): Config | null {
  try {
    return readConfig(site, {}, new Problems());
  } catch (thrown) {
    if (thrown instanceof SiteError) return null;
    throw thrown;
  }
}

/** Whether a folder is inside the content or a theme of a site. */
function isPartOf(site: string, folder: string): boolean {
  const config = configIfValid(site);
  const holds = ({ location }: Folder): boolean =>
    isWithin(location, folder) && !/(?:^|\/)(?:\.[^/]|node_modules(?:\/|$))/.test(labelOf(location, folder));
  return config !== null && [config.content, ...config.themes].some(holds);
}

/** The folder of the nearest `meta.yaml` above `start`, if `start` is in its content or theme. Otherwise `start`. */
export function findSiteRoot(start: string): string {
  const folder = realLocation(resolve(start));
  let above = folder;
  while (!hasMeta(above) && dirname(above) !== above) above = dirname(above);
  return above !== folder && hasMeta(above) && isPartOf(above, folder) ? above : start;
}

/** Like `findSiteRoot`, but it also knows a site without a `meta.yaml`, by the cache of its last build. */
export function findBuiltSiteRoot(start: string): string {
  let above = resolve(start);
  while (!hasMeta(above, [...META_FILES, CACHE_FOLDER]) && dirname(above) !== above) above = dirname(above);
  const hasOnlyCache = statsOf(join(above, CACHE_FOLDER)) !== null && !hasMeta(above, META_FILES);
  return hasOnlyCache && isWithin(defaultContentFolder(above).location, resolve(start)) ? above : findSiteRoot(start);
}
