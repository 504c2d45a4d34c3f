import { setFlagsFromString } from 'node:v8';
import { lazy } from '../base/collections.ts';
import { countOf } from '../base/wording.ts';
import { importHints } from '../import/find-project.ts';
import type { Progress } from '../markdown/parse-all.ts';
import { type BuildResult, build } from '../publish/build.ts';
import { siteAround } from '../source/site-above.ts';
import { loadOptionsOf, type Run } from './flags.ts';
import { describePublished, leftOutCounts, printProblems, problemCounts, shownFolder } from './report.ts';
import { createProgress, durationOf, print, printError } from './terminal.ts';

function summaryOf(result: BuildResult, folder: string): string {
  const notes = [...leftOutCounts(result.site), ...problemCounts(result.problems)];
  const published = describePublished(result, result.site, folder);
  return `Built ${published}${notes.length > 0 ? ` (${notes.join(', ')})` : ''} in ${durationOf(performance.now())} to ${shownFolder(result.out)}`;
}

/**
 * A build of a few seconds spends much of its time waiting for optimised code, which V8 makes sooner if it inlines nothing.
 * This is set once the parser has loaded, since stored bytecode only counts under the flags that it was made with.
 */
function favourWarmUp(step: string, done: number, total: number): void {
  if (step === 'reading' && done === 1 && total > 200 && total < 2000) setFlagsFromString('--no-turbo-inlining');
}

/** `gen build` */
export const run: Run = async (site = siteAround('.'), flags) => {
  const { strict, pedantic, force, quiet, verbose } = flags;
  const onWait = lazy(() => quiet || printError('Waiting for another build of this output folder to finish.'));
  const showProgress = createProgress(flags);
  const onProgress: Progress = (...state) => {
    favourWarmUp(...state);
    showProgress?.(...state);
  };
  const result = await build(site, {
    ...loadOptionsOf(site, flags),
    isOneOff: true,
    hintsWithoutMeta: importHints(site),
    strict,
    pedantic,
    force,
    onWait,
    onProgress,
  });
  printProblems(result.problems, flags);
  if (verbose) print(`Wrote ${countOf(result.written, 'file')}, and deleted ${result.deleted}.`);
  if (!quiet) print(summaryOf(result, site));
  return 0;
};
