import { posix } from 'node:path';
import { failure, NOWHERE } from '../base/problems.ts';
import { loadValidSnapshot } from '../publish/site.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { lookupsOf } from '../tree/links/lookups.ts';
import { describeUnresolved } from '../tree/links/messages.ts';
import { loadOptionsOf, type Run, UsageError } from './flags.ts';
import { treeFrom } from './inspect.ts';
import { printProblems } from './report.ts';
import { printable, printDocument } from './terminal.ts';

function pageOf(tree: Tree, reference: string | undefined): Entry {
  if (reference === undefined) return tree.root;
  const find = (typed: string): readonly Entry[] => lookupsOf(tree).byName(tree.root, typed);
  // Shell completion produces a path relative to the site folder, so that form is tried too.
  const matches =
    [reference, posix.relative(tree.config.content.label, reference)].map(find).find((each) => each.length > 0) ?? [];
  if (matches.length === 1) return matches[0] as Entry;
  const cause = lookupsOf(tree).hidden(tree.root, reference, 'name')
    ? 'is not published. Pass --drafts or --future to include it.'
    : describeUnresolved(reference, tree.root, matches);
  throw failure('invalid-argument', NOWHERE, `--page "${reference}" ${cause}`);
}

/** `gen eval` */
export const run: Run = async (template, flags) => {
  if (template === undefined)
    throw new UsageError(`the template is missing. Example: gen eval '{{join root.children}}'.`);
  const site = findSiteRoot('.');
  const { tree, routes } = await loadValidSnapshot(site, { ...loadOptionsOf(site, flags), cache: false });
  const { output: text, effects } = routes.renderer.evaluate(
    template,
    pageOf(treeFrom(flags, tree), flags.page as string | undefined),
  );
  printProblems([...effects.problems], flags);
  if (text === null) return 1;
  printDocument(`${text.replace(/[^\t\n]+/g, printable).replace(/\n$/, '')}\n`);
  return 0;
};
