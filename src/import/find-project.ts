import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { at, failure, NOWHERE, type Problem } from '../base/problems.ts';
import { GENERATORS } from './generators.ts';
import type { Importer } from './old-site.ts';
import { Project } from './project.ts';

/** The settings of another generator. */
export interface Found {
  importer: Importer;
  project: Project;
  sign: string;
}

/** What these hold is not the site's own. */
const NOT_THE_SITE = /^\.|^(?:node_modules|themes?|dist|vendor)$/;
const USUAL_FOLDER = /^(?:docs?|site|website|www|blog|book|guide)$/;
const MAX_FOLDERS = 200;

function foundIn(site: string, folders: readonly string[], from?: string): Found[] {
  return folders.flatMap((folder) => {
    const project = new Project(site, folder);
    return GENERATORS.filter(({ name }) => (from ?? name.toLowerCase()) === name.toLowerCase()).flatMap((importer) => {
      const sign = importer.signIn(project);
      return sign === undefined ? [] : { importer, project, sign };
    });
  });
}

/** The generators of a folder, or else those of the folders in it. */
function foundAround(site: string, from?: string): Found[] {
  const atTop = foundIn(site, [site], from);
  if (atTop.length > 0) return atTop;
  const folders = readdirSync(site, { withFileTypes: true }).filter(
    (each) => each.isDirectory() && !NOT_THE_SITE.test(each.name),
  );
  const found = foundIn(
    site,
    folders
      .map(({ name }) => join(site, name))
      .sort()
      .slice(0, MAX_FOLDERS),
    from,
  );
  // Beside its manual, a repository may hold templates and sites for tests.
  const likely = found.filter(({ project }) => USUAL_FOLDER.test(project.labelOf('.')));
  return likely.length === 1 && found.every(({ importer }) => importer === likely[0]?.importer) ? likely : found;
}

/** The one generator of a site. `from` is its name in lower case. */
export function findProject(site: string, from?: string): Found {
  const found = foundAround(site, from);
  const [first] = found;
  if (first && found.length === 1) return first;
  if (!first) {
    const names = GENERATORS.map(({ name }) => name).filter(
      (name) => (from ?? name.toLowerCase()) === name.toLowerCase(),
    );
    throw failure(
      'import-failed',
      NOWHERE,
      `found no settings of ${names.join(', ').replace(/, (?=\w+$)/, ' or ')} here or one folder down. Name the site's folder. Plain Markdown needs no import: run "gen serve".`,
    );
  }
  const list = found
    .slice(0, 5)
    .map(({ importer, project, sign }) => `${importer.name} (${project.labelOf(sign)})`)
    .join(', ');
  const names = [...new Set(found.map(({ importer }) => `--from ${importer.name.toLowerCase()}`))];
  const remedy =
    names.length > 1
      ? `Choose one with ${names.join(' or ')}.`
      : `Name the folder of one: gen import ${first.project.labelOf('.')}`;
  throw failure(
    'import-failed',
    NOWHERE,
    `found ${found.length} sites: ${list}${found.length > 5 ? ' and more' : ''}. ${remedy}`,
  );
}

/** A hint to run `gen import`, if a site is another generator's. */
export function hintsAtImport(site: string): Problem[] {
  const [found] = foundAround(site);
  if (!found) return [];
  const message = `this is a site of ${found.importer.name}, whose settings gen does not read. Run "gen import" to keep its title, order and URLs, or write a meta.yaml.`;
  // It bears on privacy, as gen publishes what the old settings leave out.
  return [{ code: 'needs-import', severity: 'hint', ...at(found.project.labelOf(found.sign)), message }];
}
