import { setFlagsFromString } from 'node:v8';
import { lazy } from '../base/collections.ts';
import { formatProblem, isAtLeast, type Problem } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import { type BuildOptions, type BuildResult, build } from '../publish/build.ts';
import { requireSiteFolder } from '../source/options/config.ts';
import { siteAround } from '../source/options/site-above.ts';
import { type Flags, loadOptionsOf, type Run } from './flags.ts';
import { importHints } from './import-hint.ts';
import { requireRoom } from './memory.ts';
import { describePublished, leftOutCounts, printProblems, problemCounts, shownFolder } from './report.ts';
import { createProgress, durationOf, print, printError, untilStopped } from './terminal.ts';

function summaryOf(result: BuildResult, folder: string, milliseconds: number): string {
  const notes = [...leftOutCounts(result.site), ...problemCounts(result.problems)];
  const published = describePublished(result, result.site, folder);
  return `Built ${published}${notes.length > 0 ? ` (${notes.join(', ')})` : ''} in ${durationOf(milliseconds)} to ${shownFolder(result.out)}`;
}

/**
 * A build of a few seconds spends much of its time waiting for optimised code, which V8 makes sooner if it inlines nothing.
 * This is set once the parser has loaded, since stored bytecode only counts under the flags that it was made with.
 */
function favourWarmUp(step: string, done: number, total: number): void {
  if (step === 'reading' && done === 1 && total > 200 && total < 2000) setFlagsFromString('--no-turbo-inlining');
}

function printResult(result: BuildResult, folder: string, milliseconds: number, { quiet, verbose }: Flags): void {
  if (verbose) print(`Wrote ${countOf(result.written, 'file')}, and deleted ${result.deleted}.`);
  if (!quiet) print(summaryOf(result, folder, milliseconds));
}

/** A warning is printed when it arises, and an error for as long as it stops the build. */
async function watch(folder: string, options: BuildOptions, flags: Flags): Promise<number> {
  requireSiteFolder(folder);
  const stopped = untilStopped();
  let known = new Set<string>();
  let isFirst = true;
  const report = (problems: readonly Problem[], hasFailed: boolean): void => {
    const isDue = (problem: Problem): boolean =>
      hasFailed && isAtLeast(problem.severity, flags.pedantic ? 'hint' : flags.strict ? 'warning' : 'error');
    printProblems(
      problems.filter((problem) => isDue(problem) || !known.has(formatProblem(problem))),
      flags,
    );
    known = new Set(problems.map(formatProblem));
  };
  const stop = (await import('../server/watch-build.ts')).watchBuild(folder, options, {
    onBuilt(result, milliseconds) {
      report(result.problems, false);
      // A log that is piped into the site would be a change, and set off the next line.
      if (isFirst || result.written + result.deleted > 0 || process.stdout.isTTY)
        printResult(result, folder, milliseconds, flags);
      if (isFirst && !flags.quiet) print('Watching for changes (Ctrl+C stops it)');
      isFirst = false;
    },
    onFailed(problems) {
      report(problems, true);
      if (!flags.quiet) printError('The last output stays. Waiting for a change.');
    },
  });
  await stopped;
  await stop();
  return 0;
}

/** `gen build` */
export const run: Run = async (site = siteAround('.'), flags) => {
  const { strict, pedantic, force, quiet } = flags;
  const onWait = lazy(() => quiet || printError('Waiting for another build of this output folder to finish.'));
  const showProgress = createProgress(flags);
  const onProgress: Progress = (...state) => {
    favourWarmUp(...state);
    showProgress?.(...state);
  };
  const options = {
    ...loadOptionsOf(site, flags),
    hintsWithoutMeta: await importHints(site),
    strict,
    pedantic,
    force,
    onWait,
  };
  if (flags.watch) return watch(site, options, flags);
  // Thousands of texts are then cut from a few blocks of memory. That would keep a program that goes on from freeing them.
  Buffer.poolSize = 1 << 20;
  const result = await build(site, { ...options, isOneOff: true, onScanned: requireRoom, onProgress });
  printProblems(result.problems, flags);
  printResult(result, site, performance.now(), flags);
  return 0;
};
