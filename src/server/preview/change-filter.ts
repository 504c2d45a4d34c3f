import { fstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { isWithin, labelOf, realLocation } from '../../base/locations.ts';
import type { Disk } from '../../source/files/disk.ts';
import { identityOf, readIfPossible, statsOf } from '../../source/files/read.ts';
import { META_FILES } from '../../source/options/config.ts';
import { DiskChanges } from './watcher.ts';

/** File times lag behind the clock by up to one kernel tick, in milliseconds. */
const TICK = 50;
const SIDE_FILE = /(?<!site)\.json$|\.(?:log|txt)$/;

/** The files that stdout and stderr are redirected to. */
const logFiles = lazy(() => [fstatSync(1), fstatSync(2)].filter((stats) => stats.isFile()));

/** Whether gen's output is redirected to this file. Each message would otherwise trigger a reload, and so the next. */
function isOwnLog(location: string): boolean {
  const stats = logFiles().length > 0 ? statsOf(location) : null;
  return logFiles().some(({ ino, dev }) => ino === stats?.ino && dev === stats.dev);
}

/** Checks the watcher's events against the disk: drops those that changed nothing, and finds missed changes. */
export class ChangeFilter {
  #site = '';
  /** The site, content and theme folders, each with an identity that changes if the folder is replaced. */
  #roots = new Map<string, string | null>();
  /** In these, dot-files count too. */
  #staticFolders: readonly string[] = [];
  readonly #disk: Disk;
  /** The ctime and size of each file when its last event was handled. */
  #stamps = new Map<string, string>();
  readonly #sideFiles = new Map<string, string>();
  #lastSweep = Date.now();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** Sets the folders that the site is read from. `siteAsGiven` may be a symbolic link. */
  follow(siteAsGiven: string, folders: readonly string[], staticFolders: readonly string[]): void {
    this.#staticFolders = staticFolders;
    this.#site = realLocation(siteAsGiven);
    this.#roots = new Map([this.#site, ...folders, siteAsGiven].map((folder) => [folder, identityOf(folder)]));
  }

  /** Whether a change here can affect the site. Editors and tools write to dot-folders all the time. */
  matters(location: string): boolean {
    if (this.#disk.knows(location) || this.#staticFolders.some((folder) => isWithin(folder, location))) return true;
    const isVisibleIn = (root: string): boolean =>
      isWithin(root, location) &&
      !/(?:^|\/)(?:\.(?!gitignore$|theme$|env[^/]*$|$)|node_modules(?:\/|$))/.test(labelOf(root, location));
    if ([...this.#roots.keys()].some(isVisibleIn)) return true;
    // A script may import a module from anywhere.
    return /\.[cm]?[jt]s$/.test(location) && !/[\\/](?:node_modules|\.\w+[\\/]plugins)[\\/]/.test(location);
  }

  /** The changes that raise no event: a root folder that was replaced as a whole, and gitignore rules outside the roots. */
  poll(): DiskChanges {
    const changes = new DiskChanges();
    for (const [root, identity] of this.#roots) if (identityOf(root) !== identity) changes.replaced.add(root);
    changes.needsResubscribing = changes.replaced.size > 0;
    changes.needsRescan = changes.needsResubscribing;
    for (const location of this.#disk.changedRules()) changes.replaced.add(location);
    return changes;
  }

  #stampOf(location: string, since = 0): string | null {
    const stats = statsOf(location);
    return stats && stats.ctimeMs >= since ? `${stats.ctimeMs} ${stats.size}` : null;
  }

  /** A script may rewrite a file next to `meta.yaml` on every run, which must not trigger another run. */
  #isUnchanged(location: string): boolean {
    if (dirname(location) !== this.#site || !SIDE_FILE.test(location)) return this.#disk.isUnchanged(location);
    const before = this.#sideFiles.get(location);
    const bytes = readIfPossible(location);
    if (!bytes) return false;
    this.#sideFiles.set(location, hashOf(bytes));
    return before === this.#sideFiles.get(location);
  }

  /** Records these changes as seen, and removes the edits that need no reload. */
  dropUnchanged({ edited, replaced }: DiskChanges): void {
    for (const location of [...edited, ...replaced]) this.#stamps.set(location, this.#stampOf(location) ?? '');
    for (const location of edited) if (isOwnLog(location) || this.#isUnchanged(location)) edited.delete(location);
  }

  /** The changes that had no event. The watcher can lose an event that arrives while it delivers others. */
  sweep(): DiskChanges {
    const since = this.#lastSweep - TICK;
    this.#lastSweep = Date.now();
    const missed = new DiskChanges();
    const { listed, addedOrRemoved } = this.#disk.rescan();
    const stamps = new Map<string, string>();
    for (const location of [...listed, ...META_FILES.map((name) => join(this.#site, name))]) {
      const stamp = this.#stampOf(location, since);
      if (stamp === null) continue;
      stamps.set(location, stamp);
      if (stamp !== this.#stamps.get(location)) missed.edited.add(location);
    }
    this.#stamps = stamps;
    for (const location of addedOrRemoved) missed.replaced.add(location);
    return missed;
  }
}
