import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { CACHE_FOLDER, writeCacheFile } from './cache-folder.ts';
import { statsOf } from './read.ts';

/** A file that changed this lately could change again without its times showing it. Some disks count in two seconds. */
const SETTLING_TIME = 2000;

/**
 * The hash of each file's content by its inode, size and times, as git keeps them, so that a build need not read an
 * unchanged file to know it. The time of the last change of status is among them, which no program can set back.
 */
export class Stamps {
  readonly #site: string;
  readonly #name: string;
  readonly #settledBefore = Date.now() - SETTLING_TIME;
  readonly #stored = new Map<string, [stamp: string, hash: string]>();
  readonly #current = new Map<string, [stamp: string, hash: string]>();
  #hasNews = false;

  constructor(site: string, name = 'stamps') {
    this.#site = site;
    this.#name = name;
    try {
      const [checksum, json = ''] = readFileSync(join(site, CACHE_FOLDER, name), 'utf8').split('\n');
      if (checksum === hashOf(json)) this.#stored = new Map(JSON.parse(json));
    } catch {
      // Every file is read, then.
    }
  }

  #stampOf(location: string): string | null {
    const stats = statsOf(location);
    if (!stats || Math.max(stats.ctimeMs, stats.mtimeMs) >= this.#settledBefore) return null;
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
    this.#hasNews = true;
  }

  save(): void {
    if (!this.#hasNews) return;
    const json = JSON.stringify([...this.#current]);
    writeCacheFile(this.#site, this.#name, `${hashOf(json)}\n${json}`);
  }
}
