import { remember } from '../source/collections.ts';
import { type Entry, FROZEN_NONE } from './entry.ts';
import type { Node } from './node.ts';
import type { Tree } from './tree.ts';

const LONG_LIST = 500;
const LONG_LISTS_KEPT = 64;

/** A value of a node, computed on first use. */
export function keep<Value>(entry: Entry, key: string, compute: (entry: Entry) => Value): Value {
  entry.memo ??= new Map();
  let value = entry.memo.get(key) as Value | undefined;
  if (value === undefined) {
    value = compute(entry);
    entry.memo.set(key, value);
  }
  return value;
}

/** The nodes of some entries, as a frozen list. */
export function nodesOf(entries: readonly Entry[]): readonly Node[] {
  return entries.length === 0 ? FROZEN_NONE : Object.freeze(entries.map((entry) => entry.node));
}

/** A list of nodes, computed on first use. */
export function keepNodes(entry: Entry, key: string, compute: (entry: Entry) => readonly Entry[]): readonly Node[] {
  return keep(entry, key, () => nodesOf(compute(entry)));
}

const longLists = new WeakMap<Tree, { entry: Entry; key: string }[]>();

/** `keep` for lists such as `siblings`, which would fill memory if every page kept a long one. Only the latest stay. */
export function keepForAWhile<List extends readonly unknown[]>(
  entry: Entry,
  key: string,
  compute: (entry: Entry) => List,
): List {
  return keep(entry, key, () => {
    const list = compute(entry);
    const [first] = list;
    if (list.length * (Array.isArray(first) ? first.length : 1) < LONG_LIST) return list;
    const kept = remember(longLists, entry.tree, () => []);
    const oldest = kept.push({ entry, key }) > LONG_LISTS_KEPT ? kept.shift() : undefined;
    oldest?.entry.memo?.delete(oldest.key);
    return list;
  });
}
