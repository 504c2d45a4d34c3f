import { addTo } from '../../base/collections.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';

const MAX_TRAILS = 10;
// Dense cycles hold more dead ends than can be tried, so the search for further trails has a budget.
const SPARE_STEPS = 20_000;

/** The ways up from each page, and the fewest steps that lead from it to the root. */
interface Ascent {
  steps: Map<Entry, readonly Entry[]>;
  distances: Map<Entry, number>;
}

function measure(root: Entry, steps: Ascent['steps']): Ascent['distances'] {
  const below = new Map<Entry, Entry[]>();
  for (const [page, above] of steps) for (const parent of above) addTo(below, parent, page);
  const distances = new Map([[root, 0]]);
  for (const [page, distance] of distances) {
    for (const child of below.get(page) ?? []) if (!distances.has(child)) distances.set(child, distance + 1);
  }
  return distances;
}

/** Of pages that cannot reach the root, those on a cycle. The others only hang below one. */
function onCycles(stuck: readonly Entry[], steps: Ascent['steps']): Entry[] {
  const arrivals = new Map(stuck.map((page) => [page, 0]));
  for (const page of stuck) {
    for (const parent of steps.get(page) ?? []) arrivals.set(parent, (arrivals.get(parent) ?? 0) + 1);
  }
  const hanging = stuck.filter((page) => arrivals.get(page) === 0);
  for (const page of hanging) {
    for (const parent of steps.get(page) ?? []) {
      arrivals.set(parent, (arrivals.get(parent) ?? 0) - 1);
      if (arrivals.get(parent) === 0) hanging.push(parent);
    }
  }
  return stuck.filter((page) => arrivals.get(page) !== 0);
}

function ascentOf({ root, pages }: Tree): Ascent {
  const steps: Ascent['steps'] = new Map();
  for (const page of pages) {
    if (page.parent) steps.set(page, page.edges.parents.length > 0 ? page.edges.parents : [page.parent]);
  }
  for (;;) {
    const distances = measure(root, steps);
    const stuck = pages.filter((page) => !distances.has(page));
    if (stuck.length === 0) return { steps, distances };
    for (const page of onCycles(stuck, steps)) {
      steps.set(page, [...new Set([...page.edges.parents, page.parent ?? root])]);
    }
  }
}

/** The upper end of a trail in the making, linked to the steps that led there. */
interface Climb {
  page: Entry;
  from: Climb | null;
  length: number;
  /** The least distance to the root of any page on it. A page that is nearer cannot be on it yet. */
  nearest: number;
}

function pagesOn(climb: Climb): Entry[] {
  const pages: Entry[] = [];
  for (let step: Climb | null = climb; step; step = step.from) pages.push(step.page);
  return pages;
}

/** Up to ten shortest routes from the root to an entry, each without a repeat. */
export function trailsTo(entry: Entry): Entry[][] {
  const { tree, parent } = entry;
  if (entry.rank.position < 0 && parent) return trailsTo(parent).map((trail) => [...trail, entry]);
  const { steps, distances } = tree.cached('ascent', () => ascentOf(tree));
  const shortest = distances.get(entry) ?? 0;
  const trails: Entry[][] = [];
  // Climbs wait by how much longer than the shortest trail they must turn out.
  const waiting: Climb[][] = [[{ page: entry, from: null, length: 0, nearest: shortest }]];
  let budget = SPARE_STEPS;
  for (let detour = 0; detour < waiting.length; detour++) {
    for (let climb = waiting[detour]?.pop(); climb; climb = waiting[detour]?.pop()) {
      if (climb.page === tree.root && trails.push(pagesOn(climb)) === MAX_TRAILS) return trails;
      if (detour > 0 && budget-- <= 0) return trails;
      let visited: Set<Entry> | undefined;
      for (const page of steps.get(climb.page)?.toReversed() ?? []) {
        const distance = distances.get(page) ?? 0;
        if (distance >= climb.nearest) visited ??= new Set(pagesOn(climb));
        if (visited?.has(page)) continue;
        const length = climb.length + 1;
        waiting[length + distance - shortest] ??= [];
        waiting[length + distance - shortest]?.push({
          page,
          from: climb,
          length,
          nearest: Math.min(distance, climb.nearest),
        });
      }
    }
  }
  return trails;
}
