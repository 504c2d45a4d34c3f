import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { MessagePort, Worker } from 'node:worker_threads';
import { lazyLibrary } from './libraries.ts';
import { PACKAGE_FOLDER } from './package.ts';

/** Loaded lazily, since most runs start no threads. */
export const threads = lazyLibrary<typeof import('node:worker_threads')>('node:worker_threads');

/** Starts one of the worker bundles in `lib/` on a new thread. */
export function startWorker(
  name: 'parse-worker' | 'stage-worker' | 'render-worker' | 'asset-worker' | 'search-worker',
  workerData: unknown,
  transferList: MessagePort[] = [],
): Worker {
  return new (threads().Worker)(join(PACKAGE_FOLDER, 'lib', `${name}.cjs`), { workerData, transferList, execArgv: [] });
}

/** The thread count set by `GEN_THREADS`, if any. */
export function forcedThreads(): number | null {
  const forced = Math.floor(Number(process.env.GEN_THREADS));
  return forced >= 1 ? forced : null;
}

/** Whether a second thread would have a core to run on. */
export function hasSpareCore(): boolean {
  return (forcedThreads() ?? availableParallelism()) > 1;
}
