import { existsSync, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder in a site that holds gen's cache. It is always safe to delete. */
export const CACHE_FOLDER = '.gen';

/** Writes a file of the cache, whole or not at all, and tells whether that worked. */
export function writeCacheFile(site: string, name: string, content: string | Buffer): boolean {
  const folder = join(site, CACHE_FOLDER);
  const partial = join(folder, `${name}.${process.pid}`);
  try {
    mkdirSync(folder, { recursive: true });
    if (!lstatSync(folder).isDirectory()) return false;
    if (!existsSync(join(folder, '.gitignore'))) writeFileSync(join(folder, '.gitignore'), '*\n');
    writeFileSync(partial, content);
    renameSync(partial, join(folder, name));
    return true;
  } catch {
    if (existsSync(partial)) rmSync(partial, { force: true });
    return false;
  }
}
