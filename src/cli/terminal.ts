import { writeSync } from 'node:fs';
import { addTo, compareText } from '../base/collections.ts';
import { formatProblem, type Problem, type Severity } from '../base/problems.ts';
import { codeOf } from '../base/system-errors.ts';
import type { Progress } from '../markdown/parse-all.ts';
import type { Flags } from './flags.ts';

const RANKS: Record<Severity, number> = { hint: 0, warning: 1, error: 2 };
const COLOURS: Record<Severity, number> = { hint: 2, warning: 33, error: 31 };
const REPEATS_SHOWN = 5;
const QUIET_FOR = 1000;

let showsProgress = false;

/** Titles and file names come from anyone, and a control character could rewrite what the terminal shows. */
export function printable(text: string): string {
  return text.replace(/[\t\n]/g, ' ').replace(/[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\ufffd');
}

/** Writes at once, so that nothing is lost when the process ends, and a closed pipe is no error. */
function write(descriptor: 1 | 2, text: string): void {
  if (showsProgress) {
    showsProgress = false;
    write(2, '\r\x1b[K');
  }
  // Only Node's stream knows how to put other scripts than Latin on a Windows console.
  if (process.platform === 'win32') {
    (descriptor === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  for (let bytes = Buffer.from(text); bytes.length > 0; ) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (thrown) {
      if (codeOf(thrown) === 'EPIPE') return;
      if (codeOf(thrown) !== 'EAGAIN') throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Prints lines of a result. */
export function print(lines: string | readonly string[]): void {
  write(
    1,
    [lines]
      .flat()
      .map((line) => `${printable(line)}\n`)
      .join(''),
  );
}

/** Prints a result in a format that does its own escaping. */
export function printDocument(text: string): void {
  write(1, text);
}

/** Prints a value as JSON. */
export function printJson(value: unknown): void {
  printDocument(
    `${JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)}\n`,
  );
}

/** Prints a line on stderr. */
export function printError(line: string): void {
  write(2, `${printable(line)}\n`);
}

/** `1 page`, `1,200 pages`. */
export function countOf(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `84 ms`, `1.25 s`. */
export function durationOf(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

function byPlace(left: Problem, right: Problem): number {
  return (
    RANKS[left.severity] - RANKS[right.severity] ||
    compareText(left.path ?? '', right.path ?? '') ||
    (left.line ?? 0) - (right.line ?? 0)
  );
}

/** Prints problems as `path:line: message`, errors last. `detailOf` may give lines to show below one. */
export function printProblems(
  problems: readonly Problem[],
  { quiet, verbose }: Flags,
  detailOf?: (problem: Problem) => string,
): void {
  const repeats = new Map<string, Problem[]>();
  for (const problem of problems.toSorted(byPlace)) {
    if (!quiet || problem.severity !== 'hint') addTo(repeats, problem.message, problem);
  }
  if (repeats.size === 0) return;
  const isColoured = process.stderr.isTTY && !process.env.NO_COLOR;
  const lines: string[] = [];
  for (const group of repeats.values()) {
    const shown = verbose || group.length <= REPEATS_SHOWN + 1 ? group : group.slice(0, REPEATS_SHOWN);
    for (const problem of shown) {
      const line = printable(formatProblem(problem));
      lines.push(isColoured ? `\x1b[${COLOURS[problem.severity]}m${line}\x1b[0m` : line);
      const detail = detailOf?.(problem);
      if (detail) lines.push(...detail.split('\n').map(printable));
    }
    if (shown.length < group.length) {
      lines.push(`  and the same in ${countOf(group.length - shown.length, 'more place')}, which --verbose lists`);
    }
  }
  write(2, `${lines.join('\n')}\n`);
}

/** Shows on a terminal how far a build has come, once it has run for a second. */
export function createProgress({ quiet }: Flags): Progress | undefined {
  if (quiet) return undefined;
  let nextUpdate = performance.now() + QUIET_FOR;
  return (step, done, total) => {
    if (done % 16 !== 0 || performance.now() < nextUpdate) return;
    nextUpdate = process.stderr.isTTY ? performance.now() + 100 : Number.POSITIVE_INFINITY;
    if (!process.stderr.isTTY) return;
    write(2, `${step === 'reading' ? 'Reading' : 'Writing'} ${Math.min(done, total)} of ${total}`);
    showsProgress = true;
  };
}

/** Ends the process, even if a script has left a timer running. */
export function finish(code: number): void {
  process.exitCode = code;
  setTimeout(() => process.exit(), 100).unref();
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
