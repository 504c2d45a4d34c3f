import type { Entry } from '../core/entry.ts';
import { positionIn, windowStart } from './lists.ts';

const MAX_RELATED = 10;
// In a long list only the pages near this one are candidates, so that a popular tag costs no more than a rare one.
const WINDOW = 2 * MAX_RELATED + 1;

/** How closely a page is related to another. Each measure only breaks ties in those before it. */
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
    left.page.rank.position - right.page.rank.position
  );
}

/** Calls `visit` with each page that may be related. It may come up more than once. */
function forEachCandidate(entry: Entry, visit: (page: Entry) => void): void {
  const visitSome = (list: readonly Entry[], position: number): void => {
    const start = windowStart(list.length, position, WINDOW);
    for (let index = start; index < Math.min(list.length, start + WINDOW); index++) visit(list[index] as Entry);
  };
  for (const list of [entry.edges.parents, entry.edges.children, entry.linking.links, entry.linking.backlinks])
    visitSome(list, 0);
  // Edges rank highest, so with ten of them no other page can be in the result.
  if (entry.edges.parents.length < MAX_RELATED && entry.edges.children.length < MAX_RELATED) {
    for (const { edges } of entry.edges.parents) visitSome(edges.children, positionIn(edges.children, entry));
    for (const { children } of entry.edges.tags) visitSome(children, positionIn(children, entry));
    for (const { children } of entry.edges.terms) visitSome(children, positionIn(children, entry));
    if (entry.parent) visitSome(entry.parent.children, entry.rank.index);
  }
}

function countIn(list: readonly Entry[], entry: Entry): number {
  if (list.length > 8) return positionIn(list, entry) >= 0 ? 1 : 0;
  for (let index = 0; index < list.length; index++) if (list[index] === entry) return 1;
  return 0;
}

/** Adds one for each of `own` that `other` also has. With `byRarity`, one with many children adds less. */
function addShared(total: number, own: readonly Entry[], other: readonly Entry[], byRarity: boolean): number {
  let sum = total;
  for (let index = 0; index < own.length; index++) {
    const each = own[index] as Entry;
    if (countIn(other, each) === 1) sum += byRarity ? 1 / each.children.length : 1;
  }
  return sum;
}

/** Most entries have no edges or links. `isConnected` is false for them, which saves searching `page`'s lists. */
function closeness(entry: Entry, page: Entry, isConnected: boolean): Closeness {
  const { edges: own } = entry;
  const { edges: other } = page;
  const sharedParents = addShared(0, own.parents, other.parents, false);
  const sharedTags = addShared(addShared(0, own.tags, other.tags, true), own.terms, other.terms, true);
  return {
    page,
    edges: isConnected ? countIn(entry.edges.parents, page) + countIn(page.edges.parents, entry) : 0,
    sharedParents,
    links: isConnected ? countIn(entry.linking.links, page) + countIn(page.linking.links, entry) : 0,
    sharedTags,
    siblingDistance:
      page.parent === entry.parent ? Math.abs(page.rank.index - entry.rank.index) : entry.tree.pages.length,
  };
}

/** Up to ten pages, ranked by edges, shared parents, links, shared tags and nearness among siblings. */
export function relatedTo(entry: Entry): Entry[] {
  if (entry.rank.position < 0) return [];
  const best: Closeness[] = [];
  const { edges, linking } = entry;
  const isConnected =
    edges.parents.length + edges.children.length + linking.links.length + linking.backlinks.length > 0;
  forEachCandidate(entry, (page) => {
    if (page === entry || page.rank.position < 0 || page.type === 'link') return;
    const score = closeness(entry, page, isConnected);
    let rank = best.length;
    while (rank > 0 && closerFirst(score, best[rank - 1] as Closeness) < 0) rank--;
    // A page that is already in the list ties with itself, and so comes just before this rank.
    if (rank === MAX_RELATED || (rank > 0 && best[rank - 1]?.page === page)) return;
    for (let index = Math.min(best.length, MAX_RELATED - 1); index > rank; index--)
      best[index] = best[index - 1] as Closeness;
    best[rank] = score;
  });
  return best.map(({ page }) => page);
}
