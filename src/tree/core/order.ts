import { compareText } from '../../base/collections.ts';
import type { Entry } from './entry.ts';

/** Orders entries by file name, with `2` before `10`. */
export function byName(left: Entry, right: Entry): number {
  return compareText(left.sortKey, right.sortKey) || compareText(left.stem ?? '', right.stem ?? '');
}

/** Orders posts by date, then by name. */
export function newestFirst(left: Entry, right: Entry): number {
  if (left.rank.postIndex >= 0 && right.rank.postIndex >= 0 && left.tree === right.tree)
    return left.rank.postIndex - right.rank.postIndex;
  return (right.facts.date?.timestamp ?? 0) - (left.facts.date?.timestamp ?? 0) || byName(left, right);
}

/** Orders pages by `order` or `weight`, then directories and undated pages by name, then posts newest first. */
export function usualOrder(left: Entry, right: Entry): number {
  if (left.order !== right.order) return left.order === null ? 1 : right.order === null ? -1 : left.order - right.order;
  if (left.facts.isPost !== right.facts.isPost) return left.facts.isPost ? 1 : -1;
  return left.facts.isPost ? newestFirst(left, right) : byName(left, right);
}
