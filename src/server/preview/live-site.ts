import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadSnapshot, type Snapshot } from '../../publish/snapshot.ts';
import { type Config, type LoadOptions, readConfig } from '../../source/config.ts';
import { Disk } from '../../source/disk.ts';
import { isWithin, realLocation } from '../../source/locations.ts';
import { forgetModules } from '../../source/modules.ts';
import { formatProblem, messageOf, NOWHERE, type Problem, Problems, SiteError } from '../../source/problems.ts';
import { type Changes, Watcher } from './watcher.ts';

/** The site as the last load left it. */
export interface Loaded {
  /** Null if the site could not be read at all. */
  snapshot: Snapshot | null;
  /** What would fail a build, before any page is rendered. */
  errors: readonly Problem[];
  basePath: string;
}

/** Is told what happens to a live site. */
export interface LiveListener {
  /** Problems that the last snapshot did not have. */
  onProblems(problems: readonly Problem[]): void;
  onReload(change: { milliseconds: number; isOnlyStyles: boolean; isMended: boolean }): void;
}

/** File times are coarse, so a change is looked for from a little before the watcher stopped. */
const CLOCK_SLACK = 2000;
const WATCH_ATTEMPTS = 5;

/** A site that follows the disk: each change makes a new snapshot, for which only the changed files are read. */
export class LiveSite {
  readonly folder: string;
  readonly #options: LoadOptions;
  readonly #listener: LiveListener;
  readonly #disk = new Disk();
  readonly #watcher = new Watcher(() => this.#enqueue());
  #current: Promise<Loaded>;
  #isQueued = false;
  #isStopped = false;
  #lastLoad = Date.now();
  #reported = new Set<string>();

  constructor(folder: string, options: LoadOptions, listener: LiveListener) {
    this.folder = realLocation(resolve(folder));
    this.#options = options;
    this.#listener = listener;
    this.#current = this.#load('/', false);
  }

  /** The site with every change that is known so far. */
  current(): Promise<Loaded> {
    return this.#current;
  }

  /** Passes on the problems that have not been passed on since they arose. */
  report(problems: readonly Problem[]): void {
    const fresh = problems.filter((problem) => !this.#reported.has(formatProblem(problem)));
    for (const problem of fresh) this.#reported.add(formatProblem(problem));
    if (fresh.length > 0) this.#listener.onProblems(fresh);
  }

  async #watch(config: Config | null, isForced: boolean, problems: Problems): Promise<void> {
    const folders = config?.reach ?? [this.folder];
    const skipped =
      config && !folders.some((folder) => isWithin(config.out.location, folder)) ? [config.out.location] : [];
    for (let attempt = 1; !this.#isStopped; attempt++) {
      try {
        if (await this.#watcher.watch(folders, skipped, isForced))
          this.#disk.forgetChangedSince(this.#lastLoad - CLOCK_SLACK);
        return;
      } catch (thrown) {
        // A folder that is removed while the watcher walks it fails one attempt.
        if (attempt === WATCH_ATTEMPTS)
          return problems.warn(NOWHERE, `changes cannot be watched: ${messageOf(thrown)}. Restart gen to see them.`);
        await sleep(20 * attempt);
      }
    }
  }

  async #load(lastBasePath: string, mustRewatch: boolean): Promise<Loaded> {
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
      snapshot = await loadSnapshot(config, problems, this.#disk);
      problems = snapshot.tree.problems;
    } catch (thrown) {
      if (thrown instanceof SiteError) problems.absorb(thrown);
      else problems.error(NOWHERE, `the site could not be loaded: ${messageOf(thrown)}`);
    }
    this.#lastLoad = started;
    const { list } = problems;
    this.report(list);
    this.#reported = new Set(list.map(formatProblem));
    return {
      snapshot,
      errors: list.filter(({ severity }) => severity === 'error'),
      basePath: config?.basePath ?? lastBasePath,
    };
  }

  async #apply(changes: Changes, last: Loaded): Promise<Loaded> {
    const started = performance.now();
    for (const location of changes.edited)
      if (last.errors.length === 0 && this.#disk.isUnchanged(location)) changes.edited.delete(location);
    if (changes.isEmpty || this.#isStopped) return last;
    const locations = [...changes.edited, ...changes.replaced];
    this.#disk.forgetFiles(changes.edited);
    // A file that could not be read or listed may have been mended by a change of permissions.
    this.#disk.forgetTrees(last.errors.length > 0 ? new Set(locations) : changes.replaced);
    if (changes.isUnsure || locations.some((location) => /\.(?:[cm]?js|json)$/.test(location))) forgetModules();
    const loaded = await this.#load(last.basePath, changes.isUnsure);
    const isOnlyStyles =
      !changes.isUnsure &&
      last.errors.length + loaded.errors.length === 0 &&
      locations.every((location) => location.endsWith('.css'));
    this.#listener.onReload({
      milliseconds: performance.now() - started,
      isOnlyStyles,
      isMended: last.errors.length > 0 && loaded.errors.length === 0,
    });
    return loaded;
  }

  #enqueue(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.#current = this.#current.then((last) => {
      this.#isQueued = false;
      return this.#apply(this.#watcher.take(), last);
    });
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#current;
    await this.#watcher.stop();
  }
}
