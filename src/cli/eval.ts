import { posix } from 'node:path';
import { failure, NOWHERE, Problems } from '../base/problems.ts';
import { loadSnapshot } from '../publish/snapshot.ts';
import { readConfig } from '../source/options/config.ts';
import { siteAround } from '../source/options/site-above.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { referencesOf } from '../tree/links/entry-index.ts';
import { describeUnresolved, hiddenMatchOf } from '../tree/links/reference-messages.ts';
import { loadOptionsOf, type Run, UsageError } from './flags.ts';
import { treeFrom } from './inspect.ts';
import { printProblems } from './report.ts';
import { printable, printDocument } from './terminal.ts';

function pageOf(tree: Tree, reference: string | undefined): Entry {
  if (reference === undefined) return tree.root;
  const find = (typed: string): readonly Entry[] => referencesOf(tree).resolve(typed, tree.root);
  // A shell completes a path from the site folder.
  const matches =
    [reference, posix.relative(tree.config.content.label, reference)].map(find).find((each) => each.length > 0) ?? [];
  if (matches.length === 1) return matches[0] as Entry;
  if (hiddenMatchOf(reference, tree.root))
    throw failure('invalid-argument', NOWHERE, `--page "${reference}" is not published. Pass --drafts, or --future.`);
  throw failure(
    'invalid-argument',
    NOWHERE,
    `--page "${reference}" ${describeUnresolved(reference, tree.root, matches)}`,
  );
}

/** `gen eval` */
export const run: Run = async (template, flags) => {
  if (template === undefined) throw new UsageError(`a template is missing, as in: gen eval '{{join root.children}}'.`);
  const site = siteAround('.');
  const early = new Problems();
  const { tree, routes } = await loadSnapshot(
    readConfig(site, { ...loadOptionsOf(site, flags), cache: false }, early),
    early,
  );
  tree.problems.assertNone();
  const { text, problems } = routes.renderer.evaluate(template, pageOf(treeFrom(flags, tree), flags.page));
  printProblems(problems, flags);
  if (text === null) return 1;
  printDocument(`${text.replace(/[^\t\n]+/g, printable).replace(/\n$/, '')}\n`);
  return 0;
};
