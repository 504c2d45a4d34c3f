import { existsSync, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { readIfPossible } from './read.ts';

/** The folder in a site that holds gen's cache. It is always safe to delete. */
export const CACHE_FOLDER = '.gen';

/** Writes a cache file atomically, and returns whether it succeeded. */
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

const CHECKSUM_LENGTH = 16;

/** `writeCacheFile` with a checksum before the content. */
export function writeCheckedFile(site: string, name: string, content: Buffer): void {
  writeCacheFile(site, name, Buffer.concat([Buffer.from(hashOf(content, CHECKSUM_LENGTH)), content]));
}

/** Reads a file written by `writeCheckedFile`. Null if it is missing or corrupt. */
export function readCheckedFile(site: string, name: string): Buffer | null {
  const bytes = readIfPossible(join(site, CACHE_FOLDER, name));
  const content = bytes?.subarray(CHECKSUM_LENGTH);
  return content && bytes?.toString('latin1', 0, CHECKSUM_LENGTH) === hashOf(content, CHECKSUM_LENGTH) ? content : null;
}
