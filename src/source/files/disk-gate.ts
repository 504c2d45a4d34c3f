import { basename, dirname, join } from 'node:path';
import { isWithin, labelOf } from '../../base/locations.ts';
import { type FileUse, refusalByPath } from './gate.ts';
import { GitIgnore } from './gitignore.ts';

// The part of the gate that depends on where a file is on disk. Includes and imports can name any location.

export const GIT_IGNORES = 'git ignores it';

/** Where a site may read. */
export interface ReadableArea {
  site: string;
  content: string;
  out: string;
  /** Further folders that may be read: those of themes and packages. */
  others: readonly string[];
  areDraftsShown: boolean;
}

export function foldersOf({ site, content, others }: ReadableArea): string[] {
  return [site, content, ...others];
}

/** The innermost folder of an area that holds a location. */
export function rootOf(area: ReadableArea, location: string): string | undefined {
  return foldersOf(area)
    .filter((folder) => isWithin(folder, location))
    .sort((left, right) => right.length - left.length)[0];
}

/** Why a file may not be used, judging by its location. */
export function refusalByLocation(use: Exclude<FileUse, 'copy'>, location: string, area: ReadableArea): string | null {
  const root = rootOf(area, location);
  if (root === undefined) return `it is outside the site${use === 'import' ? ', its theme and their packages' : ''}`;
  if (isWithin(area.out, location)) return 'it is in the output folder';
  const path = labelOf(root, location);
  return refusalByPath(use, use === 'import' ? path.replace(/^.*node_modules\//, '') : path, area.areDraftsShown);
}

/** Whether git ignores a file or folder. `consulted` gets the location of each file of rules, existing or not. */
export function isGitIgnored(location: string, site: string, consulted: string[], isFolder = false): boolean {
  const git = new GitIgnore(dirname(location), site);
  git.add('', join(dirname(location), '.gitignore'));
  consulted.push(...git.locations);
  return git.ignores(basename(location) + (isFolder ? '/' : ''));
}
