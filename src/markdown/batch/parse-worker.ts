import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { loadPlugins } from '../plugins.ts';
import { parseBatches, type SharedWork } from './batches.ts';

const work = workerData as SharedWork;

void loadPlugins(work.options).then(() => {
  // Without `serialize`, each page's Buffer would be posted with a copy of the whole pool that it is a slice of.
  for (const batch of parseBatches(work)) parentPort?.postMessage(serialize(batch));
});
