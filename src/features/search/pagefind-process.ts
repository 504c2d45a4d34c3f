import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SearchDocument } from './documents.ts';

type Pagefind = typeof import('pagefind');

const BASE_SECONDS = 20;
/** Pagefind indexes about ten times as much in a second. */
const CHARACTERS_PER_SECOND = 250_000;

/** Thrown if Pagefind's process dies or stops answering. */
export class ProcessFailure extends Error {}

/**
 * One run of Pagefind's service. Pagefind's own interface would wait for ever if the process died or hung, so this
 * watches it. Pagefind's command is faster, but numbers the pages in the order in which the file system lists them,
 * so its index differs between machines.
 */
export class PagefindProcess {
  readonly #pagefind: Pagefind;
  readonly #index: Promise<import('pagefind').PagefindIndex>;
  readonly #added: Promise<unknown>[] = [];
  readonly #ended: Promise<ProcessFailure>;
  #child: ChildProcess | undefined;
  #characters = 0;

  constructor(pagefind: Pagefind) {
    this.#pagefind = pagefind;
    const onSpawn = (message: unknown): void => {
      this.#child ??= (message as { process: ChildProcess }).process;
    };
    subscribe('child_process', onSpawn);
    this.#index = pagefind
      .createIndex()
      .then(({ index, errors }) => index ?? Promise.reject(new Error(errors.join(' '))));
    unsubscribe('child_process', onSpawn);
    this.#index.catch(() => {});
    this.#ended = new Promise((resolve) =>
      this.#child?.once('exit', (code, signal) => {
        const ending = `ended with ${signal ?? `exit code ${code}`}`;
        const cause = signal === 'SIGKILL' ? 'was killed, most likely for lack of memory' : ending;
        resolve(new ProcessFailure(`its process ${cause}.`));
      }),
    );
  }

  /** Sends documents without waiting. `files` throws if any of them failed. */
  add(documents: readonly SearchDocument[]): void {
    for (const { content } of documents) this.#characters += content.length;
    const added = this.#index.then(async (index) => {
      const answers = await Promise.all(documents.map((document) => index.addHTMLFile(document)));
      const [error] = answers.flatMap(({ errors }) => errors);
      if (error !== undefined) throw new Error(error);
    });
    added.catch(() => {});
    this.#added.push(added);
  }

  async #build(): Promise<Map<string, Uint8Array>> {
    const [index] = await Promise.all([this.#index, ...this.#added]);
    const { files, errors } = await index.getFiles();
    if (errors.length > 0) throw new Error(errors.join(' '));
    return new Map(files.map(({ path, content }) => [path.replaceAll('\\', '/'), content]));
  }

  /** The files of the index, by their paths in its folder. */
  files(): Promise<Map<string, Uint8Array>> {
    let [elapsed, timer]: [number, NodeJS.Timeout?] = [0];
    const failure = new Promise<never>((_, reject) => {
      void this.#ended.then(reject);
      // Counting ticks leaves out the time in which the machine was asleep.
      timer = setInterval(() => {
        if (++elapsed < BASE_SECONDS + this.#characters / CHARACTERS_PER_SECOND) return;
        reject(new ProcessFailure(`its process did not finish within ${elapsed} seconds.`));
      }, 1000).unref();
    });
    // A write to a dead process fails before its exit is reported, and the exit tells more.
    const explained = this.#build().catch((thrown) => sleep(200).then(() => Promise.reject(thrown)));
    return Promise.race([explained, failure]).finally(() => clearInterval(timer));
  }

  /** Ends the process. It keeps this thread alive until it has exited, so that it does not stay behind as a zombie. */
  stop(): void {
    void this.#pagefind.close();
    this.#child?.kill('SIGKILL');
    this.#child?.ref();
  }
}
