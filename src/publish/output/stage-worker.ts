import { parentPort, workerData } from 'node:worker_threads';
import { Stage } from './stage.ts';
import { type Bundle, type StageWork, writeBundle } from './stage-thread.ts';

const { location, memory, isFree } = workerData as StageWork;
const stage = new Stage(location);

parentPort?.on('message', (bundle: Bundle | null) => {
  if (bundle === null) parentPort?.close();
  else {
    writeBundle(stage, memory, bundle);
    Atomics.store(isFree, bundle.slot, 1);
  }
});
for (const slot of isFree.keys()) Atomics.store(isFree, slot, 1);
