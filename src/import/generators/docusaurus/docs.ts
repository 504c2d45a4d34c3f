import { fileNameOf, folderOf } from '../../../base/locations.ts';
import { textOf } from '../../../source/fields.ts';
import type { OldPage } from '../../old-site.ts';
import { stemOf, subpath } from '../../paths.ts';
import type { Project } from '../../project.ts';
import type { Settings } from '../../settings.ts';

/** A folder of docs, posts or pages, with its base URL. */
export interface DocSection {
  kind: string;
  folder: string;
  route: string;
  settings: Settings;
  sidebars?: string;
  /** The name of its version of the docs, unless it is the default one. */
  version?: string;
}

/** Strips a number prefix: `01-intro` becomes `intro`. A name that starts like a date or a version is kept. */
export function withoutNumber(name: string): string {
  return /^\d+[-_.]\d/.test(name) ? name : name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s])/, '');
}

/** A doc's id in two parts: its folder without number prefixes, and its name. */
export function idOf({ folder, settings }: DocSection, { path, data }: OldPage): [folder: string, name: string] {
  const keepsNumbers = settings.flag('numberPrefixParser') === false || data.parse_number_prefixes === false;
  const strip = (name: string): string => (keepsNumbers ? name : withoutNumber(name));
  const names = folderOf(subpath(folder, path) ?? '').split('/');
  return [names.map(strip).join('/'), textOf(data.id) ?? strip(stemOf(path))];
}

/** Whether a doc is the page of its folder. */
export function isIndexDoc(path: string): boolean {
  return ['index', 'readme', fileNameOf(folderOf(path)).toLowerCase()].includes(stemOf(path).toLowerCase());
}

export function categoryOf(project: Project, folder: string): Settings {
  return project.read(project.find(/^_category_\.(?:json|ya?ml)$/, folder));
}
