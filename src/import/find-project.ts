import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { at, failure, NOWHERE, type Problem } from '../base/problems.ts';
import { GENERATORS } from './generators.ts';
import type { Importer } from './old-site.ts';
import { Project } from './project.ts';

/** A detected site of another generator. `configFile` is the file that `Importer.detect` returned. */
export interface DetectedSite {
  importer: Importer;
  project: Project;
  configFile: string;
}

/** Folders whose config files belong to something other than the site. */
const NOT_THE_SITE = /^\.|^(?:node_modules|themes?|dist|vendor)$/;
const USUAL_FOLDER = /^(?:docs?|site|website|www|blog|book|guide)$/;
const MAX_FOLDERS = 200;

function detectIn(project: Project, importers: readonly Importer[]): DetectedSite[] {
  const found = importers.flatMap((importer) => {
    const configFile = importer.detect(project);
    return configFile === undefined ? [] : { importer, project, configFile };
  });
  return found.length > 1 ? found.filter(({ importer }) => !importer.isEditor) : found;
}

/** Detects generators in a folder or, failing that, in its direct subfolders. */
function detectSites(site: string, importers: readonly Importer[]): DetectedSite[] {
  const atRoot = detectIn(new Project(site, site), importers);
  if (atRoot.length > 0) return atRoot;
  const found = readdirSync(site, { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() && !NOT_THE_SITE.test(entry.name) ? join(site, entry.name) : []))
    .sort()
    .slice(0, MAX_FOLDERS)
    .flatMap((folder) => detectIn(new Project(site, folder), importers));
  // Besides its docs, a repository may contain starter templates and test sites.
  const likely = found.filter(({ project }) => USUAL_FOLDER.test(project.labelOf('.')));
  return likely.length === 1 && found.every(({ importer }) => importer === likely[0]?.importer) ? likely : found;
}

/**
 * Finds the site to import, and throws if there are several. `from` is a generator's name in lower case.
 * If there is none, it throws too, unless an old build can take the place of the settings.
 */
export function findProject(site: string, from: string | undefined, hasOldBuild: boolean): DetectedSite | null {
  const importers = GENERATORS.filter(({ name }) => from === undefined || from === name.toLowerCase());
  const found = detectSites(site, importers);
  const [first] = found;
  if (first && found.length === 1) return first;
  if (!first && hasOldBuild && from === undefined) return null;
  if (!first) {
    const names = importers.map(({ name }) => name).join(', ');
    const message =
      `found no config file for ${names.replace(/, (?=\w+$)/, ' or ')} in this folder or its direct subfolders. ` +
      `Specify the site's folder. For any other generator, specify its output folder: gen import --against <folder>. Plain Markdown needs no import: run "gen serve".`;
    throw failure('import-failed', NOWHERE, message);
  }
  const list = found
    .slice(0, 5)
    .map(({ importer, project, configFile }) => `${importer.name} (${project.labelOf(configFile)})`)
    .join(', ');
  const names = [...new Set(found.map(({ importer }) => `--from ${importer.name.toLowerCase()}`))];
  const remedy =
    names.length > 1
      ? `Choose one with ${names.join(' or ')}.`
      : `Specify the folder of the site to import: gen import ${first.project.labelOf('.')}`;
  const message = `found ${found.length} sites: ${list}${found.length > 5 ? ' and more' : ''}. ${remedy}`;
  throw failure('import-failed', NOWHERE, message);
}

/** A hint to run `gen import`, if the site belongs to another generator. */
export function importHintsFor(site: string): Problem[] {
  const [found] = detectSites(site, GENERATORS);
  if (!found) return [];
  const message =
    `this site was made for ${found.importer.name}, and gen does not read its settings. ` +
    'Run "gen import" to keep the title, page order and URLs, or write a meta.yaml.';
  // This is a privacy problem, since gen would publish what the old config excludes.
  return [{ code: 'needs-import', severity: 'hint', ...at(found.project.labelOf(found.configFile)), message }];
}
