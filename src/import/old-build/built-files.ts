import { join } from 'node:path';
import { folderOf } from '../../base/locations.ts';
import type { FileRole, OldSite } from '../old-site.ts';
import { subpath } from '../paths.ts';
import type { Survey } from '../survey.ts';
import type { OldBuild } from './old-build.ts';

/** The hooks for files. One that the output folder lacks is only published if a page links to it. */
export function filesOf(
  survey: Survey,
  build: OldBuild,
  urlsByPath: ReadonlyMap<string, string[] | null>,
): Partial<OldSite> {
  const { old, project } = survey;
  const urlOf = (path: string): string => `/${subpath(survey.pathOf('') || '.', path)}`;
  if (build.folder === null) {
    // A sitemap lists no files. Those of a folder whose pages all stay private are taken to be private too.
    const isPublic = new Map<string, boolean>();
    for (const [path, urls] of urlsByPath) isPublic.set(folderOf(path), isPublic.get(folderOf(path)) || urls !== null);
    const roleIn = (folder: string): FileRole => {
      if (folder === '' || folder === survey.pathOf('') || isPublic.get(folder)) return undefined;
      return isPublic.has(folder) ? 'unlinked' : roleIn(folderOf(folder));
    };
    const isUnlistedHtml = (path: string): boolean => /\.html?$/.test(path) && !build.has(urlOf(path));
    return {
      fileOf: (file) => old.fileOf?.(file) ?? (isUnlistedHtml(file.path) ? 'unlinked' : roleIn(folderOf(file.path))),
    };
  }
  const wasPublished = (path: string): boolean =>
    build.hasFile(urlOf(path)) || build.copiesOf(join(project.location, path)).length > 0;
  return {
    fileOf: (file) => old.fileOf?.(file) ?? (wasPublished(file.path) ? undefined : 'unlinked'),
    staticFileOf: (path, url) => (build.hasFile(url) ? undefined : (old.staticFileOf?.(path, url) ?? 'unlinked')),
    codePages: old.codePages?.filter(([, url]) => build.has(url)),
  };
}
