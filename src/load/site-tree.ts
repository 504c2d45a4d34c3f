import { at, type Problems, SiteError } from '../base/problems.ts';
import { isIgnored } from '../source/files/left-out.ts';
import type { Config } from '../source/options/config.ts';
import { buildTrees, type Part } from '../tree/building/build-tree.ts';
import { filesInLanguage, splitByLanguage } from '../tree/building/language-records.ts';
import type { Tree } from '../tree/core/tree.ts';
import { runScripts } from './scripts.ts';
import type { Sources } from './sources.ts';

/** Runs the scripts and builds the tree of each language, and gives the first. `problems` are those of reading the sources, and end up in the tree's. */
export async function treeOf(config: Config, sources: Sources, problems: Problems): Promise<Tree> {
  const parts: Part[] = [];
  for (const { config: own, records } of splitByLanguage(config, sources.records, problems)) {
    // A shared script would give pages to a language that has none.
    const isUsed = records.pages.length > 0 || own.prefix === '';
    const scripts = isUsed ? filesInLanguage(own, sources.scripts, ({ file }) => file.path) : [];
    parts.push({ config: own, records: await runScripts(own, records, scripts, problems) });
  }
  const isEmpty = parts.every(({ records }) => records.pages.length === 0);
  if (isEmpty && !problems.has('error')) {
    const [ignored] = sources.records.skipped.filter(isIgnored);
    const remedy = ignored
      ? `${ignored.path} is left out, as ${ignored.reason}. Add a Markdown file that is not.`
      : 'Add a Markdown file, start a sample with "gen init", or name another folder with --content.';
    problems.error('no-pages', at(config.content.label), `the content folder holds no pages. ${remedy}`);
  }
  if (isEmpty) throw new SiteError(problems.list);
  const tree = buildTrees(parts);
  tree.problems.levels = config.problems;
  for (const problem of problems.list) tree.problems.add(problem);
  return tree;
}
