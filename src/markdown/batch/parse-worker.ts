import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { loadPlugins } from '../plugins.ts';
import { parseBatches, type SharedWork } from './batches.ts';

const work = workerData as SharedWork;

void loadPlugins(work.options).then(() => {
  // Posted as they are, the pages would each take a copy of the whole pool that their bytes lie in along.
  for (const batch of parseBatches(work)) parentPort?.postMessage(serialize(batch));
});
