import type { Entry } from './entry.ts';
import { positionIn, windowStart } from './lists.ts';

const MAX_RELATED = 10;
// Of a long list only the pages around this one are candidates, so that a popular tag costs no more than a rare one.
const WINDOW = 2 * MAX_RELATED + 1;

/** How close a page is to another. Each measure only counts where those before it are equal. */
interface Closeness {
  page: Entry;
  edges: number;
  sharedParents: number;
  links: number;
  sharedTags: number;
  siblingDistance: number;
}

function closerFirst(left: Closeness, right: Closeness): number {
  return (
    right.edges - left.edges ||
    right.sharedParents - left.sharedParents ||
    right.links - left.links ||
    right.sharedTags - left.sharedTags ||
    left.siblingDistance - right.siblingDistance ||
    left.page.position - right.page.position
  );
}

function candidatesFor(entry: Entry): Set<Entry> {
  const candidates = new Set<Entry>();
  const addSome = (list: readonly Entry[], position: number): void => {
    const start = windowStart(list.length, position, WINDOW);
    for (let index = start; index < Math.min(list.length, start + WINDOW); index++) {
      candidates.add(list[index] as Entry);
    }
  };
  for (const list of [entry.graphParents, entry.graphChildren, entry.links, entry.backlinks]) addSome(list, 0);
  // With ten pages joined by edges, no other can make the list.
  if (entry.graphParents.length < MAX_RELATED && entry.graphChildren.length < MAX_RELATED) {
    for (const { graphChildren } of entry.graphParents) addSome(graphChildren, positionIn(graphChildren, entry));
    for (const { children } of entry.tags) addSome(children, positionIn(children, entry));
    if (entry.parent) addSome(entry.parent.children, entry.index);
  }
  candidates.delete(entry);
  return candidates;
}

function holds(list: readonly Entry[], entry: Entry): number {
  if (list.length > 8) return positionIn(list, entry) >= 0 ? 1 : 0;
  for (let index = 0; index < list.length; index++) if (list[index] === entry) return 1;
  return 0;
}

function closeness(entry: Entry, page: Entry): Closeness {
  let sharedParents = 0;
  for (const parent of entry.graphParents) sharedParents += holds(page.graphParents, parent);
  let sharedTags = 0;
  for (const tag of entry.tags) sharedTags += holds(page.tags, tag) / tag.children.length;
  return {
    page,
    edges: holds(entry.graphParents, page) + holds(page.graphParents, entry),
    sharedParents,
    links: holds(entry.links, page) + holds(page.links, entry),
    sharedTags,
    siblingDistance: page.parent === entry.parent ? Math.abs(page.index - entry.index) : entry.tree.pages.length,
  };
}

/** Up to ten pages, ranked by edges, shared parents, links, shared tags and nearness among siblings. */
export function relatedTo(entry: Entry): Entry[] {
  if (entry.position < 0) return [];
  const best: Closeness[] = [];
  for (const page of candidatesFor(entry)) {
    if (page.position < 0) continue;
    const score = closeness(entry, page);
    let rank = best.length;
    for (; rank > 0 && closerFirst(score, best[rank - 1] as Closeness) < 0; rank--) {
      if (rank < MAX_RELATED) best[rank] = best[rank - 1] as Closeness;
    }
    if (rank < MAX_RELATED) best[rank] = score;
  }
  return best.map(({ page }) => page);
}
