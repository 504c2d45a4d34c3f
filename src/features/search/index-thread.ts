import { deserialize } from 'node:v8';
import { messageOf } from '../../base/problems.ts';
import { startWorker } from '../../base/workers.ts';
import type { FolderFiles } from '../feature.ts';
import type { SearchDocument } from './documents.ts';

/** What the thread is sent: documents, and then the request for the index. */
export type IndexRequest = SearchDocument[] | 'finish' | 'stop';

/** The thread's answer: the serialized files, or why there are none. `hasRun` is whether Pagefind could be started. */
export type IndexAnswer = { packed: Uint8Array } | IndexFailure;

export interface IndexFailure {
  failure: string;
  hasRun: boolean;
}

const DOCUMENTS_PER_MESSAGE = 16;

const running = new Set<Promise<unknown>>();

/** Waits until Pagefind has exited. A thread that ends before gen does must call this, or it leaves a zombie process. */
export async function waitForIndexThreads(): Promise<void> {
  await Promise.all(running);
}

/** Makes one index. Pagefind's interface runs on a thread, since it decodes the whole index in one synchronous step. */
export class IndexThread {
  readonly #worker = startWorker('search-worker', null);
  readonly #answer: Promise<IndexAnswer>;
  #documents: SearchDocument[] = [];

  /** Once `signal` is aborted, Pagefind is stopped and `finish` throws. */
  constructor(signal?: AbortSignal) {
    this.#answer = new Promise<IndexAnswer>((resolve, reject) => {
      this.#worker.once('message', resolve);
      this.#worker.on('error', (thrown) => resolve({ failure: messageOf(thrown), hasRun: true }));
      signal?.addEventListener('abort', () => reject(signal.reason));
    }).finally(() => this.#send('stop'));
    this.#answer.catch(() => {});
    const ended: Promise<unknown> = new Promise((resolve) => this.#worker.once('exit', resolve)).then(() =>
      running.delete(ended),
    );
    running.add(ended);
  }

  #send(request: IndexRequest): void {
    this.#worker.postMessage(request);
  }

  add(document: SearchDocument): void {
    if (this.#documents.push(document) === DOCUMENTS_PER_MESSAGE) this.#send(this.#documents.splice(0));
  }

  async finish(): Promise<FolderFiles | IndexFailure> {
    this.#send(this.#documents.splice(0));
    this.#send('finish');
    const answer = await this.#answer;
    return 'packed' in answer ? deserialize(answer.packed) : answer;
  }
}
