import { compareText } from '../../base/collections.ts';
import { fileNameOf } from '../../base/locations.ts';
import { naturalKey } from '../../source/names.ts';
import type { Entry } from './entry.ts';

function sortKeyOf(entry: Entry): string {
  entry.sortKey ??= naturalKey(fileNameOf(entry.stem ?? ''));
  return entry.sortKey;
}

/** Orders entries by their natural file names. */
export function byName(left: Entry, right: Entry): number {
  return compareText(sortKeyOf(left), sortKeyOf(right)) || compareText(left.stem ?? '', right.stem ?? '');
}

/** Orders posts. Those of one moment go by name. */
export function newestFirst(left: Entry, right: Entry): number {
  return (right.facts.date?.timestamp ?? 0) - (left.facts.date?.timestamp ?? 0) || byName(left, right);
}

/** Orders pages by `order` or `weight`, then directories and undated pages by name, then posts newest first. */
export function usualOrder(left: Entry, right: Entry): number {
  if (left.facts.order !== right.facts.order)
    return left.facts.order === null ? 1 : right.facts.order === null ? -1 : left.facts.order - right.facts.order;
  if (left.facts.isPost !== right.facts.isPost) return left.facts.isPost ? 1 : -1;
  return left.facts.isPost ? newestFirst(left, right) : byName(left, right);
}
