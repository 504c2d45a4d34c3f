import { readdirSync, rmSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { loadLibrary } from '../base/libraries.ts';
import { STOP_SIGNALS } from '../base/signals.ts';
import { WORK_FOLDER_PREFIX } from '../source/files/listing.ts';
import { isFolder } from '../source/files/read.ts';
import type { Config } from '../source/options/config.ts';
import { printError, SUPERVISED, writeError } from './terminal.ts';

// Node limits the heap to about 4 GB, and aborts with a native stack trace when it is full. Neither can be changed at
// run time, so a large site is built in a child process.

/** Several times what a page needs, since only the number of files is known this early. */
const BYTES_PER_FILE = 64 * 1024;
const SMALL_HEAP = 256 * 2 ** 20;
const SHARE_OF_MEMORY = 0.75;
const START_OF_TRACE = /\s*(?:<--- Last few GCs|FATAL ERROR|#\s+Fatal)/;

/** Thrown to run the command again in a child process with a larger heap. */
export class HeapTooSmall extends Error {
  readonly config: Config;

  constructor(config: Config) {
    super();
    this.config = config;
  }
}

/** Throws `HeapTooSmall` if a site may not fit into this process's heap. */
export function requireHeap(config: Config, files: number): void {
  const limit = getHeapStatistics().heap_size_limit;
  if (process.env[SUPERVISED] === undefined && (limit < SMALL_HEAP || files * BYTES_PER_FILE > limit))
    throw new HeapTooSmall(config);
}

/** Removes the work folder that a killed process left in the output folder. */
function removeWorkFolder(pid: number | undefined, out: string): void {
  for (const name of isFolder(out) ? readdirSync(out) : []) {
    if (name.startsWith(WORK_FOLDER_PREFIX) && name.includes(`-${pid}-`))
      rmSync(join(out, name), { recursive: true, force: true });
  }
}

/** Runs this command line again with most of the machine's memory, and returns its exit code. */
export async function rerunWithLargerHeap({ config }: HeapTooSmall): Promise<number> {
  const isLimited = /max.old.space.size/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
  const memory = Math.min(process.constrainedMemory() || Number.POSITIVE_INFINITY, totalmem());
  const megabytes = Math.round(Math.max(SHARE_OF_MEMORY * memory, getHeapStatistics().heap_size_limit) / 2 ** 20);
  const flags = isLimited ? [] : [`--max-old-space-size=${megabytes}`];
  const { spawn } = loadLibrary<typeof import('node:child_process')>('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env: { ...process.env, [SUPERVISED]: process.stderr.isTTY ? 'terminal' : 'file' },
  });
  // On Windows the console tells the child itself, and `kill` would end it before it has cleaned up.
  for (const signal of STOP_SIGNALS) process.once(signal, () => process.platform === 'win32' || child.kill(signal));
  let hasTrace = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    const start = hasTrace ? 0 : text.search(START_OF_TRACE);
    hasTrace = start >= 0;
    writeError(hasTrace ? text.slice(0, start) : text);
  });
  const [code, signal] = await new Promise<[number | null, string | null]>((resolve, reject) =>
    child.once('error', reject).once('close', (...end) => resolve(end)),
  );
  if (code !== null && !hasTrace) return code;
  removeWorkFolder(child.pid, config.out.location);
  // When the system runs out of memory, it sends SIGKILL to its largest process.
  if (!hasTrace && signal !== 'SIGKILL') return 1;
  const remedy = isLimited
    ? 'Raise or remove --max-old-space-size'
    : `Use a machine with more than ${Math.round(memory / 2 ** 30)} GB of memory`;
  printError(
    `gen: ${hasTrace ? 'ran out of memory' : 'was killed, most likely for lack of memory'}. ` +
      `The previous output is kept. ${remedy}, or leave out part of the site with the option "ignore".`,
  );
  return 1;
}
