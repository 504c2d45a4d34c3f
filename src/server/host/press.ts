import type { Worker } from 'node:worker_threads';
import { messageOf, NOWHERE } from '../../source/problems.ts';
import { startWorker } from '../../source/workers.ts';
import type { Assignment, Outcome } from './edition.ts';

const TIME_LIMIT = 10 * 60_000;

/** A thread that reads a site once and renders it on demand, so that requests never wait for a build. */
export class Press {
  readonly #worker: Worker;
  #settle: ((outcome: Outcome) => void) | null = null;
  #fault: string | null = null;

  constructor(assignment: Assignment) {
    this.#worker = startWorker('snapshot-worker', assignment)
      .on('message', (outcome: Outcome) => this.#settle?.(outcome))
      .on('error', (error) => this.#fail(`the build crashed: ${messageOf(error)}`))
      .on('exit', () => this.#fail('the build ended before it was done.'));
  }

  #fail(message: string): void {
    this.#fault ??= message;
    this.#settle?.({ edition: null, problems: [{ severity: 'error', ...NOWHERE, message: this.#fault }] });
  }

  /** Renders the site as of now. */
  async print(): Promise<Outcome> {
    const timer = setTimeout(
      () => this.#fail('the build took over ten minutes. Look for an endless loop in a script.'),
      TIME_LIMIT,
    );
    try {
      return await new Promise<Outcome>((resolve) => {
        this.#settle = resolve;
        if (this.#fault === null) this.#worker.postMessage('print');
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
