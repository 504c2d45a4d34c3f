import { basename, sep } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { isWithin } from '../../base/locations.ts';
import { at, type Problems } from '../../base/problems.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import type { Folder } from '../options/site-folders.ts';
import { DANGLING_LINK, OUTWARD_LINK } from './listing.ts';
import { isDanglingLink, isFolder, readIfPossible, type SourceFile, statsOf } from './read.ts';
import { type Scan, type ScanRules, scanFolder } from './scan.ts';

/** Remembers what was read, so that a later load reads only what it is told has changed. */
export class Disk {
  readonly #scans = new Map<string, Scan>();
  readonly #probes = new Map<string, boolean>();
  readonly #readings = new Map<string, Map<string, unknown>>();

  /** Whether something is at a location. `listAgain` looks there too from then on. */
  has(location: string): boolean {
    const isThere = statsOf(location) !== null;
    this.#probes.set(location, isThere);
    return isThere;
  }

  /** The files below a folder. A folder that does not exist has none. */
  list(folder: Folder, rules: ScanRules, problems: Problems): SourceFile[] {
    return this.scan(folder, rules, problems)?.files ?? [];
  }

  /** The same, with what was left out. Null for a folder that cannot be read. */
  scan(folder: Folder, rules: ScanRules, problems: Problems): Scan | null {
    if (isDanglingLink(folder.location)) problems.warn('skipped-file', at(folder.label), `skipped: ${DANGLING_LINK}`);
    if (!isFolder(folder.location)) {
      this.has(folder.location);
      return null;
    }
    if (!rules.allowedFolders.some((allowed) => isWithin(allowed, folder.location))) {
      problems.warn('skipped-file', at(folder.label), `skipped: ${OUTWARD_LINK}`);
      return null;
    }
    const scan = getOrInsert(this.#scans, JSON.stringify([folder, rules]), () => scanFolder(folder, rules));
    for (const problem of scan.problems) problems.add(problem);
    return scan;
  }

  /**
   * Scans every remembered folder again, and gives the locations of its files, and of those that differ from the last
   * scan.
   */
  listAgain(): { listed: string[]; cameOrWent: string[] } {
    const locationsOf = (scans: Scan[]): Set<string> =>
      new Set(scans.flatMap(({ files }) => files.map(({ location }) => location)));
    const before = locationsOf([...this.#scans.values()]);
    const now = locationsOf(
      [...this.#scans.keys()].map((key) => scanFolder(...(JSON.parse(key) as [Folder, ScanRules]))),
    );
    for (const [location, wasThere] of this.#probes) {
      if (wasThere) before.add(location);
      if (this.has(location)) now.add(location);
    }
    return {
      listed: [...now],
      cameOrWent: [...before, ...now].filter((location) => before.has(location) !== now.has(location)),
    };
  }

  /** What is remembered for one purpose, by the location of the file that it came from. */
  readings<Reading>(purpose: string): Map<string, Reading> {
    return getOrInsert(this.#readings, purpose, () => new Map()) as Map<string, Reading>;
  }

  /** Whether a file still holds the bytes that are remembered of it. One save often gives two events. */
  isUnchanged(location: string): boolean {
    const remembered = [...this.#readings.values()]
      .map((readings) => readings.get(location))
      .filter((each) => each !== undefined);
    const bytes = remembered.length > 0 ? readIfPossible(location, MAX_PAGE_BYTES) : null;
    return (
      bytes !== null && remembered.every((reading) => (reading as { bytes?: Buffer } | null)?.bytes?.equals(bytes))
    );
  }

  /**
   * Forgets all listings, and the files that have changed since a time, for when the watcher may have missed events.
   */
  forgetChangedSince(time: number): void {
    this.#scans.clear();
    for (const readings of this.#readings.values()) {
      for (const location of readings.keys()) {
        if ((statsOf(location)?.ctimeMs ?? time) >= time) readings.delete(location);
      }
    }
  }

  /** Whether anything is remembered of a file. */
  knows(location: string): boolean {
    return [...this.#readings.values()].some((readings) => readings.has(location));
  }

  /** Forgets files whose content has changed. */
  forgetFiles(locations: Iterable<string>): void {
    for (const location of locations) {
      if (basename(location) === '.gitignore') this.#scans.clear();
      for (const readings of this.#readings.values()) readings.delete(location);
    }
  }

  /** Forgets all listings, and everything at or below locations that came, went or were replaced. */
  forgetTrees(locations: ReadonlySet<string>): void {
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
