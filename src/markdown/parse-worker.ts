import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { parseBatches, type SharedWork } from './batches.ts';

// Posted as they are, the pages would each take a copy of the whole pool that their bytes lie in along.
for (const batch of parseBatches(workerData as SharedWork)) parentPort?.postMessage(serialize(batch));
