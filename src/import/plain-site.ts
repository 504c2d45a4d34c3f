import type { OldBuild } from './old-build/old-build.ts';
import type { OldSite } from './old-site.ts';
import { subpath } from './paths.ts';
import type { Project } from './project.ts';

const SAMPLED_FILES = 20;

/** A site of a generator that gen does not know. Only its old build tells its URLs. */
export const PLAIN_SITE: OldSite = { meta: {}, content: ['.'], urlsOf: () => [], hasStorageFolders: true };

/** The path at which the old site published most files of a folder, if it did. */
function staticPathOf(project: Project, folder: string, build: OldBuild): string | undefined {
  if (build.folder === null)
    return /^(?:public|static)$/.test(folder) && !project.has(`${folder}/index.html`) ? '/' : undefined;
  const files = project.filesIn(folder).slice(0, SAMPLED_FILES);
  return ['/', `/${folder}/`].find(
    (start) => files.filter((path) => build.hasFile(start + subpath(folder, path))).length * 2 > files.length,
  );
}

/** The content folders of such a site, which hold the pages that match, and its static folders. */
export function foldersOf(
  project: Project,
  old: OldSite,
  build: OldBuild,
  matched: readonly string[],
): Partial<OldSite> {
  const tops = [...new Set(matched.map((path) => (path.includes('/') ? path.replace(/\/.*/s, '') : '.')))];
  const others = project
    .list()
    .filter((name) => !/^\.|^(?:node_modules|dist)$/.test(name) && !tops.includes(name) && !old.ignore?.includes(name));
  const paths = others.flatMap((folder) => {
    const path = staticPathOf(project, folder, build);
    return path === undefined ? [] : [[folder, path]];
  });
  return { content: tops.includes('.') ? ['.'] : tops, static: Object.fromEntries(paths) };
}
