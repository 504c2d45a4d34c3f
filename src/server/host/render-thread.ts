import type { Worker } from 'node:worker_threads';
import { messageOf, NOWHERE } from '../../base/problems.ts';
import { startWorker } from '../../base/workers.ts';
import type { Outcome, RenderJob } from './rendered-site.ts';

const TIME_LIMIT = 10 * 60_000;

/** A thread that reads a site once and renders it on demand, so that requests never wait for a build. */
export class RenderThread {
  readonly #worker: Worker;
  #settle: ((outcome: Outcome) => void) | null = null;
  #fault: string | null = null;

  constructor(job: RenderJob) {
    this.#worker = startWorker('render-worker', job)
      .on('message', (outcome: Outcome) => this.#settle?.(outcome))
      .on('error', (error) => this.#fail(`the build crashed: ${messageOf(error)}`))
      .on('exit', () => this.#fail('the build ended before it was done.'));
  }

  #fail(message: string): void {
    this.#fault ??= message;
    this.#settle?.({
      rendered: null,
      problems: [{ code: 'internal-error', severity: 'error', ...NOWHERE, message: this.#fault }],
    });
  }

  /** Renders the site as of now. */
  async render(): Promise<Outcome> {
    const timer = setTimeout(
      () => this.#fail('the build took over ten minutes. Look for an endless loop in a script.'),
      TIME_LIMIT,
    );
    try {
      return await new Promise<Outcome>((resolve) => {
        this.#settle = resolve;
        if (this.#fault === null) this.#worker.postMessage('render');
        else this.#fail(this.#fault);
      });
    } finally {
      clearTimeout(timer);
      this.#settle = null;
    }
  }

  /** Ends the thread, and frees the sources that it holds. */
  close(): void {
    void this.#worker.terminate();
  }
}
