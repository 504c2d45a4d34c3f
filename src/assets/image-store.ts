import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { getOrInsert, lazy } from '../base/collections.ts';
import { CACHE_FOLDER, readCheckedFile, writeCheckedFile } from '../source/files/cache-folder.ts';
import type { Disk } from '../source/files/disk.ts';
import { readBytes, type SourceFile } from '../source/files/read.ts';
import { FileHashCache } from '../source/files/stamps.ts';
import { type ImageInfo, imageInfoOf } from '../source/images/image-info.ts';
import { type ImageSize, readImageSize } from '../source/images/image-size.ts';
import type { Config } from '../source/options/config.ts';
import { makeResized, type Resized, sharp } from './resize.ts';

const CACHE_PREFIX = 'picture-';
const SPARE_FILES = 300;

/** Reads and resizes the images of one load. Each size is made once, and cached under a name that is its hash. */
export class ImageStore {
  /** The resized images that were requested, by name. An image is only generated if its URL is printed. */
  readonly resized = new Map<string, Resized>();
  /** Resized images that are already in memory, by name. */
  ready: ReadonlyMap<string, Uint8Array> = new Map();
  readonly #config: Config;
  readonly #disk: Disk;
  readonly #inProgress = new Map<string, Promise<Buffer>>();
  readonly #infoCache = lazy(() => {
    const { site, cache, isHosted } = this.#config;
    return cache && !isHosted ? new FileHashCache(site, 'picture.stamps') : null;
  });

  constructor(config: Config, disk: Disk) {
    this.#config = config;
    this.#disk = disk;
  }

  /** Throws if the file cannot be read. */
  sizeOf(file: SourceFile): ImageSize | null {
    if (file.location === '') return readImageSize(file);
    return getOrInsert(this.#disk.readings<ImageSize | null>('image size'), file.location, () => readImageSize(file));
  }

  /** Null if images cannot be resized, because sharp is missing or does not load. */
  infoOf(file: SourceFile): ImageInfo | null {
    if (!sharp().library) return null;
    if (file.location === '') return imageInfoOf(readBytes(file));
    return getOrInsert(this.#disk.readings<ImageInfo>('image info'), file.location, () => {
      const stored = this.#infoCache()?.hashOf(file.location);
      if (stored !== undefined) return JSON.parse(stored);
      const info = imageInfoOf(readBytes(file));
      this.#infoCache()?.record(file.location, JSON.stringify(info));
      return info;
    });
  }

  async #make(name: string): Promise<Buffer> {
    const { site, cache, reusesImages } = this.#config;
    const ready = this.ready.get(name);
    if (ready) return Buffer.from(ready);
    const stored = reusesImages ? readCheckedFile(site, CACHE_PREFIX + name) : null;
    const bytes = stored ?? (await makeResized(this.resized.get(name) as Resized));
    if (cache && !stored) writeCheckedFile(site, CACHE_PREFIX + name, bytes);
    return bytes;
  }

  /** Generates one of `resized`. Throws if the original is damaged. */
  make(name: string): Promise<Buffer> {
    return getOrInsert(this.#inProgress, name, () => this.#make(name).finally(() => this.#inProgress.delete(name)));
  }

  /** Ends a build. Unused images are deleted from the cache once they clearly outnumber the used ones. */
  finish(used: ReadonlySet<string>): void {
    if (!this.#config.cache || used.size === 0) return;
    this.#infoCache()?.save();
    const folder = join(this.#config.site, CACHE_FOLDER);
    try {
      const isUnused = (name: string): boolean =>
        name.startsWith(CACHE_PREFIX) && !used.has(name.slice(CACHE_PREFIX.length));
      const unused = readdirSync(folder).filter(isUnused);
      if (unused.length > used.size + SPARE_FILES) for (const name of unused) rmSync(join(folder, name));
    } catch {
      // A cache that cannot be pruned only takes up space.
    }
  }
}
