import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../base/workers.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { Stage } from './stage.ts';

/** What the thread is started with. */
export interface StageWork {
  location: string;
  /** The bytes of each slot in turn. */
  memory: SharedArrayBuffer;
  /** 1 for each slot that can be filled, which is none until the thread has started. */
  isFree: Int32Array;
}

/** Files whose bytes lie end to end in one slot. */
export interface Bundle {
  slot: number;
  files: string[];
  ends: number[];
}

/** With this many, the thread never waits for work, and little is left for it at the end. */
const SLOTS = 4;
const SLOT_BYTES = 1 << 19;
const FILES_IN_BUNDLE = 32;

/** Stages the files of a bundle. */
export function writeBundle(stage: Stage, memory: SharedArrayBuffer, { slot, files, ends }: Bundle): void {
  const bytes = Buffer.from(memory, slot * SLOT_BYTES, SLOT_BYTES);
  for (const [index, file] of files.entries()) stage.write(file, bytes.subarray(ends[index - 1] ?? 0, ends[index]));
}

/** Stages files on another core while pages are rendered. What that has no room for is written here. */
export class StageThread {
  readonly #stage: Stage;
  readonly #worker: Worker;
  readonly #bytes = new Uint8Array(new SharedArrayBuffer(SLOTS * SLOT_BYTES));
  readonly #isFree = new Int32Array(new SharedArrayBuffer(4 * SLOTS));
  /** Gives what the thread has thrown, if anything. */
  readonly #ended: Promise<unknown>;
  #bundle: Bundle | null = null;
  #isUsed = false;

  constructor(stage: Stage) {
    this.#stage = stage;
    const work: StageWork = { location: stage.location, memory: this.#bytes.buffer, isFree: this.#isFree };
    this.#worker = startWorker('stage-worker', work);
    this.#ended = new Promise((resolve) => this.#worker.once('error', resolve).once('exit', () => resolve(null)));
  }

  #send(): void {
    if (this.#bundle) this.#worker.postMessage(this.#bundle);
    this.#bundle = null;
  }

  /** The bundle that has room for some more bytes, if a slot does. */
  #bundleFor(length: number): Bundle | null {
    if (this.#bundle?.files.length === FILES_IN_BUNDLE || (this.#bundle?.ends.at(-1) ?? 0) + length > SLOT_BYTES)
      this.#send();
    for (let slot = 0; slot < SLOTS && !this.#bundle && length <= SLOT_BYTES; slot++)
      if (Atomics.exchange(this.#isFree, slot, 0) === 1) this.#bundle = { slot, files: [], ends: [] };
    return this.#bundle;
  }

  write(file: string, content: Buffer | SourceFile): void {
    const bundle = Buffer.isBuffer(content) ? this.#bundleFor(content.length) : null;
    if (!bundle || !Buffer.isBuffer(content)) {
      this.#stage.write(file, content);
      return;
    }
    const start = bundle.ends.at(-1) ?? 0;
    this.#bytes.set(content, bundle.slot * SLOT_BYTES + start);
    bundle.files.push(file);
    bundle.ends.push(start + content.length);
    this.#isUsed = true;
  }

  /** Waits until every file is staged. It throws what kept one from being written. */
  async finish(): Promise<void> {
    if (!this.#isUsed) return;
    this.#send();
    this.#worker.postMessage(null);
    const thrown = await this.#ended;
    if (thrown) throw thrown;
  }

  /** Waits until the thread writes no more. */
  async stop(): Promise<void> {
    const stopped = this.#worker.terminate();
    if (this.#isUsed) await stopped;
  }
}
