import { compareText } from '../source/collections.ts';
import { textOf } from '../source/fields.ts';
import { fileNameOf } from '../source/locations.ts';
import { naturalKey } from '../source/names.ts';
import { append, type Entry } from './entry.ts';
import { sortBy, valueAt } from './lists.ts';
import { entryOf } from './node.ts';
import type { Tree } from './tree.ts';

function sortKeyOf(entry: Entry): string {
  entry.sortKey ??= naturalKey(fileNameOf(entry.stem ?? ''));
  return entry.sortKey;
}

function byName(left: Entry, right: Entry): number {
  return compareText(sortKeyOf(left), sortKeyOf(right)) || compareText(left.stem ?? '', right.stem ?? '');
}

/** Orders posts. Those of one moment go by name. */
export function newestFirst(left: Entry, right: Entry): number {
  return (right.date?.timestamp ?? 0) - (left.date?.timestamp ?? 0) || byName(left, right);
}

/** Orders pages by `order` or `weight`, then directories and undated pages by name, then posts newest first. */
export function usualOrder(left: Entry, right: Entry): number {
  if (left.order !== right.order) return left.order === null ? 1 : right.order === null ? -1 : left.order - right.order;
  if (left.isPost !== right.isPost) return left.isPost ? 1 : -1;
  return left.isPost ? newestFirst(left, right) : byName(left, right);
}

/** Makes some entries the children of another, in the order given. */
export function setChildren(parent: Entry, children: readonly Entry[]): void {
  parent.children = children;
  for (const [index, child] of children.entries()) {
    child.parent = parent;
    child.depth = parent.depth + 1;
    child.index = index;
  }
}

function sortedChildren(dir: Entry): readonly Entry[] {
  const children = dir.children.toSorted(usualOrder);
  const key = textOf(dir.values.sort);
  if (key === null) return children;
  const nodes = children.map((child) => child.node);
  const isKnown = (part: string): boolean =>
    nodes.some((node) => valueAt(node, part.trim().replace(/^-/, '')) !== undefined);
  if (!key.split(',').every(isKnown) && dir.ownValues.sort !== undefined) {
    dir.tree.problems.warn(
      dir.placeOfKey('sort'),
      `no page here has "${key}" to sort by. Use date, title, name or a front matter key.`,
    );
  }
  const sorted = sortBy(nodes, key).map(entryOf);
  // Sorting read these nodes before the tree was finished.
  for (const child of sorted) child.memo = null;
  return sorted;
}

function arrange(entry: Entry, readingOrder: Entry[]): void {
  entry.position = readingOrder.push(entry) - 1;
  if (entry.children.length > 0) setChildren(entry, sortedChildren(entry));
  for (const child of entry.children) arrange(child, readingOrder);
  entry.end = readingOrder.length;
}

/** Puts children, reading order and attachments in their final order. */
export function arrangeTree(tree: Tree): void {
  const readingOrder: Entry[] = [];
  arrange(tree.root, readingOrder);
  tree.pages = readingOrder;
  const keys = new Map(tree.files.map((file) => [file, naturalKey(file.stem ?? '')]));
  tree.files.sort((left, right) => compareText(keys.get(left) ?? '', keys.get(right) ?? '') || byName(left, right));
  for (const file of tree.files) {
    if (file.type === 'asset' && file.parent) file.parent.attachments = append(file.parent.attachments, file);
  }
}

/** Lists the posts, newest first. */
export function listPosts(tree: Tree): void {
  tree.posts = tree.pages.filter((entry) => entry.isPost).sort(newestFirst);
  for (const [index, post] of tree.posts.entries()) post.postIndex = index;
}
