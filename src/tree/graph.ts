import { type Entry, FROZEN_NONE } from './core/entry.ts';
import { gettersOf, PUBLIC_NAMES } from './core/public-names.ts';
import type { Node } from './node.ts';
import type { Nodes } from './nodes.ts';
import { graphSiblingsOf, reachableFrom } from './queries/relatives.ts';
import { trailsTo } from './queries/trails.ts';

/** A node's position in the graph that the front matter key `parents` declares. */
export class Graph {
  readonly #entry: Entry;
  readonly #nodes: Nodes;
  #cache: Map<string, unknown> | null = null;

  /** @internal */
  constructor(entry: Entry, nodes: Nodes) {
    this.#entry = entry;
    this.#nodes = nodes;
    Object.freeze(this);
  }

  #list(key: string, entriesOf: (entry: Entry) => readonly Entry[]): readonly Node[] {
    const { parents, children } = this.#entry.edges;
    // Most pages have no edges, and then each of these lists is empty.
    if (parents.length === 0 && children.length === 0) return FROZEN_NONE;
    this.#cache ??= new Map();
    return this.#nodes.cacheWhileRecent(this.#cache, key, () => this.#nodes.listOf(entriesOf(this.#entry)));
  }

  /** The pages that it declares as parents, in the order written. */
  get parents(): readonly Node[] {
    return this.#list('parents', (entry) => entry.edges.parents);
  }

  /** The pages that declare it as a parent. */
  get children(): readonly Node[] {
    return this.#list('children', (entry) => entry.edges.children);
  }

  /** The other children of its parents. */
  get siblings(): readonly Node[] {
    return this.#list('siblings', graphSiblingsOf);
  }

  /** Its parents, their parents and so on, nearest first. Never the node itself. */
  get ancestors(): readonly Node[] {
    return this.#list('ancestors', (entry) => reachableFrom(entry, (each) => each.edges.parents));
  }

  /** Its children, their children and so on, nearest first. Never the node itself. */
  get descendants(): readonly Node[] {
    return this.#list('descendants', (entry) => reachableFrom(entry, (each) => each.edges.children));
  }

  /** Up to ten shortest routes from the root to the node, both included. */
  get trails(): readonly (readonly Node[])[] {
    this.#cache ??= new Map();
    return this.#nodes.cacheWhileRecent(this.#cache, 'trails', () =>
      Object.freeze(trailsTo(this.#entry).map((trail) => this.#nodes.listOf(trail))),
    );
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

/** @internal The properties of a node's `graph`. */
export const GRAPH_PROPERTIES: ReadonlySet<string> = gettersOf(Graph);
