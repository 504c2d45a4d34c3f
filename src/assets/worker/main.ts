import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { messageOf } from '../../base/problems.ts';
import { ANSWERED, type CompilerChannel } from '../compiler.ts';
import type { Job } from '../jobs.ts';
import { compileAsset, esbuild, minifyText } from './bundle.ts';

const { port, signal } = workerData as CompilerChannel;

async function run(job: Job): Promise<unknown> {
  if (job.kind === 'compile') return compileAsset(job);
  if (job.kind === 'minify') return minifyText(job.language, job.text);
  await esbuild().stop();
  // Wait for esbuild's process to exit. If it outlived this thread, it would remain as a zombie.
  return sleep(50);
}

function describeError(thrown: unknown): string {
  const message = messageOf(thrown);
  if (message.includes('"@esbuild/'))
    return 'the esbuild binary is not installed. Reinstall gen without --omit=optional.';
  return /service (?:was stopped|is no longer running)|EPIPE/.test(message)
    ? "esbuild's process ended before it had finished. The system may have run out of memory."
    : message;
}

function answer(message: { result: unknown } | { error: string }): void {
  port.postMessage(message);
  Atomics.store(signal, ANSWERED, 1);
  Atomics.notify(signal, ANSWERED);
}

const fail = (thrown: unknown): void => answer({ error: describeError(thrown) });

port.on('message', (job: Job) => run(job).then((result) => answer({ result }), fail));
// The other thread is blocked, so it would not see this one's `error` event.
process.on('uncaughtException', fail);
