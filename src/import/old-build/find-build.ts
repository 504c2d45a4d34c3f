import { join, resolve } from 'node:path';
import { folderOf, isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { at, failure } from '../../base/problems.ts';
import { MANIFEST_NAME } from '../../source/files/listing.ts';
import { isFolder } from '../../source/files/read.ts';
import type { OldSite } from '../old-site.ts';
import { cleanFolder } from '../paths.ts';
import type { Project } from '../project.ts';
import { OldBuild } from './old-build.ts';

/** The old build that `--against` names, or else the old generator's output folder if that has a site in it. */
export function findOldBuild(
  project: Project,
  { output, meta }: OldSite,
  against: string | undefined,
): OldBuild | null {
  if (against !== undefined) {
    if (isWithin(realLocation(resolve(against)), project.site))
      throw failure(
        'invalid-argument',
        at(against),
        "this folder contains the site's source files. Specify the old output folder, or its sitemap.",
      );
    return new OldBuild(against, isFolder(against) ? against.replace(/[/\\]*$/, '/') : against, meta.url);
  }
  if (output === undefined) return null;
  const folder = cleanFolder(output);
  const hasPages = project.find(/\.html$/, folder) !== undefined && !project.has(`${folder}/${MANIFEST_NAME}`);
  if (!hasPages || project.labelOf(folder).startsWith('..')) return null;
  return new OldBuild(join(project.location, folder), `${project.labelOf(folder)}/`, meta.url);
}

/** Keeps an old build that is inside the site out of the content, and gen's output out of it. */
export function withoutBuild(project: Project, old: OldSite, against: string | undefined): OldSite {
  if (against === undefined) return old;
  const named = labelOf(project.location, resolve(against));
  // A sitemap is usually at the top of the output folder.
  const isInOutput = !isFolder(against) && folderOf(named) !== '' && project.has(`${folderOf(named)}/index.html`);
  const path = isInOutput && !old.content.includes(folderOf(named)) ? folderOf(named) : named;
  return { ...old, output: old.output ?? path, ignore: [...(old.ignore ?? []), path] };
}
