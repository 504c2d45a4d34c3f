import { isAtLeast } from '../base/problems.ts';
import { countOf } from '../base/wording.ts';
import { check } from '../publish/build.ts';
import { readOldUrls } from '../publish/old-urls.ts';
import type { Site } from '../publish/site.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { labelOfEntry } from '../tree/core/entry.ts';
import { entryOf } from '../tree/node.ts';
import { loadOptionsOf, type Run } from './flags.ts';
import { importHints } from './import-hint.ts';
import { requireHeap } from './memory.ts';
import { describePublished, leftOutCounts, printProblems, problemCounts } from './report.ts';
import { print, printJson } from './terminal.ts';

/** A line for each page that some language lacks, under its source in the first language that has it. */
function missingTranslations({ languages, root: first }: Site): string[] {
  const codes = entryOf(first).tree.config.languages.map(({ code }) => code);
  return languages.flatMap((root) => {
    const { pages, extras } = entryOf(root).tree;
    return pages.concat(extras).flatMap((entry) => {
      const written = (entry.versions.length > 0 ? entry.versions : [entry]).filter(({ page }) => page && !page.isStub);
      const lacking = codes.filter((code) => !written.some(({ tree }) => tree.config.language === code));
      return written[0] === entry && lacking.length > 0
        ? `${labelOfEntry(entry)}: has no translation into ${lacking.join(', ')}.`
        : [];
    });
  });
}

function describeKept(total: number, lost: number): string {
  const kept = `Kept ${total - lost} of ${countOf(total, 'old URL')}.`;
  return lost === 0
    ? kept
    : `${kept} Give each lost one to a page in the option "urls", or lead it to one in "redirects".`;
}

/** `gen check` */
export const run: Run = async (folder = findSiteRoot('.'), flags) => {
  const oldUrls = flags.against === undefined ? [] : readOldUrls(flags.against);
  const result = await check(
    folder,
    { ...loadOptionsOf(folder, flags), hintsWithoutMeta: await importHints(folder), onScanned: requireHeap },
    oldUrls,
  );
  const { site, lost } = result;
  const problems = [...result.problems, ...lost];
  const faults = problems.filter(({ severity }) => isAtLeast(severity, flags.pedantic ? 'hint' : 'warning'));
  if (flags.json)
    printJson(faults.map(({ severity, code, path, line, message }) => ({ severity, code, path, line, message })));
  else {
    if (flags.verbose && site) print(site.leftOut.map(({ path, reason }) => `${path}: left out, as ${reason}.`));
    if (flags.verbose && site) print(missingTranslations(site));
    printProblems(result.problems, flags);
    printProblems(lost, { verbose: true });
    if (site && oldUrls.length > 0 && !flags.quiet) print(describeKept(oldUrls.length, lost.length));
    const leftOut = site ? leftOutCounts(site).join(', ') : '';
    const found = problemCounts(problems).join(', ') || 'no problems';
    if (!flags.quiet)
      print(`Checked ${describePublished(result, site, folder)}${leftOut && ` (${leftOut})`}: ${found}.`);
  }
  return faults.length === 0 ? 0 : 1;
};
