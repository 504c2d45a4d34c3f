import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { lazyLibrary } from '../base/libraries.ts';

const channels = lazyLibrary<typeof import('node:diagnostics_channel')>('node:diagnostics_channel');

const BASE_SECONDS = 20;
/** Pagefind indexes about ten times as much in a second. */
const CHARACTERS_PER_SECOND = 250_000;

/** Thrown if Pagefind's process dies or stops answering. */
export class ProcessFailure extends Error {}

/**
 * Runs `work`, whose first step must start Pagefind's process, and fails if that process dies or takes too long.
 * Pagefind's own interface notices neither, and would wait for ever. `work` reports how much text it sends.
 */
export async function supervised<Result>(work: (onText: (length: number) => void) => Promise<Result>): Promise<Result> {
  let [elapsed, allowed] = [0, BASE_SECONDS];
  let child: ChildProcess | undefined;
  const onSpawn = (message: unknown): void => {
    child ??= (message as { process: ChildProcess }).process;
  };
  channels().subscribe('child_process', onSpawn);
  const result = work((length) => {
    allowed += length / CHARACTERS_PER_SECOND;
  });
  channels().unsubscribe('child_process', onSpawn);
  let timer: NodeJS.Timeout | undefined;
  const failure = new Promise<never>((_, reject) => {
    child?.once('exit', (code, signal) => {
      const cause =
        signal === 'SIGKILL'
          ? 'was killed, most likely for lack of memory'
          : `ended with ${signal ?? `exit code ${code}`}`;
      reject(new ProcessFailure(`its process ${cause}.`));
    });
    // Counting ticks leaves out the time in which gen itself was busy, or the machine was asleep.
    timer = setInterval(() => {
      if (++elapsed < allowed) return;
      reject(new ProcessFailure(`its process did not finish within ${elapsed} seconds.`));
      child?.kill('SIGKILL');
    }, 1000);
  });
  // A write to a dead process fails before its exit is reported, and the exit tells more.
  const explained = result.catch((thrown) => sleep(200).then(() => Promise.reject(thrown)));
  return Promise.race([explained, failure]).finally(() => clearInterval(timer));
}
