import { type Entry, NONE } from '../core/entry.ts';
import { newestFirst } from '../core/order.ts';

/** An entry's siblings, itself included. Empty if it is not among its parent's children, as the 404 page is not. */
export function rowOf({ rank, parent }: Entry): readonly Entry[] {
  return rank.index >= 0 && parent ? parent.children : NONE;
}

/** The entries above an entry, root first. */
export function ancestorsOf(entry: Entry): Entry[] {
  const ancestors: Entry[] = [];
  for (let above = entry.parent; above; above = above.parent) ancestors.push(above);
  return ancestors.reverse();
}

/** All pages below an entry, depth first. Below a tag or a year are its pages, each once, but not their children. */
export function descendantsOf(entry: Entry): Entry[] {
  if (entry.rank.position >= 0) return entry.tree.outline.slice(entry.rank.position + 1, entry.rank.end);
  const below = (child: Entry): readonly Entry[] =>
    entry.type === 'dir' ? descendantsOf(child) : child.rank.position < 0 ? child.children : NONE;
  const pages = entry.children.flatMap((child) => [child, ...below(child)]);
  return [...new Set(pages)];
}

/** The posts at or below an entry, newest first. */
export function postsOf(entry: Entry): readonly Entry[] {
  if (entry === entry.tree.root) return entry.tree.posts;
  return [entry, ...descendantsOf(entry)].filter(({ facts }) => facts.isPost).sort(newestFirst);
}

/** Whether `inner` is `outer` or one of its descendants. */
export function contains(outer: Entry, inner: Entry): boolean {
  for (let entry: Entry | null = inner; entry; entry = entry.parent) if (entry === outer) return true;
  return false;
}

/** A breadth-first search from an entry. The result never includes the entry itself. */
export function reachableFrom(start: Entry, stepsOf: (entry: Entry) => readonly Entry[]): Entry[] {
  const seen = new Set([start]);
  for (const entry of seen) for (const next of stepsOf(entry)) seen.add(next);
  return [...seen].slice(1);
}

/** The other children of an entry's declared parents. */
export function graphSiblingsOf(entry: Entry): Entry[] {
  const siblings = new Set<Entry>();
  for (const parent of entry.edges.parents) for (const child of parent.edges.children) siblings.add(child);
  siblings.delete(entry);
  return [...siblings];
}

/** Whether an entry is a file that is not a post. */
export function isPage({ type, facts }: Entry): boolean {
  return type === 'file' && !facts.isPost;
}

/** Whether an entry is in the navigation, which none outside the tree's `outline` is. */
export function isInNav({ inNav, rank }: Entry): boolean {
  return inNav && rank.position >= 0;
}

/** Whether an entry belongs in a menu: it is in the navigation, and is not a post unless `nav` names it. */
export function isInMenu(entry: Entry): boolean {
  return isInNav(entry) && (!entry.facts.isPost || entry.placement?.isNamed === true);
}

/** Whether an entry, or one of the folders above it on disk, passes a test. */
export function isWithinFolder(entry: Entry | null, test: (folder: Entry) => boolean): boolean {
  for (let folder = entry; folder; folder = folder.folder) if (test(folder)) return true;
  return false;
}
