import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { lazyLibrary } from './libraries.ts';
import { PACKAGE_FOLDER } from './package.ts';

const threads = lazyLibrary<typeof import('node:worker_threads')>('node:worker_threads');

/** Starts one of gen's compiled worker programs on a new thread. */
export function startWorker(name: 'parse-worker' | 'render-worker', workerData: unknown): Worker {
  return new (threads().Worker)(join(PACKAGE_FOLDER, 'lib', `${name}.cjs`), { workerData, execArgv: [] });
}
