import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { MessagePort, Worker } from 'node:worker_threads';
import { lazyLibrary } from './libraries.ts';
import { PACKAGE_FOLDER } from './package.ts';

/** Node's threads, which most runs do not need. */
export const threads = lazyLibrary<typeof import('node:worker_threads')>('node:worker_threads');

/** Starts one of gen's compiled worker programs on a new thread. */
export function startWorker(
  name: 'parse-worker' | 'stage-worker' | 'render-worker' | 'asset-worker',
  workerData: unknown,
  transferList: MessagePort[] = [],
): Worker {
  return new (threads().Worker)(join(PACKAGE_FOLDER, 'lib', `${name}.cjs`), { workerData, transferList, execArgv: [] });
}

/** How many threads `GEN_THREADS` asks for, if it does. */
export function forcedThreads(): number | null {
  const forced = Math.floor(Number(process.env.GEN_THREADS));
  return forced >= 1 ? forced : null;
}

/** Whether a second thread would have a core to run on. */
export function hasSpareCore(): boolean {
  return (forcedThreads() ?? availableParallelism()) > 1;
}
