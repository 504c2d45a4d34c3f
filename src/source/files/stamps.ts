import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { CACHE_FOLDER, writeCacheFile } from './cache-folder.ts';
import { statsOf } from './read.ts';

/** A file changed this recently could change again with the same timestamp: some disks have a 2 s resolution. */
const TIMESTAMP_RESOLUTION = 2000;

/**
 * Caches each file's content hash by inode, size and timestamps, like git's index, so that unchanged files need not
 * be read. The timestamps include ctime, which programs cannot set back.
 */
export class FileHashCache {
  readonly #site: string;
  readonly #name: string;
  readonly #stableBefore = Date.now() - TIMESTAMP_RESOLUTION;
  readonly #stored = new Map<string, [stamp: string, hash: string]>();
  readonly #current = new Map<string, [stamp: string, hash: string]>();
  #isDirty = false;

  constructor(site: string, name = 'stamps') {
    this.#site = site;
    this.#name = name;
    try {
      const [checksum, json = ''] = readFileSync(join(site, CACHE_FOLDER, name), 'utf8').split('\n');
      if (checksum === hashOf(json)) this.#stored = new Map(JSON.parse(json));
    } catch {
      // Without stored stamps, every file is read.
    }
  }

  #stampOf(location: string): string | null {
    const stats = statsOf(location);
    if (!stats || Math.max(stats.ctimeMs, stats.mtimeMs) >= this.#stableBefore) return null;
    return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  }

  /** The hash of a file that has not changed since it was recorded. */
  hashOf(location: string): string | undefined {
    const stored = this.#stored.get(location);
    if (!stored || stored[0] !== this.#stampOf(location)) return undefined;
    this.#current.set(location, stored);
    return stored[1];
  }

  /** Records the hash of a file that this build has read. */
  record(location: string, hash: string): void {
    const stamp = this.#stampOf(location);
    if (stamp === null) return;
    this.#current.set(location, [stamp, hash]);
    this.#isDirty = true;
  }

  save(): void {
    if (!this.#isDirty) return;
    const json = JSON.stringify([...this.#current]);
    writeCacheFile(this.#site, this.#name, `${hashOf(json)}\n${json}`);
  }
}
