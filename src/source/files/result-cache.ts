import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FOLDER, readCheckedFile, writeCheckedFile } from './cache-folder.ts';

const SPARE_FILES = 300;

/** The options that decide whether the cache is written and read. */
interface CacheOptions {
  site: string;
  cache: boolean;
  reusesResults: boolean;
}

/** Results of one kind that are slow to make, each in a file that is named by the hash of all its inputs. */
export class ResultCache {
  readonly #options: CacheOptions;
  readonly #prefix: string;
  readonly #used = new Set<string>();

  constructor(options: CacheOptions, prefix: string) {
    this.#options = options;
    this.#prefix = prefix;
  }

  read(name: string): Buffer | null {
    this.#used.add(this.#prefix + name);
    return this.#options.reusesResults ? readCheckedFile(this.#options.site, this.#prefix + name) : null;
  }

  write(name: string, bytes: Buffer): void {
    if (this.#options.cache) writeCheckedFile(this.#options.site, this.#prefix + name, bytes);
  }

  /** Ends a build. Unused results are deleted once they clearly outnumber the used ones. */
  prune(): void {
    if (!this.#options.cache || this.#used.size === 0) return;
    const folder = join(this.#options.site, CACHE_FOLDER);
    try {
      const unused = readdirSync(folder).filter((name) => name.startsWith(this.#prefix) && !this.#used.has(name));
      if (unused.length > this.#used.size + SPARE_FILES) for (const name of unused) rmSync(join(folder, name));
    } catch {
      // A cache that cannot be pruned only takes up space.
    }
  }
}
