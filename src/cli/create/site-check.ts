import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importEsm } from '../../base/libraries.ts';
import { folderOf } from '../../base/locations.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import type { Place, Problems } from '../../base/problems.ts';
import type { Site } from '../../publish/site.ts';
import { flagOf } from '../../source/fields.ts';
import type { Config } from '../../source/options/config.ts';

/** A site that cannot be loaded is for `gen check` to report. */
async function loadQuietly(folder: string, scripts: boolean): Promise<Site | null> {
  // The library is loaded here, because this command's own bundle leaves out most of gen.
  const { loadSite } = await importEsm<typeof import('../../publish/site.ts')>(
    pathToFileURL(join(PACKAGE_FOLDER, 'lib', 'index.js')).href,
  );
  return loadSite(folder, { drafts: true, future: true, scripts, cache: false }).catch((thrown: Error) => {
    if (thrown.name !== 'SiteError') throw thrown;
    return null;
  });
}

function checkInNav(site: Site, config: Config, path: string, place: Place, problems: Problems): void {
  const page = site.languages.flatMap(({ descendants }) => descendants).find(({ sourcePath }) => sourcePath === path);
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

/** Checks a page that has just been written against the site: its parents, and its place in `nav`. */
export async function checkInSite(
  config: Config,
  { path, hasParents, place }: { path: string; hasParents: boolean; place: Place },
  problems: Problems,
): Promise<void> {
  const hasNav = config.nav !== null || config.languages.some(({ options }) => options.nav !== undefined);
  // A parent may be a page that a script adds.
  const site = hasNav || hasParents ? await loadQuietly(config.site, hasParents) : null;
  if (!site) {
    const message = 'its parents were not checked, as the site has errors. Run "gen check".';
    if (hasParents) problems.hint('broken-parent', place, message);
    return;
  }
  for (const problem of site.problems) {
    const isAboutParent = problem.code === 'broken-parent' || problem.code === 'untranslated-parent';
    if (isAboutParent && problem.path === posix.join(config.content.label, path))
      problems.add({ ...problem, path: place.path });
  }
  if (hasNav) checkInNav(site, config, path, place, problems);
}
