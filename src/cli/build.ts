import { setFlagsFromString } from 'node:v8';
import { lazy } from '../base/collections.ts';
import { formatProblem, isAtLeast, type Problem } from '../base/problems.ts';
import type { StopSignal } from '../base/signals.ts';
import { countOf } from '../base/wording.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import { type BuildOptions, type BuildResult, build, failingSeverity } from '../publish/build.ts';
import { requireSiteFolder } from '../source/options/config.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { type Flags, loadOptionsOf, type Run } from './flags.ts';
import { importHints } from './import-hint.ts';
import { requireHeap } from './memory.ts';
import {
  describePublished,
  describeUnused,
  leftOutCounts,
  printProblems,
  problemCounts,
  shownFolder,
} from './report.ts';
import { createProgress, durationOf, endBy, print, printError, untilStopped } from './terminal.ts';

function summaryOf(result: BuildResult, folder: string, milliseconds: number): string {
  const notes = [...leftOutCounts(result.site), ...problemCounts(result.problems)];
  const published = describePublished(result, result.site, folder) + (notes.length > 0 ? ` (${notes.join(', ')})` : '');
  return `Built ${published} in ${durationOf(milliseconds)} to ${shownFolder(result.out)}`;
}

/**
 * A build of a few seconds spends much of its time waiting for V8's optimizer, which is quicker with less inlining.
 * The flag is set after the parser has loaded, since cached bytecode is only valid under the flags it was made with.
 */
function tuneOptimizer(step: string, done: number, total: number): void {
  if (step !== 'reading' || done !== 1 || total <= 200 || total >= 10_000) return;
  setFlagsFromString(total < 2000 ? '--no-turbo-inlining' : '--max-inlined-bytecode-size-cumulative=200');
}

function printResult(result: BuildResult, folder: string, milliseconds: number, { quiet, verbose }: Flags): void {
  if (verbose) print(describeUnused(result.site.unusedPartials));
  if (verbose) print(`Wrote ${countOf(result.written, 'file')}, and deleted ${result.deleted}.`);
  if (!quiet) print(summaryOf(result, folder, milliseconds));
}

/** A warning is printed once, when it first appears. A problem that fails the build is printed every time. */
async function watch(folder: string, options: BuildOptions, flags: Flags): Promise<number> {
  requireSiteFolder(folder);
  const stopped = untilStopped();
  let known = new Set<string>();
  let isFirst = true;
  const report = (problems: readonly Problem[], hasFailed: boolean): void => {
    const isFatal = ({ severity }: Problem): boolean => hasFailed && isAtLeast(severity, failingSeverity(options));
    const shown = problems.filter((problem) => isFatal(problem) || !known.has(formatProblem(problem)));
    printProblems(shown, flags);
    known = new Set(problems.map(formatProblem));
  };
  // Ctrl+C is the usual way to end watching, so it is no failure.
  const onSignal = (signal: StopSignal): never => (signal === 'SIGHUP' ? endBy(signal) : process.exit(0));
  const finish = (): Promise<void> => {
    if (builds.isIndexOutdated && !flags.quiet)
      print('Finishing the search index (press Ctrl+C again to quit with an outdated index)');
    return builds.stop();
  };
  const onHangUp = (): void => void finish().then(() => endBy('SIGHUP'));
  // With a listener, a script in an endless loop would outlive the terminal. So there is one only while it is needed.
  const listenForHangUp = (): void => {
    process.off('SIGHUP', onHangUp);
    if (builds.isIndexOutdated) process.on('SIGHUP', onHangUp);
  };
  const { WatchBuild } = await import('../server/watch-build.ts');
  const builds = new WatchBuild(
    folder,
    { ...options, onSignal },
    {
      onBuilt(result, milliseconds) {
        listenForHangUp();
        report(result.problems, false);
        // With `| tee site/build.log`, each line would trigger a build, and so another line. The watcher can only
        // recognize a log that gen writes to directly.
        if (isFirst || result.written + result.deleted > 0 || process.stdout.isTTY)
          printResult(result, folder, milliseconds, flags);
        if (isFirst && !flags.quiet) print('Watching for changes (Ctrl+C stops it)');
        isFirst = false;
      },
      onIndexed({ problems, written, deleted }, milliseconds) {
        listenForHangUp();
        report(problems, false);
        if (written + deleted > 0 && !flags.quiet) print(`Updated the search index in ${durationOf(milliseconds)}`);
      },
      onFailed(problems) {
        report(problems, true);
        if (!flags.quiet) printError('The previous output is kept. Waiting for a change.');
      },
    },
  );
  process.once('exit', () => {
    if (builds.isIndexOutdated)
      printError('The search index is older than the pages. Run "gen build" before you publish.');
  });
  await stopped;
  await finish();
  return 0;
}

/** `gen build` */
export const run: Run = async (site = findSiteRoot('.'), flags) => {
  const { strict, pedantic, force, quiet } = flags;
  const onWait = lazy(() => quiet || printError('Waiting for another build of this output folder to finish.'));
  const showProgress = createProgress(flags);
  const onProgress: Progress = (...state) => {
    tuneOptimizer(...state);
    showProgress?.(...state);
  };
  const hintsWithoutMeta = await importHints(site);
  const options = {
    ...loadOptionsOf(site, flags),
    hintsWithoutMeta,
    strict,
    pedantic,
    force,
    onWait,
    onSignal: endBy,
  };
  if (flags.watch) return watch(site, options, flags);
  // A larger pool means fewer allocations. It is unsuitable for watching, where one live buffer would pin a whole slab.
  Buffer.poolSize = 1 << 20;
  const result = await build(site, { ...options, isOneOff: true, onScanned: requireHeap, onProgress });
  printProblems(result.problems, flags);
  printResult(result, site, performance.now(), flags);
  return 0;
};
