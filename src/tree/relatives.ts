import { type Entry, NONE } from './entry.ts';
import { newestFirst } from './order.ts';

/** The children of an entry's parent, itself included. None if it is not one of them. */
export function rowOf({ index, parent }: Entry): readonly Entry[] {
  return index >= 0 && parent ? parent.children : NONE;
}

/** The folders above an entry, root first. */
export function ancestorsOf(entry: Entry): Entry[] {
  const ancestors: Entry[] = [];
  for (let above = entry.parent; above; above = above.parent) ancestors.push(above);
  return ancestors.reverse();
}

/** All pages below an entry, depth first. Below a tag or a year are its pages, each once, but not their children. */
export function descendantsOf(entry: Entry): Entry[] {
  if (entry.position >= 0) return entry.tree.pages.slice(entry.position + 1, entry.end);
  return [...new Set(entry.children.flatMap((child) => (child.position < 0 ? [child, ...child.children] : [child])))];
}

/** The posts at or below an entry, newest first. */
export function postsOf(entry: Entry): readonly Entry[] {
  if (entry === entry.tree.root) return entry.tree.posts;
  return [entry, ...descendantsOf(entry)].filter(({ isPost }) => isPost).sort(newestFirst);
}

/** Whether an entry is another, or lies below it. */
export function contains(outer: Entry, inner: Entry): boolean {
  for (let entry: Entry | null = inner; entry; entry = entry.parent) if (entry === outer) return true;
  return false;
}
