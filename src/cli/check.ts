import { lazy } from '../base/collections.ts';
import { isAtLeast, Problems } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import { check, failingSeverity } from '../publish/build.ts';
import { newlyPublicPages } from '../publish/newly-public.ts';
import { isPipe, lostUrlProblem, lostUrls, readOldUrls } from '../publish/old-urls.ts';
import type { Site } from '../publish/site.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { labelOfEntry } from '../tree/core/entry.ts';
import { entryOf } from '../tree/node.ts';
import { loadOptionsOf, type Run } from './flags.ts';
import { importHints } from './import-hint.ts';
import { requireHeap } from './memory.ts';
import { describePublished, describeUnused, leftOutCounts, printProblems, problemCounts } from './report.ts';
import { print, printJson } from './terminal.ts';

/** One line for each page that lacks a translation, at its source in the first language that has it. */
function missingTranslations({ languages, root: first }: Site): string[] {
  const codes = entryOf(first).tree.config.languages.map(({ code }) => code);
  return languages.flatMap((root) => {
    const { pages, extras } = entryOf(root).tree;
    return pages.concat(extras).flatMap((entry) => {
      const written = (entry.versions.length > 0 ? entry.versions : [entry]).filter(({ page }) => page && !page.isStub);
      const missing = codes.filter((code) => !written.some(({ tree }) => tree.config.language === code));
      if (written[0] !== entry || missing.length === 0) return [];
      return `${labelOfEntry(entry)}: has no translation into ${missing.join(', ')}.`;
    });
  });
}

function describeKept(total: number, lost: number): string {
  const kept = `Kept ${total - lost} of ${countOf(total, 'old URL')}.`;
  if (lost === 0) return kept;
  return `${kept} To keep a lost URL, assign it to a page in the option "urls", or redirect it in the option "redirects".`;
}

/** `gen check` */
export const run: Run = async (folder = findSiteRoot('.'), flags) => {
  const { against } = flags;
  const oldUrls = lazy(() => (against === undefined ? [] : readOldUrls(against)));
  // A bad file should fail at once. A pipe must wait, since a large site is checked again in a child process.
  if (against !== undefined && !isPipe(against)) oldUrls();
  const files = against === undefined ? null : new Set<string>();
  const hintsWithoutMeta = await importHints(folder);
  const options = { ...loadOptionsOf(folder, flags), hintsWithoutMeta, onScanned: requireHeap };
  const result = await check(folder, options, (file) => files?.add(file));
  const { site } = result;
  const config = site && entryOf(site.root).tree.config;
  const lost = files && config ? lostUrls(oldUrls(), files, config.basePath) : [];
  // The option `problems` decides how a lost URL is reported, but it still counts as lost.
  const reported = Object.assign(new Problems(), { levels: config?.problems ?? {} });
  reported.addAll(lost.map(lostUrlProblem));
  if (site && against !== undefined) reported.addAll(newlyPublicPages(entryOf(site.root).tree, oldUrls(), against));
  const problems = [...result.problems, ...reported.list];
  const mildest = failingSeverity({ pedantic: flags.pedantic, strict: true });
  const failures = problems.filter(({ severity }) => isAtLeast(severity, mildest));
  if (flags.json)
    printJson(failures.map(({ severity, code, path, line, message }) => ({ severity, code, path, line, message })));
  else {
    if (flags.verbose && site) print(site.leftOut.map(({ path, reason }) => `${path}: left out because ${reason}.`));
    if (flags.verbose && site) print([...missingTranslations(site), ...describeUnused(site.unusedPartials)]);
    printProblems(result.problems, flags);
    printProblems(reported.list, { verbose: true });
    if (site && oldUrls().length > 0 && !flags.quiet) print(describeKept(oldUrls().length, lost.length));
    const leftOut = site ? leftOutCounts(site).join(', ') : '';
    const found = problemCounts(problems).join(', ') || 'no problems';
    if (!flags.quiet)
      print(`Checked ${describePublished(result, site, folder)}${leftOut && ` (${leftOut})`}: ${found}.`);
  }
  return failures.length === 0 ? 0 : 1;
};
