import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../base/workers.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { Stage } from './stage.ts';

/** The `workerData` of the staging thread. */
export interface StageWorkerData {
  location: string;
  /** The slots, one after another. */
  memory: SharedArrayBuffer;
  /** 1 for each free slot. None is free until the thread has started. */
  isFree: Int32Array;
}

/** Files whose bytes are stored one after another in one slot. */
export interface StagedBatch {
  slot: number;
  files: string[];
  ends: number[];
}

/** Enough that the thread never waits for work, and few enough that little is left to write at the end. */
const SLOTS = 4;
const SLOT_BYTES = 1 << 19;
const FILES_PER_BATCH = 32;

export function writeBatch(stage: Stage, memory: SharedArrayBuffer, { slot, files, ends }: StagedBatch): void {
  const bytes = Buffer.from(memory, slot * SLOT_BYTES, SLOT_BYTES);
  for (const [index, file] of files.entries()) stage.write(file, bytes.subarray(ends[index - 1] ?? 0, ends[index]));
}

/** Stages files on a worker thread while pages are rendered. If no slot has room, the main thread writes the file. */
export class StageThread {
  readonly #stage: Stage;
  readonly #worker: Worker;
  readonly #bytes = new Uint8Array(new SharedArrayBuffer(SLOTS * SLOT_BYTES));
  readonly #isFree = new Int32Array(new SharedArrayBuffer(4 * SLOTS));
  /** Resolves to the error that the thread threw, if any. */
  readonly #ended: Promise<unknown>;
  #batch: StagedBatch | null = null;
  #isUsed = false;

  constructor(stage: Stage) {
    this.#stage = stage;
    const work: StageWorkerData = { location: stage.location, memory: this.#bytes.buffer, isFree: this.#isFree };
    this.#worker = startWorker('stage-worker', work);
    this.#ended = new Promise((resolve) => this.#worker.once('error', resolve).once('exit', () => resolve(null)));
  }

  #send(): void {
    if (this.#batch) this.#worker.postMessage(this.#batch);
    this.#batch = null;
  }

  /** A batch with room for `length` more bytes, or null if no slot is free. */
  #batchFor(length: number): StagedBatch | null {
    if (this.#batch?.files.length === FILES_PER_BATCH || (this.#batch?.ends.at(-1) ?? 0) + length > SLOT_BYTES)
      this.#send();
    for (let slot = 0; slot < SLOTS && !this.#batch && length <= SLOT_BYTES; slot++)
      if (Atomics.exchange(this.#isFree, slot, 0) === 1) this.#batch = { slot, files: [], ends: [] };
    return this.#batch;
  }

  write(file: string, content: Buffer | SourceFile): void {
    const batch = Buffer.isBuffer(content) ? this.#batchFor(content.length) : null;
    if (!batch || !Buffer.isBuffer(content)) {
      this.#stage.write(file, content);
      return;
    }
    const start = batch.ends.at(-1) ?? 0;
    this.#bytes.set(content, batch.slot * SLOT_BYTES + start);
    batch.files.push(file);
    batch.ends.push(start + content.length);
    this.#isUsed = true;
  }

  /** Waits until every file is staged. Rethrows the thread's error, if any. */
  async finish(): Promise<void> {
    if (!this.#isUsed) return;
    this.#send();
    this.#worker.postMessage(null);
    const thrown = await this.#ended;
    if (thrown) throw thrown;
  }

  /** Terminates the thread, and waits until it can no longer write. */
  async stop(): Promise<void> {
    const stopped = this.#worker.terminate();
    if (this.#isUsed) await stopped;
  }
}
