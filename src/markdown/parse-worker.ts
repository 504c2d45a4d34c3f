import { parentPort, workerData } from 'node:worker_threads';
import { parseBatches, type SharedWork } from './batches.ts';

for (const batch of parseBatches(workerData as SharedWork)) parentPort?.postMessage(batch);
