import type { Worker } from 'node:worker_threads';
import { failure, messageOf, NOWHERE } from '../../base/problems.ts';
import { startWorker } from '../../base/workers.ts';
import type { RenderJob, RenderOutcome } from './rendered-site.ts';

const TIMEOUT = 10 * 60_000;

/** A thread that reads a site once and renders it on demand, so that requests never wait for a build. */
export class RenderThread {
  readonly #worker: Worker;
  #resolve: ((outcome: RenderOutcome) => void) | null = null;
  #error: string | null = null;

  constructor(job: RenderJob) {
    this.#worker = startWorker('render-worker', job)
      .on('message', (outcome: RenderOutcome) => this.#resolve?.(outcome))
      .on('error', (error) => this.#fail(`the build crashed: ${messageOf(error)}`))
      .on('exit', () => this.#fail('the build ended before it was done.'));
  }

  #fail(message: string): void {
    this.#error ??= message;
    const { problems } = failure('internal-error', NOWHERE, this.#error);
    this.#resolve?.({ rendered: null, problems });
  }

  /** Renders the site as of now. */
  render(): Promise<RenderOutcome> {
    const message = 'the build took over ten minutes. Look for an endless loop in a script.';
    const timer = setTimeout(() => this.#fail(message), TIMEOUT);
    return new Promise<RenderOutcome>((resolve) => {
      this.#resolve = resolve;
      if (this.#error === null) this.#worker.postMessage('render');
      else this.#fail(this.#error);
    }).finally(() => {
      clearTimeout(timer);
      this.#resolve = null;
    });
  }

  /** Ends the thread, and frees the sources that it holds. */
  close(): void {
    void this.#worker.terminate();
  }
}
