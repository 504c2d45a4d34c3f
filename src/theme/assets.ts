import { getOrInsert } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { readBytes } from '../source/files.ts';
import type { AssetFile } from './theme-files.ts';

/** The files under `/assets/`, and which of them the templates have named. */
export class Assets {
  readonly files: ReadonlyMap<string, AssetFile>;
  readonly #versions = new Map<string, string>();

  constructor(files: ReadonlyMap<string, AssetFile>) {
    this.files = files;
  }

  /** The hash of an asset's content, or null if there is no such asset. Asking for it counts as using it. */
  versionOf(name: string): string | null {
    const asset = this.files.get(name);
    return asset ? getOrInsert(this.#versions, name, () => hashOf(readBytes(asset.file), 10)) : null;
  }

  /** Whether a template that was rendered has asked for an asset. */
  isUsed(name: string): boolean {
    return this.#versions.has(name);
  }
}
