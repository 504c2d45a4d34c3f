import type { Entry } from './core/entry.ts';
import { cachedWhileRecent } from './core/memo.ts';
import { GRAPH_PROPERTIES, PUBLIC_NAMES } from './core/public-names.ts';
import { cachedNodes, type Node, nodesOf } from './node.ts';
import { graphSiblingsOf, reachableFrom } from './queries/relatives.ts';
import { trailsTo } from './queries/trails.ts';

/** A node's place among the edges that front matter `parents` declare. */
export class Graph {
  readonly #entry: Entry;

  /** @internal */
  constructor(entry: Entry) {
    this.#entry = entry;
    Object.freeze(this);
  }

  /** The pages that it names as parents, in the order written. */
  get parents(): readonly Node[] {
    return cachedNodes(this.#entry, 'graph.parents', (entry) => entry.edges.parents);
  }

  /** The pages that name it as a parent. */
  get children(): readonly Node[] {
    return cachedNodes(this.#entry, 'graph.children', (entry) => entry.edges.children);
  }

  /** The other children of its parents. */
  get siblings(): readonly Node[] {
    return cachedWhileRecent(this.#entry, 'graph.siblings', (entry) => nodesOf(graphSiblingsOf(entry)));
  }

  /** Its parents, their parents and so on, nearest first. Never the node itself. */
  get ancestors(): readonly Node[] {
    return cachedWhileRecent(this.#entry, 'graph.ancestors', (entry) =>
      nodesOf(reachableFrom(entry, (each) => each.edges.parents)),
    );
  }

  /** Its children, their children and so on, nearest first. Never the node itself. */
  get descendants(): readonly Node[] {
    return cachedWhileRecent(this.#entry, 'graph.descendants', (entry) =>
      nodesOf(reachableFrom(entry, (each) => each.edges.children)),
    );
  }

  /** Up to ten shortest routes from the root to the node, both included. */
  get trails(): readonly (readonly Node[])[] {
    return cachedWhileRecent(this.#entry, 'graph.trails', (entry) => Object.freeze(trailsTo(entry).map(nodesOf)));
  }

  /** Its parents and children, as URLs. */
  toJSON(): { parents: string[]; children: string[] } {
    return { parents: this.parents.map(({ url }) => url), children: this.children.map(({ url }) => url) };
  }

  /** @internal */
  get [PUBLIC_NAMES](): ReadonlySet<string> {
    return GRAPH_PROPERTIES;
  }
}
