import { join } from 'node:path';
import { at, failure } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { differences } from '../import/differences.ts';
import { findProject } from '../import/find-project.ts';
import { GENERATORS } from '../import/generators.ts';
import { importSite } from '../import/import-site.ts';
import { isDanglingLink, statsOf } from '../source/files/read.ts';
import { META_FILES, requireSiteFolder } from '../source/options/config.ts';
import { type Run, UsageError } from './flags.ts';
import { writeNew } from './new-files.ts';
import { printProblems } from './report.ts';
import { print, printDocument, printError } from './terminal.ts';

/** `gen import` */
export const run: Run = async (folder = '.', flags) => {
  const names = GENERATORS.map(({ name }) => name.toLowerCase());
  const from = flags.from?.toLowerCase();
  if (from !== undefined && !names.includes(from))
    throw new UsageError(
      `gen cannot import from "${flags.from}".${didYouMean(from, names, `It knows ${names.join(', ')}.`)}`,
    );
  const site = requireSiteFolder(folder);
  const existing = META_FILES.find((name) => statsOf(join(site, name)) || isDanglingLink(join(site, name)));
  const label = join(folder, existing ?? 'meta.yaml');
  const refusal = failure(
    'already-exists',
    at(label),
    'exists already, and was left as it is. "gen import --dry-run" shows what would differ.',
  );
  if (existing !== undefined && !flags.dryRun) throw refusal;

  const found = findProject(site, from);
  const { text, summary, byHand, problems } = await importSite(found);
  if (existing !== undefined) {
    const lines = differences(site, existing, text);
    print(
      lines.length > 0
        ? [`Against ${label}, an import would change:`, ...lines]
        : `An import would change nothing in ${label}.`,
    );
  } else if (flags.dryRun) printDocument(text);
  else if (!writeNew(label, text)) throw refusal;

  printProblems(problems, flags);
  const tasks = byHand.length > 0 ? ['', 'What needs a hand:', ...byHand.map((line) => `  ${line}`)] : [];
  const lines = [...(flags.quiet ? [] : [`${flags.dryRun ? 'Would write' : 'Wrote'} ${label} ${summary}`]), ...tasks];
  // What a dry run prints can be saved as it is.
  if (flags.dryRun) lines.forEach(printError);
  else print(lines);
  return 0;
};
