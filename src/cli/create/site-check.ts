import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importEsm } from '../../base/libraries.ts';
import { folderOf } from '../../base/locations.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import type { Place, Problems, SiteError } from '../../base/problems.ts';
import type { Site } from '../../publish/site.ts';
import { flagOf } from '../../source/fields.ts';
import type { Config } from '../../source/options/config.ts';

/** Loads the site. If it has errors, only its problems are returned. */
async function loadQuietly(folder: string, scripts: boolean): Promise<Site | SiteError> {
  // The library is loaded here, because this command's own bundle leaves out most of gen.
  const { loadSite } = await importEsm<typeof import('../../publish/site.ts')>(
    pathToFileURL(join(PACKAGE_FOLDER, 'lib', 'index.js')).href,
  );
  return loadSite(folder, { drafts: true, future: true, scripts, cache: false }).catch((thrown: SiteError) => {
    if (thrown.name !== 'SiteError') throw thrown;
    return thrown;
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

/** A file that has just been written. `path` is from the content folder. */
interface CreatedFile {
  path: string;
  place: Place;
  hasParents: boolean;
  isPage: boolean;
}

/** Checks a new file against the site: its parents, its URL and its place in `nav`. The rest is for `gen check`. */
export async function checkInSite(config: Config, created: CreatedFile, problems: Problems): Promise<void> {
  const { path, place, hasParents, isPage } = created;
  const hasNav = config.nav !== null || config.languages.some(({ options }) => options.nav !== undefined);
  if (!hasNav && !hasParents && !isPage) return;
  // A parent may be a page that a script adds.
  const loaded = await loadQuietly(config.site, hasParents);
  const label = posix.join(config.content.label, path);
  for (const problem of loaded.problems) {
    const isAboutParent = problem.code === 'broken-parent' || problem.code === 'untranslated-parent';
    if (isAboutParent && problem.path === label) problems.add({ ...problem, path: place.path });
    // It may have taken the place of a page that `pagesFrom` makes.
    if (problem.code === 'url-conflict' || problem.code === 'duplicate-source')
      problems.add({ ...problem, severity: problem.severity === 'hint' ? 'hint' : 'warning' });
  }
  if (hasNav && 'root' in loaded) checkInNav(loaded, config, path, place, problems);
}
