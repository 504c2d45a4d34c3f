import { posix } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { placeInMeta } from '../../source/options/config.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { sourcePathFrom } from '../links/entry-index.ts';
import { Lookups } from '../links/lookups.ts';
import { suggestionFor } from '../links/messages.ts';

/** Below any number that front matter is likely to give. */
const FIRST = -1e12;

/** Puts what the option `order` lists before its siblings. A folder that is not listed stands where its first page does. */
export function applyListedOrder(tree: Tree): void {
  const { config, problems, root } = tree;
  const lookups = new Lookups();
  const [listed, implied] = [new Map<Entry, number>(), new Map<Entry, number>()];
  for (const [index, typed] of config.order.entries()) {
    const path = sourcePathFrom('', typed.normalize('NFC').replaceAll('\\', '/'));
    const paths = [path, posix.relative(config.content.label, path)];
    const findIn = (site: Tree | null): Entry | undefined =>
      site ? paths.flatMap((each) => lookups.indexOf(site).nearSource(each)).find(({ file }) => !file) : undefined;
    const entry = findIn(tree);
    if (entry) getOrInsert(listed, entry, () => index);
    // A page need not be in every language.
    else if (!tree.trees.some((each) => findIn(each) ?? findIn(each.withHidden))) {
      problems.warn(
        'unmatched-option',
        placeInMeta(config, 'order', typed),
        `"${typed}" in the option "order" matches no page or folder.${suggestionFor(typed, root, undefined, lookups)}`,
      );
    }
    for (let above = entry?.parent; above; above = above.parent) getOrInsert(implied, above, () => index);
  }
  for (const [entry, index] of [...implied, ...listed]) entry.listedOrder = FIRST + index;
}
