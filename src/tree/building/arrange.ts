import { compareText } from '../../base/collections.ts';
import { textOf } from '../../source/fields.ts';
import { naturalKey } from '../../source/names.ts';
import { CONTENT_BEFORE_RENDERING } from '../content.ts';
import { append, type Entry } from '../core/entry.ts';
import { byName, newestFirst, usualOrder } from '../core/order.ts';
import type { Tree } from '../core/tree.ts';
import { entryOf } from '../node.ts';
import { Nodes } from '../nodes.ts';
import { collatorOf } from '../queries/by-language.ts';
import { sortBy, valueAt } from '../queries/lists.ts';

/** Makes some entries the children of another, in the order given. */
export function setChildren(parent: Entry, children: readonly Entry[]): void {
  parent.children = children;
  for (const [index, child] of children.entries()) {
    child.parent = parent;
    child.depth = parent.depth + 1;
    child.rank.index = index;
  }
}

/** Sorts pages by the `sort` key of the page that lists them, if it has one. */
function sortedFor(parent: Entry, pages: readonly Entry[]): readonly Entry[] {
  const key = textOf(parent.data.values.sort);
  if (key === null || pages.length === 0) return pages;
  const nodes = new Nodes(CONTENT_BEFORE_RENDERING, parent.tree.problems).listOf(pages);
  const isKnown = (part: string): boolean =>
    nodes.some((node) => valueAt(node, part.trim().replace(/^-/, '')) !== undefined);
  if (!key.split(',').every(isKnown) && parent.data.ownValues.sort !== undefined) {
    // The first release ignored `sort` on a page with no children in the folder tree.
    const severity = pages[0]?.parent === parent ? 'warning' : 'hint';
    const message = `no page here has "${key}" to sort by. Use date, title, name or a front matter key.`;
    parent.tree.problems.add({ code: 'unknown-key', severity, ...parent.placeOfKey('sort'), message });
  }
  return sortBy(nodes, key, collatorOf(parent.tree)).map(entryOf);
}

function arrange(entry: Entry, readingOrder: Entry[]): void {
  entry.rank.position = readingOrder.push(entry) - 1;
  if (entry.children.length > 0) setChildren(entry, sortedFor(entry, entry.children.toSorted(usualOrder)));
  if (entry.edges.children.length > 0) entry.edges.children = sortedFor(entry, entry.edges.children);
  for (const child of entry.children) arrange(child, readingOrder);
  entry.rank.end = readingOrder.length;
}

/** Puts children, reading order and attachments in their final order. */
export function arrangeTree(tree: Tree): void {
  const readingOrder: Entry[] = [];
  arrange(tree.root, readingOrder);
  tree.pages = readingOrder;
  for (const term of tree.extras)
    if (term.page && term.parent?.taxonomy) term.children = sortedFor(term, term.children);
  const keys = new Map(tree.files.map((file) => [file, naturalKey(file.stem ?? '')]));
  tree.files.sort((left, right) => compareText(keys.get(left) ?? '', keys.get(right) ?? '') || byName(left, right));
  for (const file of tree.files) {
    if (file.type === 'asset' && file.parent) file.parent.attachments = append(file.parent.attachments, file);
  }
}

/** Lists the posts, newest first. */
export function listPosts(tree: Tree): void {
  tree.posts = tree.pages.filter((entry) => entry.facts.isPost).sort(newestFirst);
  for (const [index, post] of tree.posts.entries()) post.rank.postIndex = index;
}
