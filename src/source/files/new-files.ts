import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { labelOf } from '../../base/locations.ts';
import { codeOf } from '../../base/system-errors.ts';
import { readBytes } from './read.ts';
import { filesInside } from './scan.ts';

/** Writes a file unless it exists, and returns whether it did. */
export function writeNew(location: string, content: string | Buffer): boolean {
  const created = mkdirSync(dirname(location), { recursive: true });
  try {
    writeFileSync(location, content, { flag: 'wx' });
    return true;
  } catch (thrown) {
    if (codeOf(thrown) === 'EEXIST') return false;
    // On a full disk, the file is created but stays empty.
    rmSync(created ?? location, { recursive: created !== undefined, force: true });
    throw Object.assign(thrown as Error, { path: labelOf(process.cwd(), location) });
  }
}

/** Reads all files in a theme or sample folder, keyed by path. */
export function filesBelow(location: string): Map<string, Buffer> {
  return new Map(filesInside(location).map((file) => [file.path, readBytes(file)]));
}

/** Writes files into a folder, and returns the paths of those that already existed and were skipped. */
export function writeAllNew(folder: string, files: ReadonlyMap<string, string | Buffer>): string[] {
  return [...files].filter(([path, content]) => !writeNew(join(folder, path), content)).map(([path]) => path);
}
