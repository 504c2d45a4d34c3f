import { setImmediate as nextTurn } from 'node:timers/promises';
import { STOP_SIGNALS, type StopSignal } from '../base/signals.ts';
import { codeOf } from '../base/system-errors.ts';
import { runStoppable } from '../base/vm.ts';
import type { SliceRunner } from './steps.ts';

/** Signals are delivered once in each turn of the event loop, and the current turn may be past that point. */
async function deliverSignals(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/** Holds back the signals that end the process, so that a build can clean up or finish its commit first. */
export class Interrupts {
  #signal: StopSignal | null = null;
  #onSignal = (_: StopSignal): void => {};
  readonly #stopped = new Promise<never>((_, reject) => {
    this.#onSignal = (signal) => {
      this.#signal ??= signal;
      reject(new Error(`stopped by ${signal}`));
    };
  });

  constructor() {
    this.#stopped.catch(() => {});
    for (const signal of STOP_SIGNALS) process.on(signal, this.#onSignal);
  }

  /** Waits for some work, or throws as soon as a signal comes. */
  until<Result>(work: Promise<Result>): Promise<Result> {
    return Promise.race([this.#stopped, work]);
  }

  /** A signal handler cannot run during synchronous work, which an endless loop in a helper would make last for ever. */
  readonly runSlice: SliceRunner = async (slice) => {
    // Node would drop a waiting signal when it hands Ctrl+C over to `vm`.
    await deliverSignals();
    if (this.#signal !== null) return this.#stopped;
    try {
      return runStoppable(slice, { breakOnSigint: true });
    } catch (thrown) {
      if (codeOf(thrown) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') this.#onSignal('SIGINT');
      throw thrown;
    }
  };

  /** Stops holding signals back, and returns the one that has come, if any. */
  async release(): Promise<StopSignal | null> {
    await deliverSignals();
    for (const signal of STOP_SIGNALS) process.off(signal, this.#onSignal);
    return this.#signal;
  }
}
