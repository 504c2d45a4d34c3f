import { getOrInsert } from '../base/collections.ts';
import type { Problems } from '../base/problems.ts';
import type { NodeContent } from './content.ts';
import { type Entry, FROZEN_NONE } from './core/entry.ts';
import { DataFiles } from './data-files.ts';
import { Node } from './node.ts';
import type { Matcher } from './queries/selectors.ts';

const LONG_LIST = 500;
const LONG_LISTS_KEPT = 64;

/**
 * The public view of a site's trees: one `Node` for each entry. Whatever a node computes is cached here and in the
 * nodes, so that reading a property never changes the tree.
 */
export class Nodes {
  readonly content: NodeContent;
  /** Receives what is wrong with the data files and covers that are read. */
  readonly problems: Problems;
  readonly dataFiles: DataFiles;
  readonly matchers = new Map<string, Matcher>();
  readonly #nodes = new Map<Entry, Node>();
  readonly #longLists: { cache: Map<string, unknown>; key: string }[] = [];

  constructor(content: NodeContent, problems: Problems) {
    this.content = content;
    this.problems = problems;
    this.dataFiles = new DataFiles(content, problems);
  }

  /** The node of an entry. */
  of(entry: Entry): Node {
    let node = this.#nodes.get(entry);
    if (!node) {
      node = new Node(entry, this);
      this.#nodes.set(entry, node);
    }
    return node;
  }

  /** The nodes of some entries, as a frozen list. */
  listOf(entries: readonly Entry[]): readonly Node[] {
    return entries.length === 0 ? FROZEN_NONE : Object.freeze(entries.map((entry) => this.of(entry)));
  }

  /** Caches a list such as `siblings`. Only the latest long ones are kept, or one for each page would fill memory. */
  cacheWhileRecent<List extends readonly unknown[]>(cache: Map<string, unknown>, key: string, make: () => List): List {
    return getOrInsert(cache, key, () => {
      const list = make();
      const [first] = list;
      if (list.length * (Array.isArray(first) ? first.length : 1) < LONG_LIST) return list;
      const oldest = this.#longLists.push({ cache, key }) > LONG_LISTS_KEPT ? this.#longLists.shift() : undefined;
      oldest?.cache.delete(oldest.key);
      return list;
    }) as List;
  }
}
