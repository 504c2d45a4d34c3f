import { setTimeout as sleep } from 'node:timers/promises';
import { type Problem, SiteError } from '../base/problems.ts';
import { type BuildOptions, type BuildResult, withoutBuildOptions, writeSnapshot } from '../publish/build.ts';
import { Cancelled } from '../publish/feature-folders.ts';
import { checkOutputFolder } from '../publish/output/guard.ts';
import type { Snapshot } from '../publish/snapshot.ts';
import { LiveSite, type LoadResult } from './preview/live-site.ts';

const STOP_TIMEOUT = 5000;
const SAVE_DELAY = 100;

/** Receives the result of each build. */
interface BuildListener {
  onBuilt(result: BuildResult, milliseconds: number): void;
  /** The search index of the last build has been written. */
  onIndexed(result: BuildResult, milliseconds: number): void;
  /** The previous output is left in place. */
  onFailed(problems: readonly Problem[]): void;
}

/**
 * Builds a site now and after each change. Only changed files are reread, but every page is rendered. After a change
 * the pages are written first, and the search index follows. Once it has, the output is that of a cold build.
 */
export class WatchBuild {
  readonly #options: BuildOptions;
  readonly #listener: BuildListener;
  readonly #site: LiveSite;
  #lastLoad: LoadResult | null = null;
  #hasOutput = false;
  /** The snapshot whose pages are in the output folder, while its search index is not. */
  #unindexed: Snapshot | null = null;
  /** The snapshot whose search index is being made. */
  #indexing: Snapshot | null = null;
  #queue: Promise<void> = Promise.resolve();
  #waitingBuilds = 0;

  constructor(folder: string, options: BuildOptions, listener: BuildListener) {
    this.#options = options;
    this.#listener = listener;
    this.#site = new LiveSite(folder, withoutBuildOptions(options), {
      onProblems: () => {},
      onOutdated: () => this.#indexing?.routes.folders.cancel(),
      onReload: ({ milliseconds }) => this.#buildSoon(performance.now() - milliseconds),
    });
    this.#buildSoon(0);
  }

  /** Whether the search index in the output folder may be older than the pages. */
  get isIndexOutdated(): boolean {
    return this.#unindexed !== null;
  }

  #buildSoon(started: number): void {
    this.#waitingBuilds++;
    this.#queue = this.#queue.then(async () => {
      this.#waitingBuilds--;
      await this.#build(started);
      await this.#updateIndex();
    });
  }

  async #build(started: number): Promise<void> {
    const loaded = await this.#site.current();
    if (loaded === this.#lastLoad) return;
    this.#lastLoad = loaded;
    const { snapshot, errors } = loaded;
    if (!snapshot) return this.#listener.onFailed(errors);
    try {
      checkOutputFolder(snapshot.tree.config, snapshot.problems);
      const defersIndex = this.#hasOutput && !snapshot.routes.folders.isEmpty;
      const result = await writeSnapshot(snapshot, this.#options, defersIndex ? 'withoutFolders' : 'all');
      this.#hasOutput = true;
      this.#unindexed = defersIndex ? snapshot : null;
      this.#listener.onBuilt(result, performance.now() - started);
    } catch (thrown) {
      if (!(thrown instanceof SiteError)) throw thrown;
      // An editor may have been in the middle of a save. If so another change follows, and this failure is not shown.
      await sleep(SAVE_DELAY);
      if ((await this.#site.current()) === loaded) this.#listener.onFailed(thrown.problems);
    }
  }

  /** Makes a snapshot's index, and returns false if a change has interrupted that. */
  async #makeIndex(snapshot: Snapshot): Promise<boolean> {
    this.#indexing = snapshot;
    // Writing reports any other failure.
    const outcome = await snapshot.routes.folders.files().catch((thrown: unknown) => thrown);
    this.#indexing = null;
    return !(outcome instanceof Cancelled);
  }

  /** Any waiting build comes first, and this runs again after it. If that build fails, the index still catches up. */
  async #updateIndex(): Promise<void> {
    const [snapshot, started] = [this.#unindexed, performance.now()];
    if (!snapshot) return;
    do {
      await this.#site.current();
      if (this.#waitingBuilds > 0) return;
    } while (!(await this.#makeIndex(snapshot)));
    try {
      const result = await writeSnapshot(snapshot, this.#options, 'folders');
      this.#unindexed = null;
      this.#listener.onIndexed(result, performance.now() - started);
    } catch (thrown) {
      if (!(thrown instanceof SiteError)) throw thrown;
      this.#listener.onFailed(thrown.problems);
    }
  }

  /** Stops watching. An outdated index is finished first, since it may hold text that is no longer published. */
  async stop(): Promise<void> {
    // Ctrl+C has also ended Pagefind's process, so the index starts over.
    this.#indexing?.routes.folders.cancel();
    await this.#site.stop();
    // A load may hang on a script. Abandoning a build is safe, as it leaves the output intact.
    const timeout = sleep(STOP_TIMEOUT, null, { ref: false });
    const hasLoaded = (await Promise.race([this.#site.current(), timeout])) !== null;
    await Promise.race(hasLoaded && this.#unindexed ? [this.#queue] : [this.#queue, timeout]);
  }
}
