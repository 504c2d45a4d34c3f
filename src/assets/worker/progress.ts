import { workerData } from 'node:worker_threads';
import { type CompilerChannel, PROGRESS } from '../compiler.ts';

/** Tells the waiting thread that the job is not stuck. */
export function reportProgress(): void {
  Atomics.add((workerData as CompilerChannel).signal, PROGRESS, 1);
}
