import { fstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { isWithin, labelOf, realLocation } from '../../base/locations.ts';
import type { Disk } from '../../source/files/disk.ts';
import { identityOf, readIfPossible, statsOf } from '../../source/files/read.ts';
import { META_FILES } from '../../source/options/config.ts';
import { Changes } from './watcher.ts';

/** File times lag the clock by up to a tick of the kernel. */
const TICK = 50;
const SIDE_FILE = /(?<!site)\.json$|\.(?:log|txt)$/;

/** Whether gen's own messages go into a file. Each would else be a change, and set off the next. */
function isOwnLog(location: string): boolean {
  const stats = statsOf(location);
  return [1, 2]
    .map((descriptor) => fstatSync(descriptor))
    .some((log) => log.isFile() && log.ino === stats?.ino && log.dev === stats.dev);
}

/** Holds the watcher's events against the disk: it drops those that changed nothing, and finds those that were lost. */
export class ChangeFilter {
  #site = '';
  /** The site, content and theme folders, each with what tells it from one that takes its place. */
  #roots = new Map<string, string | null>();
  /** The static folders, whose dot-files count too. */
  #verbatim: readonly string[] = [];
  readonly #disk: Disk;
  /** The time and size of files when their last event was taken. */
  #stamps = new Map<string, string>();
  readonly #sideFiles = new Map<string, string>();
  #lastSweep = Date.now();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** Says which folders the site is read from. `typed` is the site's as it was given, which may be a link. */
  follow(typed: string, folders: readonly string[], verbatim: readonly string[]): void {
    this.#verbatim = verbatim;
    this.#site = realLocation(typed);
    this.#roots = new Map([this.#site, ...folders, typed].map((folder) => [folder, identityOf(folder)]));
  }

  /** Whether a change at a location can change the site. Editors and tools write below dot-folders all the time. */
  matters(location: string): boolean {
    if (this.#disk.knows(location) || this.#verbatim.some((folder) => isWithin(folder, location))) return true;
    const isInSight = (root: string): boolean =>
      isWithin(root, location) &&
      !/(?:^|\/)(?:\.(?!gitignore$|theme$|env[^/]*$|$)|node_modules(?:\/|$))/.test(labelOf(root, location));
    // A script may import a module from anywhere.
    return (
      [...this.#roots.keys()].some(isInSight) ||
      (/\.[cm]?[jt]s$/.test(location) && !/[\\/](?:node_modules|\.\w+[\\/]plugins)[\\/]/.test(location))
    );
  }

  /** The folders that have been replaced as a whole. A watcher stays with the old folder, and tells nothing of that. */
  replacedRoots(): Changes {
    const changes = new Changes();
    for (const [root, identity] of this.#roots) if (identityOf(root) !== identity) changes.replaced.add(root);
    changes.isUnsure = changes.replaced.size > 0;
    return changes;
  }

  #stampOf(location: string, since = 0): string | null {
    const stats = statsOf(location);
    return stats && stats.ctimeMs >= since ? `${stats.ctimeMs} ${stats.size}` : null;
  }

  /** A script may write a file of its own beside `meta.yaml` on every run, and that must not start the next. */
  #isUnchanged(location: string): boolean {
    if (dirname(location) !== this.#site || !SIDE_FILE.test(location)) return this.#disk.isUnchanged(location);
    const before = this.#sideFiles.get(location);
    const bytes = readIfPossible(location);
    if (!bytes) return false;
    this.#sideFiles.set(location, hashOf(bytes));
    return before === this.#sideFiles.get(location);
  }

  /** Notes the files of some changes as seen, and drops the edits that left a file as it was. */
  sift({ edited, replaced }: Changes): void {
    for (const location of [...edited, ...replaced]) this.#stamps.set(location, this.#stampOf(location) ?? '');
    for (const location of edited) if (isOwnLog(location) || this.#isUnchanged(location)) edited.delete(location);
  }

  /** The changes that no event told of. The watcher loses an event that comes just as it hands over others. */
  sweep(): Changes {
    const since = this.#lastSweep - TICK;
    this.#lastSweep = Date.now();
    const missed = new Changes();
    const { listed, cameOrWent } = this.#disk.listAgain();
    const stamps = new Map<string, string>();
    for (const location of [...listed, ...META_FILES.map((name) => join(this.#site, name))]) {
      const stamp = this.#stampOf(location, since);
      if (stamp === null) continue;
      stamps.set(location, stamp);
      if (stamp !== this.#stamps.get(location)) missed.edited.add(location);
    }
    this.#stamps = stamps;
    for (const location of cameOrWent) missed.replaced.add(location);
    return missed;
  }
}
