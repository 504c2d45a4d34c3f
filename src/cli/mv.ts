import { basename, join, resolve } from 'node:path';
import { compareText } from '../base/collections.ts';
import { isWithin, labelOf, withSlashes } from '../base/locations.ts';
import { Problems, SiteError } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import { type MovePlan, planMove } from '../editor/move/plan-move.ts';
import { isTaken } from '../editor/move/refusals.ts';
import { newProblems } from '../editor/move/side-effects.ts';
import type { EditedFile, LabelMove } from '../editor/move/site-edits.ts';
import { writeMove } from '../editor/move/write-move.ts';
import { lineCounter } from '../source/files/decode.ts';
import { Disk } from '../source/files/disk.ts';
import { isFolder, statsOf } from '../source/files/read.ts';
import { type Config, readConfig } from '../source/options/config.ts';
import { findBuiltSiteRoot } from '../source/options/site-above.ts';
import { loadOptionsOf, type Run, UsageError } from './flags.ts';
import { printProblems } from './report.ts';
import { print, printError } from './terminal.ts';

/** Paths start at the working directory. If nothing is there, they start at the content folder, as in `meta.yaml`. */
function moveOf(typedFrom: string, typedTo: string, { site, content }: Config): LabelMove {
  const [from, to] = [withSlashes(typedFrom), withSlashes(typedTo)];
  const folder = resolve(site, content.label);
  const isInContent = !statsOf(resolve(from)) && statsOf(resolve(folder, from)) !== null;
  const source = isInContent ? resolve(folder, from) : resolve(from);
  const target = isInContent && !isWithin(folder, resolve(to)) ? resolve(folder, to) : resolve(to);
  const isInto =
    (isFolder(target) && isTaken(target, source) && target !== source) || (to.endsWith('/') && !isFolder(source));
  return { from: labelOf(site, source), to: labelOf(site, isInto ? join(target, basename(source)) : target) };
}

function describeEdits({ label, text, replacements }: EditedFile): string[] {
  const lineOf = lineCounter(text, 1);
  return replacements.flatMap(({ start, end, text: written }) => {
    const [place, old] = [`${label}:${lineOf(start)}:`, text.slice(start, end).trim()];
    if (old !== '') return written === '' ? `${place} - ${old}` : `${place} ${old} → ${written}`;
    return written.split('\n').flatMap((line) => (line === '' ? [] : `${place} + ${line}`));
  });
}

function summaryOf({ moves, rewritten, redirects }: MovePlan, isDryRun: boolean): string[] {
  const [moved, rewrote, added] = isDryRun ? ['Would move', 'Would rewrite', 'add'] : ['Moved', 'Rewrote', 'added'];
  return [
    ...moves.map(({ from, to }) => `${moved} ${from} to ${to}.`),
    `${rewrote} ${countOf(rewritten, 'reference')}, and ${added} ${countOf(redirects.length, 'redirect')}.`,
  ];
}

/** `gen mv` */
export const run: Run = async (from, flags, to) => {
  if (!from || !to) throw new UsageError('"gen mv" needs two paths, as in "gen mv docs/a.md docs/guide/a.md".');
  const folder = findBuiltSiteRoot('.');
  const options = loadOptionsOf(folder, flags);
  const config = readConfig(folder, options, new Problems());
  const plan = await planMove({ site: config.site, options, disk: new Disk() }, [moveOf(from, to, config)], true);
  if (plan.refusals.length > 0) throw new SiteError(plan.refusals);

  // Templates and data files may name a page too. They are not rewritten, and only rendering shows what they lose.
  const [before, after] = [plan.before.published, plan.after.published];
  const known = after.problems.size;
  await after.routes.renderPages();
  if (after.problems.size > known) await before.routes.renderPages();
  const problems = newProblems(before, after, plan.moves);

  const { dryRun = false, verbose, quiet } = flags;
  if (!dryRun) writeMove(plan.edits, config.site);
  const files = plan.edits.files.sort((left, right) => compareText(left.label, right.label));
  if (dryRun || verbose) print(files.flatMap(describeEdits));
  if (dryRun || !quiet) print(summaryOf(plan, dryRun));
  for (const notice of plan.notices) printError(notice);
  if (problems.length > 0)
    printError(`The move ${dryRun ? 'would cause' : 'caused'} ${countOf(problems.length, 'new problem')}:`);
  printProblems(problems, { verbose });
  return 0;
};
