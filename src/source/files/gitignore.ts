import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { lazyLibrary } from '../../base/libraries.ts';
import { isWithin, pathIn } from '../../base/locations.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import { decodeText } from './decode.ts';
import { readIfPossible } from './read.ts';

const createIgnore = lazyLibrary<typeof import('ignore')>('ignore');

/** Rewrites a line of a nested `.gitignore` to be relative to the repository root. */
function fromTop(line: string, folder: string): string {
  if (folder === '') return line;
  const [, negation, pattern = ''] = /^(!?)(.*)$/s.exec(line) ?? [];
  const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
  const escaped = folder.replace(/[\\*?[\]]/g, '\\$&');
  return `${negation}/${escaped}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}

/** The root of the repository that contains a location. */
export function repositoryOf(location: string): string | null {
  if (existsSync(join(location, '.git'))) return location;
  return dirname(location) === location ? null : repositoryOf(dirname(location));
}

/** A repository's git folder, and the one that its worktrees share. `.git` may be a file that points to the first. */
export function gitFoldersOf(top: string): { own: string; common: string } {
  const textAt = (location: string): string | undefined => readIfPossible(location, 4096)?.toString().trim();
  const folder = resolve(top, textAt(join(top, '.git'))?.replace(/^gitdir: /, '') ?? '.git');
  return { own: folder, common: resolve(folder, textAt(join(folder, 'commondir')) ?? '.') };
}

/** The gitignore rules for one folder. It needs neither git nor a repository. */
export class GitIgnore {
  /** Every file that rules were looked for in. */
  readonly locations: string[] = [];
  readonly #top: string;
  /** The folder's path from `#top`. */
  readonly #start: string;
  #rules: Ignore | null = null;

  constructor(folder: string, site: string) {
    const inner = isWithin(site, folder) ? site : folder;
    this.#top = repositoryOf(inner) ?? inner;
    const names = relative(this.#top, folder).split(sep).filter(Boolean);
    this.#start = names.join('/');
    this.#read(join(gitFoldersOf(this.#top).common, 'info', 'exclude'), '');
    for (let depth = 0; depth <= names.length; depth++) {
      const path = names.slice(0, depth).join('/');
      // If a repository ignores the whole site, as a dotfiles repository does, its rules do not apply to the site.
      if (depth > 0 && join(this.#top, path) === inner && this.#rules?.ignores(`${path}/`)) this.#rules = null;
      if (depth < names.length) this.#read(join(this.#top, path, '.gitignore'), path);
    }
  }

  #read(location: string, folder: string): void {
    this.locations.push(location);
    const bytes = readIfPossible(location, MAX_PAGE_BYTES);
    if (!bytes) return;
    // Git ignores case where the file system does.
    const options = { ignorecase: process.platform !== 'linux', allowRelativePaths: true };
    const lines = decodeText(bytes)
      .normalize('NFC')
      .split('\n')
      .filter((line) => /^[^#]/.test(line) && /[^\s!/]/.test(line));
    this.#rules ??= createIgnore()(options);
    this.#rules.add(lines.map((line) => fromTop(line, folder.normalize('NFC'))));
  }

  /** Adds the `.gitignore` of this folder or a subfolder. Parent folders must be added first. */
  add(path: string, location: string): void {
    this.#read(location, pathIn(this.#start, path).replace(/\/$/, ''));
  }

  /** Whether git ignores a path relative to the folder. A subfolder's path must end in `/`. */
  ignores(path: string): boolean {
    return this.#rules?.ignores(pathIn(this.#start, path).normalize('NFC')) ?? false;
  }
}
