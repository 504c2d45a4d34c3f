import { getOrInsert } from '../../base/collections.ts';
import type { Entry } from './entry.ts';
import type { Tree } from './tree.ts';

const LONG_LIST = 500;
const LONG_LISTS_KEPT = 64;

/** A value that an entry holds under a key, computed on first use. */
export function cachedOnEntry<Value>(entry: Entry, key: string, compute: (entry: Entry) => Value): Value {
  entry.memo ??= new Map();
  let value = entry.memo.get(key) as Value | undefined;
  if (value === undefined) {
    value = compute(entry);
    entry.memo.set(key, value);
  }
  return value;
}

const longLists = new WeakMap<Tree, { entry: Entry; key: string }[]>();

/** `cachedOnEntry` for lists such as `siblings`, which would fill memory if every page kept a long one. Only the latest stay. */
export function cachedWhileRecent<List extends readonly unknown[]>(
  entry: Entry,
  key: string,
  compute: (entry: Entry) => List,
): List {
  return cachedOnEntry(entry, key, () => {
    const list = compute(entry);
    const [first] = list;
    if (list.length * (Array.isArray(first) ? first.length : 1) < LONG_LIST) return list;
    const kept = getOrInsert(longLists, entry.tree, () => []);
    const oldest = kept.push({ entry, key }) > LONG_LISTS_KEPT ? kept.shift() : undefined;
    oldest?.entry.memo?.delete(oldest.key);
    return list;
  });
}
