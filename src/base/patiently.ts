import { codeOf } from './system-errors.ts';

const PASSING = ['EPERM', 'EBUSY', 'EACCES'];
const LONGEST_PAUSE = 1024;

/** Makes a change on disk, and tries again for two seconds while it is refused, as it is while a scanner holds the file. */
export function patiently(change: () => void): void {
  for (let pause = 4; ; pause *= 2) {
    try {
      change();
      return;
    } catch (thrown) {
      if (pause > LONGEST_PAUSE || !PASSING.includes(codeOf(thrown) ?? '')) throw thrown;
      sleepFor(pause);
    }
  }
}

/** Blocks the thread for some milliseconds. */
export function sleepFor(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
