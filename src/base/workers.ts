import { join } from 'node:path';
import type { MessagePort, Worker } from 'node:worker_threads';
import { lazyLibrary } from './libraries.ts';
import { PACKAGE_FOLDER } from './package.ts';

/** Node's threads, which most runs do not need. */
export const threads = lazyLibrary<typeof import('node:worker_threads')>('node:worker_threads');

/** Starts one of gen's compiled worker programs on a new thread. */
export function startWorker(
  name: 'parse-worker' | 'render-worker' | 'asset-worker',
  workerData: unknown,
  transferList: MessagePort[] = [],
): Worker {
  return new (threads().Worker)(join(PACKAGE_FOLDER, 'lib', `${name}.cjs`), { workerData, transferList, execArgv: [] });
}
