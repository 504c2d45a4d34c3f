import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { sleepFor } from '../base/retry.ts';
import { codeOf } from '../base/system-errors.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import type { Flags } from './flags.ts';

const PROGRESS_DELAY = 1000;

/** Set in a child process whose stderr its parent forwards. The value is `terminal` or `file`. */
export const SUPERVISED = 'GEN_SUPERVISED';

let showsProgress = false;

function isErrorOnTerminal(): boolean {
  return process.env[SUPERVISED] === 'terminal' || process.stderr.isTTY;
}

/** Replaces control characters. Titles and file names are untrusted, and could rewrite what the terminal shows. */
export function printable(text: string): string {
  return text.replace(/[\t\n]/g, ' ').replace(/[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\ufffd');
}

/** Writes synchronously, so that nothing is lost on exit. A closed pipe or terminal is ignored. */
function write(descriptor: 1 | 2, text: string): void {
  if (showsProgress) {
    showsProgress = false;
    write(2, '\r\x1b[K');
  }
  // Only Node's streams write non-Latin text correctly to a Windows console.
  if (process.platform === 'win32') {
    (descriptor === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  for (let bytes = Buffer.from(text); bytes.length > 0; ) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (thrown) {
      if (codeOf(thrown) === 'EPIPE' || codeOf(thrown) === 'EIO') return;
      if (codeOf(thrown) !== 'EAGAIN') throw thrown;
      sleepFor(2);
    }
  }
}

/** Prints lines on stdout. */
export function print(lines: string | readonly string[]): void {
  const terminated = [lines].flat().map((line) => `${printable(line)}\n`);
  write(1, terminated.join(''));
}

/** Prints a result in a format that does its own escaping. */
export function printDocument(text: string): void {
  write(1, text);
}

/** Prints a value as JSON, with the control characters escaped that `JSON.stringify` leaves. */
export function printJson(value: unknown): void {
  const escapeControl = (control: string): string => `\\u00${control.charCodeAt(0).toString(16)}`;
  printDocument(`${JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, escapeControl)}\n`);
}

/** Prints lines on stderr, in colour if it is a terminal. */
export function printColoured(lines: readonly { text: string; colour?: number }[]): void {
  const isColoured = isErrorOnTerminal() && !process.env.NO_COLOR;
  const paint = ({ text, colour }: (typeof lines)[number]): string =>
    isColoured && colour ? `\x1b[${colour}m${printable(text)}\x1b[0m\n` : `${printable(text)}\n`;
  write(2, lines.map(paint).join(''));
}

/** Forwards a child process's stderr unchanged. */
export function writeError(text: string): void {
  write(2, text);
}

/** Prints a line on stderr. */
export function printError(line: string): void {
  write(2, `${printable(line)}\n`);
}

/** `84 ms`, `1.25 s`. */
export function durationOf(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** Shows a build's progress on a terminal, once the build has run for a second. */
export function createProgress({ quiet }: Flags): Progress | undefined {
  if (quiet) return undefined;
  let nextUpdate = performance.now() + PROGRESS_DELAY;
  return (step, done, total) => {
    if (done % 16 !== 0 || performance.now() < nextUpdate) return;
    nextUpdate = isErrorOnTerminal() ? performance.now() + 100 : Number.POSITIVE_INFINITY;
    if (!isErrorOnTerminal()) return;
    write(2, `${step === 'reading' ? 'Reading' : 'Writing'} ${Math.min(done, total)} of ${total}`);
    showsProgress = true;
  };
}

/** Ends the process, even if a script has left a timer running. */
export function finish(code: number): void {
  process.exitCode = code;
  // A normal exit is slower, since Node would first free all its memory.
  process.once('beforeExit', () => process.exit());
  setTimeout(() => process.exit(), 100).unref();
}

/** Ends the process as a signal would have. A shell only stops its own loop if the signal itself ended gen. */
export function endBy(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  // Windows cannot raise one.
  if (process.platform !== 'win32') process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

/** Resolves on Ctrl+C or SIGTERM. A second signal ends the process at once. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
