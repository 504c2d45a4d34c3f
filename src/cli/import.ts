import { join } from 'node:path';
import { at, failure } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { differences } from '../import/differences.ts';
import { findProject } from '../import/find-project.ts';
import { GENERATORS } from '../import/generators.ts';
import { importSite } from '../import/import-site.ts';
import { linesOf, type Step } from '../import/report/step.ts';
import { writeNew } from '../source/files/new-files.ts';
import { isDanglingLink, statsOf } from '../source/files/read.ts';
import { META_FILES, requireSiteFolder } from '../source/options/config.ts';
import { type Run, UsageError } from './flags.ts';
import { printProblems } from './report.ts';
import { print, printDocument, printError } from './terminal.ts';

/** `gen import` */
export const run: Run = async (folder = '.', flags) => {
  const names = GENERATORS.map(({ name }) => name.toLowerCase());
  const from = flags.from?.toLowerCase();
  if (from !== undefined && !names.includes(from)) {
    const suggestion = didYouMean(from, names, `Supported generators: ${names.join(', ')}.`);
    throw new UsageError(`gen cannot import from "${flags.from}".${suggestion}`);
  }
  const site = requireSiteFolder(folder);
  const existing = META_FILES.find((name) => statsOf(join(site, name)) || isDanglingLink(join(site, name)));
  const label = join(folder, existing ?? 'meta.yaml');
  const message = 'already exists, and was not changed. Run "gen import --dry-run" to see what an import would change.';
  const existsError = failure('already-exists', at(label), message);
  if (existing !== undefined && !flags.dryRun) throw existsError;

  const detected = findProject(site, from, flags.against !== undefined);
  const { text, first, summary, byHand, problems, hasFailures } = await importSite(site, detected, flags);
  if (existing !== undefined) {
    const lines = differences(site, existing, text);
    if (lines.length > 0) print([`An import would make these changes to ${label}:`, ...lines]);
    else print(`An import would change nothing in ${label}.`);
  } else if (flags.dryRun) printDocument(text);
  else if (!writeNew(label, text)) throw existsError;

  // A dry run prints the report to stderr, so that its stdout can be saved as `meta.yaml`.
  const report = (lines: string[]): void => (flags.dryRun ? lines.forEach(printError) : print(lines));
  const sectionOf = (heading: string, steps: readonly Step[]): string[] =>
    steps.length > 0 ? [heading, ...steps.flatMap((step) => linesOf(step, flags.verbose ?? false))] : [];
  if (first.length > 0) report([...sectionOf('Before you publish:', first), '']);
  printProblems(problems, flags);
  const [wrote, ...checked] = summary;
  if (!flags.quiet) report([`${flags.dryRun ? 'Would write' : 'Wrote'} ${label} ${wrote}`, ...checked]);
  if (byHand.length > 0) report(['', ...sectionOf('What needs manual work:', byHand)]);
  return hasFailures ? 1 : 0;
};
