import { readdirSync } from 'node:fs';
import nodeModule, { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { labelOf, realLocation, withSlashes } from '../../base/locations.ts';
import { isDanglingLink, isFolder } from '../files/read.ts';

/** A folder that the site reads. */
export interface Folder {
  /** Its real, absolute path on disk. */
  location: string;
  /** Its path in messages. */
  label: string;
}

/** Resolves a path relative to the site folder. */
export function folderAt(site: string, path: string): Folder {
  const location = resolve(site, withSlashes(path));
  return { location: realLocation(location), label: labelOf(site, location) };
}

/** A dangling link counts, or gen would silently use another folder instead. */
function isFolderOrDangling(location: string): boolean {
  return isFolder(location) || isDanglingLink(location);
}

/** The usual names of the content folder, in the order tried. */
export const CONTENT_NAMES: readonly string[] = ['docs', 'content', 'posts'];

/** The first of those that exists, in any letter case, else the site folder itself. */
export function defaultContentFolder(site: string): Folder {
  const names = readdirSync(site).sort().reverse();
  for (const wanted of CONTENT_NAMES) {
    const name = names.find((found) => found.toLowerCase() === wanted && isFolderOrDangling(join(site, found)));
    if (name !== undefined) return folderAt(site, name);
  }
  return folderAt(site, '.');
}

/** The site's own `theme/` or `.theme/`, if it has one. */
export function localThemeFolder(site: string): Folder | null {
  const name = ['theme', '.theme'].find((candidate) => isFolderOrDangling(join(site, candidate)));
  return name === undefined ? null : folderAt(site, name);
}

interface PlugAndPlay {
  findPnpApi?(from: string): { resolveToUnqualified(name: string, from: string): string | null } | null;
}

/** Yarn's Plug'n'Play has no `node_modules`, so its resolver is asked. */
function plugAndPlayFolder(from: string, name: string): string | undefined {
  try {
    const issuer = join(from, 'package.json');
    const folder = (nodeModule as PlugAndPlay).findPnpApi?.(issuer)?.resolveToUnqualified(name, issuer);
    return folder && isFolder(folder) ? resolve(folder) : undefined;
  } catch {
    return undefined;
  }
}

/** The folder of a package that is installed for the site. */
export function packageFolder(site: string, name: string): Folder | null {
  if (!/^(?:@[\w.-]+\/)?\w[\w.-]*$/.test(name)) return null;
  const searched = createRequire(join(site, 'package.json')).resolve.paths(name) ?? [];
  const location = plugAndPlayFolder(site, name) ?? searched.map((modules) => join(modules, name)).find(isFolder);
  return location === undefined ? null : { location: realLocation(location), label: `node_modules/${name}` };
}

/** The folder for the site's own templates: its first theme that is not a package. */
export function ownThemeLabelOf(themes: readonly Folder[]): string {
  return themes.find(({ label }) => !label.startsWith('node_modules/'))?.label ?? 'theme';
}
