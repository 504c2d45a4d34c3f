import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { PACKAGE_FOLDER, version } from '../../base/package.ts';
import { CACHE_FOLDER, writeCacheFile } from '../../source/files/cache-folder.ts';
import { readIfPossible } from '../../source/files/read.ts';
import { packageManifestsOf } from '../../source/modules/versions.ts';
import type { MarkdownOptions } from '../construct.ts';
import type { ParsedPage } from '../page.ts';
import { type Parses, pack, unpack } from './packs.ts';

const PARSING_LIBRARIES = [
  'markdown-it',
  'markdown-it-footnote',
  'markdown-it-cjk-friendly',
  'markdown-it-deflist',
  'markdown-it-emoji',
  'markdown-it-mark',
  'temml',
  'beautiful-mermaid',
  '@mermaid-js/tiny',
  '@viz-js/viz',
  'highlight.js',
  'github-slugger',
  'smol-toml',
  'postcss-value-parser',
];
const PAGES_IN_PACK = 250;
const MAX_SMALL_PACKS = 20;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A hash of everything that could change a parse: the options, gen's code, and the libraries. */
function cacheKeyOf(options: MarkdownOptions): string {
  const libraries = packageManifestsOf(PARSING_LIBRARIES, PACKAGE_FOLDER);
  const code = readIfPossible(join(PACKAGE_FOLDER, 'lib', 'fingerprint'))?.toString() ?? '';
  return hashOf([version(), code, process.versions.v8, JSON.stringify(options), ...libraries].join('\n'), 12);
}

/**
 * Parsed pages from earlier builds, keyed by content hash. They are stored in immutable pack files: a build adds
 * packs for new pages, and rewrites all packs once half of their entries are unused.
 */
export class ParseCache {
  readonly #site: string;
  readonly #generation: string;
  readonly #stored: Parses = new Map();
  readonly #used: Parses = new Map();
  readonly #packs: string[] = [];
  readonly #unusable: string[] = [];

  constructor(site: string, options: MarkdownOptions) {
    this.#site = site;
    this.#generation = cacheKeyOf(options);
    for (const name of namesIn(join(site, CACHE_FOLDER))) if (name.includes('.pack')) this.#read(name);
  }

  #nameOf(bytes: Buffer): string {
    return `${this.#generation}-${hashOf(bytes, 16)}.pack`;
  }

  #read(name: string): void {
    try {
      const bytes = name.startsWith(this.#generation) ? readIfPossible(join(this.#site, CACHE_FOLDER, name)) : null;
      if (!bytes || this.#nameOf(bytes) !== name) throw new Error('outdated or damaged');
      unpack(bytes, this.#stored);
      this.#packs.push(name);
    } catch {
      this.#unusable.push(name);
    }
  }

  /** Returns undefined on a miss. */
  get(key: string): ParsedPage | null | undefined {
    const parse = this.#stored.get(key);
    if (parse !== undefined) this.#used.set(key, parse);
    return parse;
  }

  set(key: string, parse: ParsedPage | null): void {
    this.#used.set(key, parse);
  }

  /** Writes the new entries. An unwritable cache only costs time, so it is not an error. */
  save(): void {
    const isWasteful =
      this.#stored.size > 2 * this.#used.size || this.#packs.length > MAX_SMALL_PACKS + this.#used.size / PAGES_IN_PACK;
    const unsaved = [...this.#used].filter(([key]) => isWasteful || !this.#stored.has(key));
    try {
      for (const name of isWasteful ? [...this.#unusable, ...this.#packs] : this.#unusable) {
        rmSync(join(this.#site, CACHE_FOLDER, name), { force: true, recursive: true });
      }
    } catch {
      return;
    }
    for (let start = 0; start < unsaved.length; start += PAGES_IN_PACK) {
      const bytes = pack(unsaved.slice(start, start + PAGES_IN_PACK));
      if (!writeCacheFile(this.#site, this.#nameOf(bytes), bytes)) return;
    }
  }
}
