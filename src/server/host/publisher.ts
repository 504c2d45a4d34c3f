import { resolve } from 'node:path';
import { isFolder } from '../../source/files.ts';
import { isWithin, realLocation } from '../../source/locations.ts';
import {
  at,
  errorsIn,
  failure,
  formatProblem,
  messageOf,
  NOWHERE,
  type Problem,
  SiteError,
} from '../../source/problems.ts';
import type { Outcome } from './edition.ts';
import { HostedSite } from './hosted-site.ts';
import { Press } from './press.ts';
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
  /** The press of the site that is up, kept only while a future post waits in it. */
  #press: Press | null = null;
  #nextPress: Press | null = null;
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
    throw failure(at(folder), 'there is no such folder inside the repository. Correct its name.');
  }

  async #load(): Promise<void> {
    const started = performance.now();
    let commit: string | null = null;
    let outcome: Outcome;
    try {
      commit = (await this.#repository?.update()) ?? null;
      if (this.#isStopped) return;
      this.#nextPress = new Press({
        folder: this.#siteFolder(),
        scripts: this.#source.scripts,
        isConfined: this.#repository !== null,
      });
      outcome = await this.#nextPress.print();
    } catch (thrown) {
      outcome = {
        edition: null,
        problems:
          thrown instanceof SiteError
            ? thrown.problems
            : [{ severity: 'error', ...NOWHERE, message: messageOf(thrown) }],
      };
    }
    const retired = outcome.edition ? this.#press : this.#nextPress;
    if (outcome.edition) [this.#press, this.health] = [this.#nextPress, { ...this.health, errors: [] }];
    this.#nextPress = null;
    retired?.close();
    this.#publish(outcome, commit, started);
  }

  #publish({ edition, problems }: Outcome, commit: string | null, started: number): void {
    if (this.#isStopped) return;
    if (edition) {
      this.site = new HostedSite(edition, this.site);
      const { errors, loads } = this.health;
      this.health = {
        status: errors.length > 0 ? 'stale' : 'ok',
        pages: edition.pages,
        commit,
        loadedAt: new Date().toISOString(),
        loads: loads + 1,
        errors,
      };
      this.#awaitRelease(edition.nextRelease);
    } else {
      const errors = errorsIn(problems).slice(0, 20).map(formatProblem);
      this.health = { ...this.health, status: this.site ? 'stale' : 'starting', errors };
      if (!this.site) this.#wait(RETRY_FIRST_LOAD, () => this.reload());
    }
    this.#onLoad({ pages: edition?.pages ?? null, commit, milliseconds: performance.now() - started, problems });
  }

  #wait(milliseconds: number, then: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(then, milliseconds);
  }

  #awaitRelease(time: number | null): void {
    const press = this.#press;
    if (time === null) {
      clearTimeout(this.#timer);
      press?.close();
      this.#press = null;
    } else if (time > Date.now()) this.#wait(Math.min(time - Date.now(), LONGEST_WAIT), () => this.#awaitRelease(time));
    else {
      this.#queue = this.#queue.then(async () => {
        const started = performance.now();
        if (press && press === this.#press) this.#publish(await press.print(), this.health.commit, started);
      });
    }
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#press?.close();
    this.#nextPress?.close();
    this.#repository?.remove();
  }
}
