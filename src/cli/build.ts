import { setFlagsFromString } from 'node:v8';
import { lazy } from '../base/collections.ts';
import { isWithin, labelOf } from '../base/locations.ts';
import type { Progress } from '../markdown/parse-all.ts';
import { type BuildResult, build } from '../publish/build.ts';
import { loadOptionsOf, type Run } from './flags.ts';
import { countOf, createProgress, durationOf, print, printError, printProblems } from './terminal.ts';

function summaryOf({ pages, out, site, problems }: BuildResult): string {
  const { drafts, future } = site.skipped;
  const skipped = [drafts > 0 && countOf(drafts, 'draft'), future > 0 && countOf(future, 'future post')].filter(
    Boolean,
  );
  const warnings = problems.filter(({ severity }) => severity === 'warning').length;
  const notes = [
    skipped.length > 0 && `skipped ${skipped.join(' and ')}`,
    warnings > 0 && countOf(warnings, 'warning'),
  ].filter(Boolean);
  const folder = isWithin(process.cwd(), out) ? labelOf(process.cwd(), out) : out;
  return `Built ${countOf(pages, 'page')}${notes.length > 0 ? ` (${notes.join(', ')})` : ''} in ${durationOf(performance.now())} to ${folder}/`;
}

/**
 * A build of a few seconds spends much of its time waiting for optimised code, which V8 makes sooner if it inlines nothing.
 * This is set once the parser has loaded, since stored bytecode only counts under the flags that it was made with.
 */
function favourWarmUp(step: string, done: number, total: number): void {
  if (step === 'reading' && done === 1 && total > 200 && total < 2000) setFlagsFromString('--no-turbo-inlining');
}

/** `gen build` */
export const run: Run = async (site = '.', flags) => {
  const { strict, force, quiet, verbose } = flags;
  const onWait = lazy(() => quiet || printError('Waiting for another build of this output folder to finish.'));
  const showProgress = createProgress(flags);
  const onProgress: Progress = (...state) => {
    favourWarmUp(...state);
    showProgress?.(...state);
  };
  const result = await build(site, {
    ...loadOptionsOf(site, flags),
    isOneOff: true,
    strict,
    force,
    onWait,
    onProgress,
  });
  printProblems(result.problems, flags);
  if (verbose) print(`Wrote ${countOf(result.written, 'file')}, and deleted ${result.deleted}.`);
  if (!quiet) print(summaryOf(result));
  return 0;
};
