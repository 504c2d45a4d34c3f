import { basename, sep } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { isWithin } from '../../base/locations.ts';
import { at, type Problems } from '../../base/problems.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import type { Folder } from '../options/site-folders.ts';
import { DANGLING_LINK, OUTWARD_LINK } from './listing.ts';
import type { Overlay } from './overlay.ts';
import { isDanglingLink, isFolder, readIfPossible, type SourceFile, statsOf } from './read.ts';
import { type Scan, type ScanRules, scanFolder } from './scan.ts';

function rulesAt(location: string): string | undefined {
  return readIfPossible(location, MAX_PAGE_BYTES)?.toString();
}

/** Caches folder scans and file contents, so that a reload only reads what was reported as changed. */
export class Disk {
  readonly overlay: Overlay | undefined;
  readonly #scans = new Map<string, Scan>();
  readonly #probes = new Map<string, boolean>();
  readonly #readings = new Map<string, Map<string, unknown>>();
  /** The content of each file of gitignore rules that was consulted. Most are outside the watched folders. */
  readonly #rules = new Map<string, string | undefined>();

  constructor(overlay?: Overlay) {
    this.overlay = overlay;
  }

  /** A disk with another overlay, which starts with what this one has read of the files that are not `changed`. */
  fork(overlay: Overlay, changed: ReadonlySet<string>): Disk {
    const fork = new Disk(overlay);
    for (const [purpose, readings] of this.#readings) fork.#readings.set(purpose, new Map(readings));
    fork.invalidateTrees(changed);
    return fork;
  }

  /** The content of a file, which the overlay may replace. Null on any failure. */
  read(location: string): Buffer | null {
    return this.overlay?.contents.get(location) ?? readIfPossible(location, MAX_PAGE_BYTES);
  }

  /** From now on, `changedRules` checks these files. One that is known keeps its text, as a cached scan may rest on that. */
  followRules(locations: readonly string[]): void {
    for (const location of locations) if (!this.#rules.has(location)) this.#rules.set(location, rulesAt(location));
  }

  /** The files of gitignore rules that have changed since the last call. */
  changedRules(): string[] {
    const changed = [...this.#rules].flatMap(([location, text]) => (rulesAt(location) === text ? [] : location));
    for (const location of changed) this.#rules.set(location, rulesAt(location));
    return changed;
  }

  /** Whether a location exists. From then on, `rescan` checks it too. */
  has(location: string): boolean {
    const isThere = statsOf(location) !== null;
    this.#probes.set(location, isThere);
    return isThere;
  }

  /** The files below a folder. A folder that does not exist has none. */
  list(folder: Folder, rules: ScanRules, problems: Problems): SourceFile[] {
    return this.scan(folder, rules, problems)?.files ?? [];
  }

  /** Like `list`, but also returns what was left out. Null for a folder that cannot be read. */
  scan(folder: Folder, rules: ScanRules, problems: Problems): Scan | null {
    if (isDanglingLink(folder.location)) problems.warn('skipped-file', at(folder.label), `skipped: ${DANGLING_LINK}`);
    const { overlay } = this;
    if (!isFolder(folder.location) && !overlay?.fills(folder.location)) {
      this.has(folder.location);
      return null;
    }
    if (!rules.allowedFolders.some((allowed) => isWithin(allowed, folder.location))) {
      problems.warn('skipped-file', at(folder.label), `skipped: ${OUTWARD_LINK}`);
      return null;
    }
    const scan = getOrInsert(this.#scans, JSON.stringify([folder, rules]), () => {
      const fresh = scanFolder(folder, rules, overlay);
      for (const location of fresh.rules) this.#rules.set(location, rulesAt(location));
      return fresh;
    });
    problems.addAll(scan.problems);
    return overlay?.contents.size ? { ...scan, files: scan.files.map((file) => overlay.apply(file)) } : scan;
  }

  /** Rescans every cached folder. Returns all file locations, and those added or removed since the cached scan. */
  rescan(): { listed: string[]; addedOrRemoved: string[] } {
    const locationsOf = (scans: Scan[]): Set<string> =>
      new Set(scans.flatMap(({ files }) => files.map(({ location }) => location)));
    const before = locationsOf([...this.#scans.values()]);
    const now = locationsOf(
      [...this.#scans.keys()].map((key) => scanFolder(...(JSON.parse(key) as [Folder, ScanRules]), this.overlay)),
    );
    for (const [location, wasThere] of this.#probes) {
      if (wasThere) before.add(location);
      if (this.has(location)) now.add(location);
    }
    const addedOrRemoved = [...before, ...now].filter((location) => before.has(location) !== now.has(location));
    return { listed: [...now], addedOrRemoved };
  }

  /** The cache for one purpose, keyed by the location of the source file. */
  readings<Reading>(purpose: string): Map<string, Reading> {
    return getOrInsert(this.#readings, purpose, () => new Map()) as Map<string, Reading>;
  }

  /** Whether a file still has its cached bytes. One save often fires two watcher events. */
  isUnchanged(location: string): boolean {
    const remembered = [...this.#readings.values()]
      .map((readings) => readings.get(location))
      .filter((each) => each !== undefined);
    const bytes = remembered.length > 0 ? this.read(location) : null;
    return (
      bytes !== null && remembered.every((reading) => (reading as { bytes?: Buffer } | null)?.bytes?.equals(bytes))
    );
  }

  /** Drops all scans, and the files changed since `time`. For when the watcher may have missed events. */
  invalidateChangedSince(time: number): void {
    this.#scans.clear();
    for (const readings of this.#readings.values()) {
      for (const location of readings.keys()) {
        if ((statsOf(location)?.ctimeMs ?? time) >= time) readings.delete(location);
      }
    }
  }

  /** Whether anything is cached for a file. */
  knows(location: string): boolean {
    return [...this.#readings.values()].some((readings) => readings.has(location));
  }

  /** Drops files whose content has changed. */
  invalidateFiles(locations: Iterable<string>): void {
    for (const location of locations) {
      if (basename(location) === '.gitignore') this.#scans.clear();
      for (const readings of this.#readings.values()) readings.delete(location);
    }
  }

  /** Drops all scans, and everything at or below locations that were added, removed or replaced. */
  invalidateTrees(locations: ReadonlySet<string>): void {
    if (locations.size === 0) return;
    this.#scans.clear();
    const isAffected = (location: string): boolean => {
      for (let end = location.length; end > 0; end = location.lastIndexOf(sep, end - 1)) {
        if (locations.has(location.slice(0, end))) return true;
      }
      return false;
    };
    for (const readings of this.#readings.values()) {
      for (const location of readings.keys()) if (isAffected(location)) readings.delete(location);
    }
  }
}
