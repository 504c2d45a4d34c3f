import type { MessagePort } from 'node:worker_threads';
import { precomputed } from '../base/precomputed.ts';
import { startWorker, threads } from '../base/workers.ts';
import type { Job } from './jobs.ts';

/** How long a job may go on without reading another file. */
const TIMEOUT_SECONDS = 20;

/** The indexes in `signal`: whether an answer is waiting, and the number of files that have been read. */
export const [ANSWERED, PROGRESS] = [0, 1];

/** What connects the compiler's thread to the one that waits for it. */
export interface CompilerChannel {
  port: MessagePort;
  signal: Int32Array;
}

let running: (CompilerChannel & { stop(): void }) | null = null;

function start(): NonNullable<typeof running> {
  const { port1: port, port2 } = new (threads().MessageChannel)();
  const signal = new Int32Array(new SharedArrayBuffer(8));
  const worker = startWorker('asset-worker', { port: port2, signal }, [port2]).on('error', () => {});
  worker.unref();
  return { port, signal, stop: () => void worker.terminate() };
}

/** Runs a job synchronously. Templates cannot await, and esbuild plugins are async, so it runs on a thread. */
export function runJob<Result>(job: Job): Result {
  running ??= start();
  const { port, signal, stop } = running;
  Atomics.store(signal, ANSWERED, 0);
  port.postMessage(job);
  // The notification for the previous job may come late, so only the signal itself ends the wait.
  for (let [idle, seen] = [0, -1]; idle < TIMEOUT_SECONDS && Atomics.load(signal, ANSWERED) === 0; ) {
    if (Atomics.wait(signal, ANSWERED, 0, 1000) === 'timed-out') idle++;
    if (seen !== Atomics.load(signal, PROGRESS)) [idle, seen] = [0, Atomics.load(signal, PROGRESS)];
  }
  const answer: { result?: Result; error?: string } | undefined = threads().receiveMessageOnPort(port)?.message;
  if (answer && answer.error === undefined && job.kind !== 'stop') return answer.result as Result;
  stop();
  running = null;
  if (job.kind === 'stop') return undefined as Result;
  throw new Error(
    answer?.error ?? `the compiler made no progress for ${TIMEOUT_SECONDS} seconds. Look for an endless loop.`,
  );
}

/** Stops esbuild's process. A thread that exits before gen does must call this. */
export function stopCompiler(): void {
  if (running) runJob({ kind: 'stop' });
}

/** Minifies a stylesheet or script, or returns it unchanged on an error. The built-in theme's are precomputed. */
export function minifyCode(language: 'css' | 'js', text: string): string {
  return precomputed(`${language} ${text}`, () => {
    try {
      return runJob<string>({ kind: 'minify', language, text });
    } catch {
      return text;
    }
  });
}
