import { isAtLeast } from '../base/problems.ts';
import { check } from '../publish/build.ts';
import { siteAround } from '../source/site-above.ts';
import { loadOptionsOf, type Run } from './flags.ts';
import { describePublished, leftOutCounts, printProblems, problemCounts } from './report.ts';
import { print, printJson } from './terminal.ts';

/** `gen check` */
export const run: Run = async (folder = siteAround('.'), flags) => {
  const result = await check(folder, loadOptionsOf(folder, flags));
  const { site, problems } = result;
  const faults = problems.filter(({ severity }) => isAtLeast(severity, flags.pedantic ? 'hint' : 'warning'));
  if (flags.json) printJson(faults.map(({ severity, path, line, message }) => ({ severity, path, line, message })));
  else {
    if (flags.verbose && site) print(site.leftOut.map(({ path, reason }) => `${path}: left out, as ${reason}.`));
    printProblems(problems, flags);
    const leftOut = site ? leftOutCounts(site).join(', ') : '';
    const found = problemCounts(problems).join(', ') || 'no problems';
    if (!flags.quiet)
      print(`Checked ${describePublished(result, site, folder)}${leftOut && ` (${leftOut})`}: ${found}.`);
  }
  return faults.length === 0 ? 0 : 1;
};
