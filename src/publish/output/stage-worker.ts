import { parentPort, workerData } from 'node:worker_threads';
import { Stage } from './stage.ts';
import { type StagedBatch, type StageWorkerData, writeBatch } from './stage-thread.ts';

const { location, memory, isFree } = workerData as StageWorkerData;
const stage = new Stage(location);

parentPort?.on('message', (batch: StagedBatch | null) => {
  if (batch === null) parentPort?.close();
  else {
    writeBatch(stage, memory, batch);
    Atomics.store(isFree, batch.slot, 1);
  }
});
for (const slot of isFree.keys()) Atomics.store(isFree, slot, 1);
