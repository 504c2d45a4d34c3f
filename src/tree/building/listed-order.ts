import { posix } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { msg } from '../../base/messages.ts';
import { placeInMeta } from '../../source/options/config.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { sourcePathFrom } from '../links/entry-index.ts';
import { Lookups } from '../links/lookups.ts';
import { suggestionFor } from '../links/messages.ts';

/** Lower than any `order` that front matter is likely to set. */
const FIRST = -1e12;

/** The page or folder that a path in the option `order` refers to. */
export function findListed(tree: Tree, typed: string, lookups: Lookups): Entry | undefined {
  const path = sourcePathFrom('', typed.normalize('NFC').replaceAll('\\', '/'));
  const paths = [path, posix.relative(tree.config.content.label, path)];
  return paths.flatMap((each) => lookups.indexOf(tree).nearSource(each)).find(({ file }) => !file);
}

/** Sorts the pages in the option `order` before their siblings. An unlisted folder takes its first page's position. */
export function applyListedOrder(tree: Tree): void {
  const { config, problems, root } = tree;
  const lookups = new Lookups();
  const [listed, implied] = [new Map<Entry, number>(), new Map<Entry, number>()];
  for (const [index, typed] of config.order.entries()) {
    const findIn = (site: Tree | null): Entry | undefined => (site ? findListed(site, typed, lookups) : undefined);
    const entry = findIn(tree);
    if (entry) getOrInsert(listed, entry, () => index);
    // A page need not be in every language.
    else if (!tree.trees.some((each) => findIn(each) ?? findIn(each.withHidden))) {
      const message = msg`"${typed}" in the option "order" matches no page or folder.${suggestionFor(typed, root, undefined, lookups)}`;
      problems.warn('unmatched-option', placeInMeta(config, 'order', typed), message);
    }
    for (let above = entry?.parent; above; above = above.parent) getOrInsert(implied, above, () => index);
  }
  for (const [entry, index] of [...implied, ...listed]) entry.listedOrder = FIRST + index;
}
