import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** Whether `location` is `folder` or is inside it. A location is an absolute path on disk. */
export function isWithin(folder: string, location: string): boolean {
  const path = relative(folder, location);
  return path !== '..' && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}

/** Resolves the symbolic links in the part of a location that exists. */
export function realLocation(location: string): string {
  try {
    return realpathSync.native(location);
  } catch {
    const parent = dirname(location);
    return parent === location ? location : join(realLocation(parent), basename(location));
  }
}

/** The path shown in messages: relative to the site folder, with `/` on every system. */
export function labelOf(site: string, location: string): string {
  return relative(site, location).split(sep).join('/') || '.';
}

/** The folder part of a `/` path: `a/b` for `a/b/c.md`, and empty at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** The last part of a `/` path. */
export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The extension of a `/` path in lower case, with its dot. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot).toLowerCase() : '';
}

/** A `/` path without its extension. */
export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

/** Joins two `/` paths, of which the first may be empty. */
export function pathIn(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** A path as the user typed it, in which `\` separates folders on every system. An absolute path is left as it is. */
export function withSlashes(path: string): string {
  return isAbsolute(path) ? path : path.replaceAll('\\', '/');
}
