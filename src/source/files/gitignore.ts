import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { lazyLibrary } from '../../base/libraries.ts';
import { isWithin, pathIn } from '../../base/locations.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import { decodeText } from './decode.ts';
import { readIfPossible } from './read.ts';

const createIgnore = lazyLibrary<typeof import('ignore')>('ignore');

/** A line of the `.gitignore` in some folder, as it would be written at the top. */
function fromTop(line: string, folder: string): string {
  if (folder === '') return line;
  const [, negation, pattern = ''] = /^(!?)(.*)$/s.exec(line) ?? [];
  const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
  return `${negation}/${folder.replace(/[\\*?[\]]/g, '\\$&')}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}

/** The nearest folder at or above a location that is the top of a repository. */
function repositoryOf(location: string): string | null {
  if (existsSync(join(location, '.git'))) return location;
  return dirname(location) === location ? null : repositoryOf(dirname(location));
}

/** What git would ignore below one folder. It needs no git, and no repository. */
export class GitIgnore {
  readonly #top: string;
  /** The path from the top to the folder. */
  readonly #start: string;
  #rules: Ignore | null = null;

  constructor(folder: string, site: string) {
    const inner = isWithin(site, folder) ? site : folder;
    this.#top = repositoryOf(inner) ?? inner;
    const names = relative(this.#top, folder).split(sep).filter(Boolean);
    this.#start = names.join('/');
    this.#read(join(this.#top, '.git', 'info', 'exclude'), '');
    for (let depth = 0; depth <= names.length; depth++) {
      const path = names.slice(0, depth).join('/');
      // A repository that ignores the whole site, as one of a home folder does, says nothing about its files.
      if (depth > 0 && join(this.#top, path) === inner && this.#rules?.ignores(`${path}/`)) this.#rules = null;
      if (depth < names.length) this.#read(join(this.#top, path, '.gitignore'), path);
    }
  }

  #read(location: string, folder: string): void {
    const bytes = readIfPossible(location, MAX_PAGE_BYTES);
    if (!bytes) return;
    // Git goes by the disk in this.
    const options = { ignorecase: process.platform !== 'linux', allowRelativePaths: true };
    const lines = decodeText(bytes)
      .normalize('NFC')
      .split('\n')
      .filter((line) => /^[^#]/.test(line) && /[^\s!/]/.test(line));
    this.#rules ??= createIgnore()(options);
    this.#rules.add(lines.map((line) => fromTop(line, folder.normalize('NFC'))));
  }

  /** Adds the `.gitignore` of a folder at or below this one. Those further up must have been added. */
  add(path: string, location: string): void {
    this.#read(location, pathIn(this.#start, path).replace(/\/$/, ''));
  }

  /** Whether git ignores a path from the folder. That of a folder ends in `/`. */
  ignores(path: string): boolean {
    return this.#rules?.ignores(pathIn(this.#start, path).normalize('NFC')) ?? false;
  }
}
