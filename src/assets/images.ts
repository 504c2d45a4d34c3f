import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { getOrInsert, lazy } from '../base/collections.ts';
import { CACHE_FOLDER, readCheckedFile, writeCheckedFile } from '../source/files/cache-folder.ts';
import type { Disk } from '../source/files/disk.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import { Stamps } from '../source/files/stamps.ts';
import { type ImageInfo, imageInfoOf } from '../source/images/image-info.ts';
import type { Config } from '../source/options/config.ts';
import type { Pictures, Resized } from '../tree/core/resized.ts';

import { makeResized, sharp } from './resize.ts';

const CACHED = 'picture-';
const SPARE_FILES = 300;

/** Takes pictures that are out of use from the cache, once they outnumber the others. */
function prune(site: string, used: readonly string[]): void {
  const folder = join(site, CACHE_FOLDER);
  const kept = new Set(used.map((name) => CACHED + name));
  try {
    const unused = readdirSync(folder).filter((name) => name.startsWith(CACHED) && !kept.has(name));
    if (unused.length > kept.size + SPARE_FILES) for (const name of unused) rmSync(join(folder, name));
  } catch {
    // A cache that cannot be tidied only costs room.
  }
}

/** The pictures of one load. Each size is made once, and kept in the cache under a name that its content decides. */
export function picturesOf(config: Config, disk: Disk): Pictures {
  const { site, cache, reusesPictures } = config;
  const stamps = lazy(() => (cache && !config.isHosted ? new Stamps(site, 'picture.stamps') : null));
  const underWay = new Map<string, Promise<Buffer>>();
  const read = (file: SourceFile): ImageInfo => {
    const stored = stamps()?.hashOf(file.location);
    if (stored !== undefined) return JSON.parse(stored);
    const facts = imageInfoOf(readBytes(file));
    stamps()?.record(file.location, JSON.stringify(facts));
    return facts;
  };
  const make = async (name: string, resized: Resized): Promise<Buffer> => {
    const stored = reusesPictures ? readCheckedFile(site, CACHED + name) : null;
    const bytes = stored ?? (await makeResized(resized));
    if (cache && !stored) writeCheckedFile(site, CACHED + name, bytes);
    return bytes;
  };
  return {
    factsOf: (file) =>
      sharp() ? getOrInsert(disk.readings<ImageInfo>('picture'), file.location, () => read(file)) : null,
    make: (name, resized) =>
      getOrInsert(underWay, name, () => make(name, resized).finally(() => underWay.delete(name))),
    finish(names) {
      if (!cache || names.length === 0) return;
      stamps()?.save();
      prune(site, names);
    },
  };
}
