import { check } from '../publish/build.ts';
import { loadOptionsOf, type Run } from './flags.ts';
import { countOf, print, printJson, printProblems } from './terminal.ts';

/** `gen check` */
export const run: Run = async (site = '.', flags) => {
  const { pages, problems } = await check(site, loadOptionsOf(site, flags));
  const faults = problems.filter(({ severity }) => severity !== 'hint');
  if (flags.json) printJson(faults.map(({ severity, path, line, message }) => ({ severity, path, line, message })));
  else {
    printProblems(problems, flags);
    if (!flags.quiet) {
      print(
        `Checked ${countOf(pages, 'page')}: ${faults.length === 0 ? 'no problems' : countOf(faults.length, 'problem')}.`,
      );
    }
  }
  return faults.length === 0 ? 0 : 1;
};
