import { setTimeout as sleep } from 'node:timers/promises';
import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../../base/problems.ts';
import type { Job } from '../jobs.ts';
import { compileAsset, esbuild, minifyText } from './bundle.ts';

const { port, signal } = workerData as { port: MessagePort; signal: Int32Array };

async function run(job: Job): Promise<unknown> {
  if (job.kind === 'compile') return compileAsset(job.name, job.shared, job.setting);
  if (job.kind === 'minify') return minifyText(job.language, job.text);
  await esbuild().stop();
  // Wait for esbuild's process to exit. If it outlived this thread, it would remain as a zombie.
  return sleep(50);
}

function describeError(thrown: unknown): string {
  const message = messageOf(thrown);
  return message.includes('"@esbuild/')
    ? "esbuild's program is not installed. Install gen without --omit=optional."
    : message;
}

port.on('message', async (job: Job) => {
  try {
    port.postMessage({ result: await run(job) });
  } catch (thrown) {
    port.postMessage({ error: describeError(thrown) });
  }
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
});
