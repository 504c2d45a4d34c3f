import { codeOf } from './system-errors.ts';

const TRANSIENT_ERRORS = ['EPERM', 'EBUSY', 'EACCES'];
const LONGEST_PAUSE = 1024;

/** Makes a change on disk, retrying for two seconds while the file is locked, for example by a virus scanner. */
export function retryIfLocked(change: () => void): void {
  for (let pause = 4; ; pause *= 2) {
    try {
      change();
      return;
    } catch (thrown) {
      if (pause > LONGEST_PAUSE || !TRANSIENT_ERRORS.includes(codeOf(thrown) ?? '')) throw thrown;
      sleepFor(pause);
    }
  }
}

/** Blocks the thread for some milliseconds. */
export function sleepFor(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
