import { resolve } from 'node:path';
import { isWithin, realLocation } from '../../base/locations.ts';
import {
  at,
  errorsIn,
  failure,
  formatProblem,
  messageOf,
  NOWHERE,
  type Problem,
  SiteError,
} from '../../base/problems.ts';
import { isFolder } from '../../source/files/read.ts';
import { HostedSite } from './hosted-site.ts';
import { RenderThread } from './render-thread.ts';
import type { Outcome } from './rendered-site.ts';
import { Repository } from './repository.ts';

/** What to publish: a local folder, or that folder inside a repository. */
export interface HostSource {
  folder: string;
  repo: string | undefined;
  branch: string | undefined;
  scripts: boolean;
}

/** Is told how each load went. `pages` is null for one that failed. */
export type LoadListener = (load: {
  pages: number | null;
  commit: string | null;
  milliseconds: number;
  problems: readonly Problem[];
}) => void;

/** What `/-/health` answers. `stale` means that the last load failed, and an older site is up. */
export interface Health {
  status: 'starting' | 'ok' | 'stale';
  pages: number;
  commit: string | null;
  loadedAt: string | null;
  loads: number;
  errors: string[];
}

const BURST = 100;
const RETRY_FIRST_LOAD = 30_000;
/** Timers stand still while a machine sleeps, and overflow after 24 days, so the clock is read again each minute. */
const LONGEST_WAIT = 60_000;

/** Keeps the last site that built, and builds the next when it is asked to or a future post comes due. */
export class Publisher {
  site: HostedSite | null = null;
  health: Health = { status: 'starting', pages: 0, commit: null, loadedAt: null, loads: 0, errors: [] };
  readonly #source: HostSource;
  readonly #onLoad: LoadListener;
  readonly #repository: Repository | null;
  /** The thread of the site that is up, kept only while a future post waits in it. */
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

  /** Asks for a new load. All that ask before it starts share it. */
  reload(): void {
    if (this.#isReloadWaiting) return;
    this.#isReloadWaiting = true;
    this.#queue = this.#queue.then(async () => {
      if (this.site) await new Promise((wake) => setTimeout(wake, BURST));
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
    let outcome: Outcome;
    try {
      commit = (await this.#repository?.update()) ?? null;
      if (this.#isStopped) return;
      this.#nextThread = new RenderThread({
        folder: this.#siteFolder(),
        scripts: this.#source.scripts,
        isConfined: this.#repository !== null,
        pictures: this.site?.pictures() ?? new Map(),
      });
      outcome = await this.#nextThread.render();
    } catch (thrown) {
      outcome = {
        rendered: null,
        problems:
          thrown instanceof SiteError
            ? thrown.problems
            : [{ code: 'internal-error', severity: 'error', ...NOWHERE, message: messageOf(thrown) }],
      };
    }
    const retired = outcome.rendered ? this.#thread : this.#nextThread;
    if (outcome.rendered) [this.#thread, this.health] = [this.#nextThread, { ...this.health, errors: [] }];
    this.#nextThread = null;
    retired?.close();
    this.#publish(outcome, commit, started);
  }

  #publish({ rendered, problems }: Outcome, commit: string | null, started: number): void {
    if (this.#isStopped) return;
    if (rendered) {
      this.site = new HostedSite(rendered, this.site);
      const { errors, loads } = this.health;
      this.health = {
        status: errors.length > 0 ? 'stale' : 'ok',
        pages: rendered.pages,
        commit,
        loadedAt: new Date().toISOString(),
        loads: loads + 1,
        errors,
      };
      this.#awaitChange(rendered.nextChange);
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

  #awaitChange(time: number | null): void {
    const thread = this.#thread;
    if (time === null) {
      clearTimeout(this.#timer);
      thread?.close();
      this.#thread = null;
    } else if (time > Date.now()) this.#wait(Math.min(time - Date.now(), LONGEST_WAIT), () => this.#awaitChange(time));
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
