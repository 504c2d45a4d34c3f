import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importEsm } from '../../base/libraries.ts';
import { folderOf } from '../../base/locations.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import type { Place, Problems } from '../../base/problems.ts';
import type { Site } from '../../publish/site.ts';
import { flagOf } from '../../source/fields.ts';
import type { Config } from '../../source/options/config.ts';

/** A site that cannot be loaded is for `gen check` to report. */
async function loadQuietly(folder: string): Promise<Site | null> {
  // The library is loaded here, because this command's own bundle leaves out most of gen.
  const { loadSite } = await importEsm<typeof import('../../publish/site.ts')>(
    pathToFileURL(join(PACKAGE_FOLDER, 'lib', 'index.js')).href,
  );
  return loadSite(folder, { drafts: true, future: true, scripts: false, cache: false }).catch((thrown: Error) => {
    if (thrown.name !== 'SiteError') throw thrown;
    return null;
  });
}

/** Warns if the option `nav` leaves out a page that has just been written. `path` is from the content folder. */
export async function checkInNav(config: Config, path: string, place: Place, problems: Problems): Promise<void> {
  if (config.nav === null && config.languages.every(({ options }) => options.nav === undefined)) return;
  const pages = (await loadQuietly(config.site))?.languages.flatMap(({ descendants }) => descendants);
  const page = pages?.find(({ sourcePath }) => sourcePath === path);
  if (!page || page.inNav) return;
  const isHiddenByKey = [page, ...page.ancestors].some(
    ({ data }) => flagOf(data.nav) === false || flagOf(data.nav_exclude),
  );
  if (isHiddenByKey) return;
  const file = typeof config.nav === 'string' ? config.nav : `"nav" in ${config.metaLabel}`;
  const folder =
    page.folder?.isRoot === false ? `its folder "${folderOf(path.replace(/\/index\.[^/]+$/, ''))}"` : '"..."';
  problems.warn('not-in-nav', place, `this page will not be in the navigation. Add "${path}" or ${folder} to ${file}.`);
}
