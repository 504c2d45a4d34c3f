import { dirname, join, resolve } from 'node:path';
import { isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { Problems, SiteError } from '../../base/problems.ts';
import { statsOf } from '../files/read.ts';
import { type Config, readConfig } from './config.ts';
import type { Folder } from './site-folders.ts';

function hasMeta(folder: string): boolean {
  return ['meta.yaml', 'meta.yml'].some((name) => statsOf(join(folder, name)));
}

/** Whether a folder is inside the content or a theme of a site. */
function isPartOf(site: string, folder: string): boolean {
  let config: Config;
  try {
    config = readConfig(site, {}, new Problems());
  } catch (thrown) {
    if (thrown instanceof SiteError) return false;
    throw thrown;
  }
  const holds = ({ location }: Folder): boolean =>
    isWithin(location, folder) && !/(?:^|\/)(?:\.[^/]|node_modules(?:\/|$))/.test(labelOf(location, folder));
  return [config.content, ...config.themes].some(holds);
}

/** The folder of the nearest `meta.yaml` above `start`, if `start` is in its content or theme. Otherwise `start`. */
export function findSiteRoot(start: string): string {
  const folder = realLocation(resolve(start));
  let above = folder;
  while (!hasMeta(above) && dirname(above) !== above) above = dirname(above);
  return above !== folder && hasMeta(above) && isPartOf(above, folder) ? above : start;
}
