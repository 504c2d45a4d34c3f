import { resolve } from 'node:path';
import { isWithin, realLocation } from '../../base/locations.ts';
import { at, errorsIn, failure, formatProblem, messageOf, NOWHERE, SiteError } from '../../base/problems.ts';
import { isFolder } from '../../source/files/read.ts';
import { HostedSite } from './hosted-site.ts';
import { RenderThread } from './render-thread.ts';
import type { RenderOutcome } from './rendered-site.ts';
import { Repository } from './repository.ts';

/** What to publish: a local folder, or that folder inside a repository. */
export interface HostSource {
  folder: string;
  repo: string | undefined;
  branch: string | undefined;
  scripts: boolean;
}

/** Called after each load. `pages` is null if it failed. */
export type LoadListener = (load: {
  pages: number | null;
  commit: string | null;
  milliseconds: number;
  problems: RenderOutcome['problems'];
}) => void;

/** The response of `/-/health`. `stale` means that the last load failed, and an older site is being served. */
interface Health {
  status: 'starting' | 'ok' | 'stale';
  pages: number;
  commit: string | null;
  loadedAt: string | null;
  loads: number;
  errors: string[];
}

const DEBOUNCE = 100;
const RETRY_FIRST_LOAD = 30_000;
/** Timers pause while the machine sleeps, and overflow after 24 days, so the clock is checked every minute. */
const MAX_TIMER_DELAY = 60_000;

/** Holds the last site that built successfully, and rebuilds on request or when a future post is due. */
export class Publisher {
  site: HostedSite | null = null;
  health: Health = { status: 'starting', pages: 0, commit: null, loadedAt: null, loads: 0, errors: [] };
  readonly #source: HostSource;
  readonly #onLoad: LoadListener;
  readonly #repository: Repository | null;
  /** The render thread of the current site, kept only while a scheduled change is pending. */
  #thread: RenderThread | null = null;
  #nextThread: RenderThread | null = null;
  #queue: Promise<void> = Promise.resolve();
  #isReloadWaiting = false;
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(source: HostSource, onLoad: LoadListener) {
    this.#source = source;
    this.#onLoad = onLoad;
    this.#repository = source.repo === undefined ? null : new Repository(source.repo, source.branch);
  }

  /** Requests a load. All requests that arrive before it starts share it. */
  reload(): void {
    if (this.#isReloadWaiting) return;
    this.#isReloadWaiting = true;
    this.#queue = this.#queue.then(async () => {
      if (this.site) await new Promise((wake) => setTimeout(wake, DEBOUNCE));
      this.#isReloadWaiting = false;
      if (!this.#isStopped) await this.#load();
    });
  }

  #siteFolder(): string {
    const { folder } = this.#source;
    if (!this.#repository) return folder;
    const location = realLocation(resolve(this.#repository.workTree, folder));
    if (isWithin(this.#repository.workTree, location) && isFolder(location)) return location;
    throw failure('invalid-argument', at(folder), 'there is no such folder inside the repository. Correct its name.');
  }

  async #load(): Promise<void> {
    const started = performance.now();
    let commit: string | null = null;
    let outcome: RenderOutcome;
    try {
      commit = (await this.#repository?.update()) ?? null;
      if (this.#isStopped) return;
      this.#nextThread = new RenderThread({
        folder: this.#siteFolder(),
        scripts: this.#source.scripts,
        isConfined: this.#repository !== null,
        images: this.site?.images() ?? new Map(),
      });
      outcome = await this.#nextThread.render();
    } catch (thrown) {
      const error = thrown instanceof SiteError ? thrown : failure('internal-error', NOWHERE, messageOf(thrown));
      outcome = { rendered: null, problems: error.problems };
    }
    if (this.#repository?.needsHistory === false && outcome.problems.some(({ code }) => code === 'shallow-clone')) {
      // Only the site's options say that it uses `gitDates`, so the first load was needed to find out.
      this.#repository.needsHistory = true;
      this.#nextThread?.close();
      return this.#load();
    }
    const obsolete = outcome.rendered ? this.#thread : this.#nextThread;
    if (outcome.rendered) [this.#thread, this.health] = [this.#nextThread, { ...this.health, errors: [] }];
    this.#nextThread = null;
    obsolete?.close();
    this.#publish(outcome, commit, started);
  }

  #publish({ rendered, problems }: RenderOutcome, commit: string | null, started: number): void {
    if (this.#isStopped) return;
    if (rendered) {
      this.site = new HostedSite(rendered, this.site);
      const { errors, loads } = this.health;
      const [status, loadedAt] = [errors.length > 0 ? 'stale' : 'ok', new Date().toISOString()] as const;
      this.health = { status, pages: rendered.pages, commit, loadedAt, loads: loads + 1, errors };
      this.#scheduleRender(rendered.nextChange);
    } else {
      const errors = errorsIn(problems).slice(0, 20).map(formatProblem);
      this.health = { ...this.health, status: this.site ? 'stale' : 'starting', errors };
      if (!this.site) this.#wait(RETRY_FIRST_LOAD, () => this.reload());
    }
    this.#onLoad({ pages: rendered?.pages ?? null, commit, milliseconds: performance.now() - started, problems });
  }

  #wait(milliseconds: number, then: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(then, milliseconds);
  }

  #scheduleRender(time: number | null): void {
    const thread = this.#thread;
    if (time === null) {
      clearTimeout(this.#timer);
      thread?.close();
      this.#thread = null;
    } else if (time > Date.now())
      this.#wait(Math.min(time - Date.now(), MAX_TIMER_DELAY), () => this.#scheduleRender(time));
    else {
      this.#queue = this.#queue.then(async () => {
        const started = performance.now();
        if (thread && thread === this.#thread) this.#publish(await thread.render(), this.health.commit, started);
      });
    }
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#thread?.close();
    this.#nextThread?.close();
    this.#repository?.remove();
  }
}
