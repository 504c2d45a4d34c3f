import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { PACKAGE_FOLDER, version } from '../../base/package.ts';
import { CACHE_FOLDER, writeCacheFile } from '../../source/files/cache-folder.ts';
import { readIfPossible } from '../../source/files/read.ts';
import { descriptionsOf } from '../../source/modules/versions.ts';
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
  '@viz-js/viz',
  'highlight.js',
  'github-slugger',
  'yaml',
  'smol-toml',
  'postcss-value-parser',
];
const PAGES_IN_PACK = 250;
const MAX_SMALL_PACKS = 20;

function readOrEmpty(...path: string[]): string {
  return readIfPossible(join(...path))?.toString() ?? '';
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Changes with anything that could change a parse: the options, gen's code, and the libraries. */
function generationOf(options: MarkdownOptions): string {
  const libraries = descriptionsOf(PARSING_LIBRARIES, PACKAGE_FOLDER);
  const code = readOrEmpty(PACKAGE_FOLDER, 'lib', 'fingerprint');
  return hashOf([version(), code, process.versions.v8, JSON.stringify(options), ...libraries].join('\n'), 12);
}

/**
 * The parses of earlier builds, by the hash of each file's content. They are stored in packs that never change:
 * a build adds one for what is new, and rewrites them all once half of what they hold is out of use.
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
    this.#generation = generationOf(options);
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

  /** The parse of the content with this hash, or undefined if none is stored. */
  get(key: string): ParsedPage | null | undefined {
    const parse = this.#stored.get(key);
    if (parse !== undefined) this.#used.set(key, parse);
    return parse;
  }

  set(key: string, parse: ParsedPage | null): void {
    this.#used.set(key, parse);
  }

  /** Stores what is new. A cache that cannot be written only costs time, so that is no error. */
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
