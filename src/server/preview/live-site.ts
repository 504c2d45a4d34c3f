import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isWithin, realLocation } from '../../base/locations.ts';
import {
  errorsIn,
  failure,
  formatProblem,
  messageOf,
  NOWHERE,
  type Problem,
  Problems,
  SiteError,
} from '../../base/problems.ts';
import { loadSnapshot, type Snapshot } from '../../publish/snapshot.ts';
import { Disk } from '../../source/files/disk.ts';
import { statsOf } from '../../source/files/read.ts';
import { type Config, type LoadOptions, readConfig } from '../../source/options/config.ts';
import { ChangeFilter } from './change-filter.ts';
import { DiskChanges, hasEvents, Watcher } from './watcher.ts';

/** The result of one load. */
export interface LoadResult {
  /** Null if the site could not be read at all. */
  snapshot: Snapshot | null;
  /** What would fail a build, before any page is rendered. */
  errors: readonly Problem[];
  basePath: string;
}

/** Receives the events of a live site. */
export interface LiveListener {
  /** Problems that the last snapshot did not have. */
  onProblems(problems: readonly Problem[]): void;
  /** A file has changed, so this load is about to be replaced. */
  onOutdated?(last: LoadResult): void;
  onReload(change: { milliseconds: number; isFixed: boolean }): void;
}

/** File times are coarse, so changes are looked for from slightly before the watcher stopped. */
const CLOCK_SLACK = 2000;
const WATCH_ATTEMPTS = 5;
const LOAD_TIMEOUT = 10_000;
const RETRY_DELAY = 1000;
/** Long enough for the browser to have fetched the new page first. */
const SWEEP_DELAY = 300;
const NO_EVENTS =
  'the optional binary of "@parcel/watcher" is not installed, so gen polls for changes, which is slow on a large site. Reinstall gen without --omit=optional.';

/** A site that stays in sync with the disk. Each change creates a new snapshot, and only changed files are reread. */
export class LiveSite {
  readonly folder: string;
  readonly #options: LoadOptions;
  readonly #listener: LiveListener;
  readonly disk: Disk;
  /** The files whose content in the overlay has changed since the last load. */
  readonly #unsaved = new Set<string>();
  readonly #watcher = new Watcher(
    () => this.#enqueue(),
    (location) => this.#filter.matters(location),
  );
  readonly #polling = setInterval(() => this.#poll(), RETRY_DELAY).unref();
  /** When the next page is due, or expires. */
  #nextChange: number | null = null;
  #current: Promise<LoadResult>;
  #onNextChange: (() => void) | null = null;
  #retry: NodeJS.Timeout | undefined;
  #sweep: NodeJS.Timeout | undefined;
  readonly #filter: ChangeFilter;
  #isQueued = false;
  #isStopped = false;
  #lastLoad = Date.now();
  #reported = new Set<string>();

  constructor(folder: string, options: LoadOptions, listener: LiveListener) {
    this.folder = resolve(folder);
    this.#options = options;
    this.#listener = listener;
    this.disk = new Disk(options.overlay);
    this.#filter = new ChangeFilter(this.disk);
    this.#current = this.#load('/', false);
    if (hasEvents()) return;
    listener.onProblems([{ code: 'watch-failed', severity: 'hint', ...NOWHERE, message: NO_EVENTS }]);
    void this.#current.then(() => this.#sweepSoon());
  }

  #poll(): void {
    const changes = this.#filter.poll();
    if (this.#nextChange !== null && Date.now() >= this.#nextChange) {
      this.#nextChange = null;
      changes.needsRescan = true;
    }
    this.#watcher.add(changes);
  }

  /** Looks for changes that raised no event: once after each load, or repeatedly if events are not available. */
  #sweepSoon(): void {
    clearTimeout(this.#sweep);
    if (this.#isStopped) return;
    this.#sweep = setTimeout(() => {
      if (!hasEvents()) this.#sweepSoon();
      this.#watcher.add(this.#filter.sweep());
    }, SWEEP_DELAY).unref();
  }

  /** The site with every change that is known so far. */
  current(): Promise<LoadResult> {
    return this.#current;
  }

  /** Reloads the site, since the overlay has new content for a file, or no longer has any. */
  reloadUnsaved(location: string): void {
    this.#unsaved.add(location);
    this.#enqueue();
  }

  /** Reports the problems that have not been reported since they first appeared. */
  report(problems: readonly Problem[]): void {
    const fresh = problems.filter((problem) => !this.#reported.has(formatProblem(problem)));
    for (const problem of fresh) this.#reported.add(formatProblem(problem));
    if (fresh.length > 0) this.#listener.onProblems(fresh);
  }

  async #watch(config: Config | null, isForced: boolean, problems: Problems): Promise<void> {
    const folders = config?.allowedFolders ?? [realLocation(this.folder)];
    this.#filter.follow(this.folder, folders, config?.staticFolders.map(({ location }) => location) ?? []);
    const skipped =
      config && !folders.some((folder) => isWithin(config.out.location, folder)) ? [config.out.location] : [];
    for (let attempt = 1; !this.#isStopped; attempt++) {
      try {
        if (await this.#watcher.watch(folders, skipped, isForced)) {
          this.disk.invalidateChangedSince(this.#lastLoad - CLOCK_SLACK);
        }
        return;
      } catch (thrown) {
        // A folder that is removed while the watcher walks it fails one attempt.
        if (attempt === WATCH_ATTEMPTS) {
          const message = `cannot watch for changes: ${messageOf(thrown)}. Restart gen to see your changes.`;
          return problems.warn('watch-failed', NOWHERE, message);
        }
        await sleep(20 * attempt);
      }
    }
  }

  /** Fails a slow load once another change is waiting, since a script may never finish. */
  #failIfStuck(): Promise<never> {
    const started = Date.now();
    return new Promise((_, reject) => {
      this.#onNextChange = () => {
        const fail = (): void =>
          reject(
            failure(
              'script-error',
              NOWHERE,
              'the site did not finish loading. Look for a script that awaits a promise that never resolves.',
            ),
          );
        setTimeout(fail, started + LOAD_TIMEOUT - Date.now()).unref();
      };
    });
  }

  async #load(lastBasePath: string, mustRewatch: boolean): Promise<LoadResult> {
    const started = Date.now();
    let problems = new Problems();
    let config: Config | null = null;
    let snapshot: Snapshot | null = null;
    try {
      try {
        config = readConfig(this.folder, this.#options, new Problems());
      } finally {
        await this.#watch(config, mustRewatch, problems);
      }
      // Read again, now that no change can be missed.
      config = readConfig(this.folder, this.#options, problems);
      snapshot = await Promise.race([loadSnapshot(config, problems, this.disk), this.#failIfStuck()]);
      problems = snapshot.problems;
    } catch (thrown) {
      if (thrown instanceof SiteError) problems.absorb(thrown);
      else problems.error('internal-error', NOWHERE, `the site could not be loaded: ${messageOf(thrown)}`);
    }
    this.#lastLoad = started;
    this.#nextChange = this.#options.now === undefined ? (snapshot?.tree.nextChange ?? null) : null;
    this.#onNextChange = null;
    // A missing folder cannot be watched, so a site that refers to one is reloaded on a timer.
    const isMissingFolder =
      !config ||
      problems.list.some(({ severity, path }) => severity === 'error' && (path === config?.metaLabel || path === null));
    clearTimeout(this.#retry);
    if (isMissingFolder) {
      const rescan = Object.assign(new DiskChanges(), {
        needsRescan: true,
        needsResubscribing: process.platform === 'linux',
      });
      this.#retry = setTimeout(() => this.#watcher.add(rescan), RETRY_DELAY).unref();
    }
    const { list } = problems;
    this.report(list);
    this.#reported = new Set(list.map(formatProblem));
    return { snapshot, errors: errorsIn(list), basePath: config?.basePath ?? lastBasePath };
  }

  async #apply(changes: DiskChanges, last: LoadResult): Promise<LoadResult> {
    const started = performance.now();
    // A change of permissions may have fixed a file or folder that could not be read.
    const mayBeReadable = last.errors.length > 0 && !changes.isEmpty;
    for (const location of this.#unsaved) (statsOf(location) ? changes.edited : changes.replaced).add(location);
    this.#unsaved.clear();
    this.#filter.dropUnchanged(changes);
    if (changes.isEmpty || this.#isStopped) return last;
    this.#listener.onOutdated?.(last);
    const locations = [...changes.edited, ...changes.replaced];
    this.disk.invalidateFiles(changes.edited);
    this.disk.invalidateTrees(mayBeReadable ? new Set(locations) : changes.replaced);
    // Subscribing again does this itself, once no more changes can be missed.
    if (changes.needsRescan && !changes.needsResubscribing)
      this.disk.invalidateChangedSince(this.#lastLoad - CLOCK_SLACK);
    const loaded = await this.#load(last.basePath, changes.needsResubscribing);
    const textOf = ({ errors }: LoadResult): string => errors.map(formatProblem).join('\n');
    if (locations.length === 0 && loaded.errors.length > 0 && textOf(loaded) === textOf(last)) return loaded;
    const isFixed = last.errors.length > 0 && loaded.errors.length === 0;
    this.#listener.onReload({ milliseconds: performance.now() - started, isFixed });
    return loaded;
  }

  #enqueue(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.#onNextChange?.();
    this.#current = this.#current.then(async (last) => {
      this.#isQueued = false;
      const changes = this.#watcher.take();
      // A sweep of a large site would delay the next keystroke, and only a change on disk can hide another.
      const isOnDisk = !changes.isEmpty || this.#unsaved.size === 0;
      if (isOnDisk) clearTimeout(this.#sweep);
      const loaded = await this.#apply(changes, last);
      if (isOnDisk) this.#sweepSoon();
      return loaded;
    });
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    clearInterval(this.#polling);
    await Promise.race([this.#current, sleep(RETRY_DELAY, null, { ref: false })]);
    await this.#watcher.stop();
  }
}
