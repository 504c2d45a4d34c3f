import { addTo } from '../../base/collections.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';

const MAX_TRAILS = 10;
// Dense cycles have too many dead ends to try, so the search for longer trails has a budget.
const SPARE_STEPS = 20_000;

/** The parents of each page, and its distance to the root. */
interface ParentGraph {
  parents: Map<Entry, readonly Entry[]>;
  distances: Map<Entry, number>;
}

function distancesTo(root: Entry, parents: ParentGraph['parents']): ParentGraph['distances'] {
  const below = new Map<Entry, Entry[]>();
  for (const [page, above] of parents) for (const parent of above) addTo(below, parent, page);
  const distances = new Map([[root, 0]]);
  for (const [page, distance] of distances) {
    for (const child of below.get(page) ?? []) if (!distances.has(child)) distances.set(child, distance + 1);
  }
  return distances;
}

/** Of the pages that cannot reach the root, those on a cycle. The others are only descendants of one. */
function onCycles(stuck: readonly Entry[], parents: ParentGraph['parents']): Entry[] {
  const childCounts = new Map(stuck.map((page) => [page, 0]));
  for (const page of stuck) {
    for (const parent of parents.get(page) ?? []) childCounts.set(parent, (childCounts.get(parent) ?? 0) + 1);
  }
  const offCycle = stuck.filter((page) => childCounts.get(page) === 0);
  for (const page of offCycle) {
    for (const parent of parents.get(page) ?? []) {
      childCounts.set(parent, (childCounts.get(parent) ?? 0) - 1);
      if (childCounts.get(parent) === 0) offCycle.push(parent);
    }
  }
  return stuck.filter((page) => childCounts.get(page) !== 0);
}

function parentGraphOf(tree: Tree): ParentGraph {
  const { root } = tree;
  // A link can be a parent too.
  const pages = tree.pages.concat(tree.outline.filter(({ type }) => type === 'link'));
  const parents: ParentGraph['parents'] = new Map();
  for (const page of pages) {
    if (page.parent) parents.set(page, page.edges.parents.length > 0 ? page.edges.parents : [page.parent]);
  }
  for (;;) {
    const distances = distancesTo(root, parents);
    const stuck = pages.filter((page) => !distances.has(page));
    if (stuck.length === 0) return { parents, distances };
    for (const page of onCycles(stuck, parents)) {
      parents.set(page, [...new Set([...page.edges.parents, page.parent ?? root])]);
    }
  }
}

/** A partial trail, built from the entry up towards the root, as a linked list that starts at its top page. */
interface PartialTrail {
  page: Entry;
  from: PartialTrail | null;
  length: number;
  /** The smallest distance to the root of any page on it. A page that is nearer cannot be on it yet. */
  nearest: number;
}

function pagesOn(partial: PartialTrail): Entry[] {
  const pages: Entry[] = [];
  for (let step: PartialTrail | null = partial; step; step = step.from) pages.push(step.page);
  return pages;
}

/** Up to ten shortest routes from the root to an entry, each without a repeat. */
export function trailsTo(entry: Entry): Entry[][] {
  const { tree, parent } = entry;
  if (entry.rank.position < 0 && entry.edges.parents.length === 0 && parent)
    return trailsTo(parent).map((trail) => [...trail, entry]);
  const { parents, distances } = tree.cached('parentGraph', () => parentGraphOf(tree));
  const shortest = distances.get(entry) ?? 0;
  const trails: Entry[][] = [];
  // A bucket queue: the index is how much longer than the shortest trail a partial trail must become.
  const queue: PartialTrail[][] = [[{ page: entry, from: null, length: 0, nearest: shortest }]];
  let budget = SPARE_STEPS;
  for (let detour = 0; detour < queue.length; detour++) {
    for (let partial = queue[detour]?.pop(); partial; partial = queue[detour]?.pop()) {
      if (partial.page === tree.root && trails.push(pagesOn(partial)) === MAX_TRAILS) return trails;
      if (detour > 0 && budget-- <= 0) return trails;
      let visited: Set<Entry> | undefined;
      for (const page of parents.get(partial.page)?.toReversed() ?? []) {
        const distance = distances.get(page) ?? 0;
        if (distance >= partial.nearest) visited ??= new Set(pagesOn(partial));
        if (visited?.has(page)) continue;
        const length = partial.length + 1;
        const bucket = length + distance - shortest;
        queue[bucket] ??= [];
        queue[bucket].push({ page, from: partial, length, nearest: Math.min(distance, partial.nearest) });
      }
    }
  }
  return trails;
}
