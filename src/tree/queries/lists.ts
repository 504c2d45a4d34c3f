import { compareText, getOrInsert } from '../../base/collections.ts';
import { naturalKey } from '../../source/names.ts';
import { PageDate } from '../../source/page-date.ts';
import { FIRST_RELEASE_PROPERTIES, HAS_DATA_KEY, isNode, type NodeLike, publicNamesOf } from '../core/public-names.ts';

/** A property that templates may read: a public one of gen's own objects, or a key of data. */
export function propertyOf(owner: unknown, name: string): unknown {
  if (owner === null || owner === undefined) return undefined;
  // A node's `data` inherits its data files, and nothing from Object.
  const isData = typeof owner === 'object' && !(owner instanceof Object);
  const isAllowed = isData || (publicNamesOf(owner)?.has(name) ?? Object.hasOwn(owner as object, name));
  return isAllowed ? (owner as Record<string, unknown>)[name] : undefined;
}

/** Whether a name in a selector or in `by=` means a property. A later property yields to the node's own key. */
function isProperty(node: NodeLike, name: string): boolean {
  return FIRST_RELEASE_PROPERTIES.has(name) || (publicNamesOf(node)?.has(name) === true && !node[HAS_DATA_KEY](name));
}

/** The value at a dotted path such as `date.year`. On a node, a name that is not a property is a key of `data`. */
export function valueAt(item: unknown, path: string): unknown {
  let value = item;
  for (const name of path.split('.')) {
    if (name !== 'this') value = propertyOf(isNode(value) && !isProperty(value, name) ? value.data : value, name);
  }
  return value;
}

/** The sort key of a value, or null if it is missing. Numbers sort before strings. */
export function orderKeyOf(value: unknown): number | string | null {
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  if (value instanceof PageDate) return value.timestamp;
  if (value instanceof Date) return value.getTime();
  if (typeof value === 'string' || isNode(value)) return naturalKey(String(value));
  return Array.isArray(value) ? orderKeyOf(value[0]) : null;
}

/** Compares two results of `orderKeyOf` that are not missing. */
export function compareOrderKeys(left: number | string, right: number | string): number {
  if (typeof left === 'number') return typeof right === 'number' ? left - right : -1;
  return typeof right === 'number' ? 1 : compareText(left, right);
}

/** Sorts by keys such as `-date` or `kind,title`. Items that lack a key go last, and ties keep their order. */
export function sortBy<Item>(items: readonly Item[], by: string, collator?: Intl.Collator): Item[] {
  const keyOf = (value: unknown): number | string | null =>
    collator && (typeof value === 'string' || isNode(value)) ? String(value) : orderKeyOf(value);
  const criteria = by
    .split(',')
    .map((part) => ({ path: part.trim().replace(/^-/, ''), sign: part.trim().startsWith('-') ? -1 : 1 }));
  const rows = items.map((item) => ({ item, keys: criteria.map(({ path }) => keyOf(valueAt(item, path))) }));
  rows.sort((leftRow, rightRow) => {
    for (const [index, { sign }] of criteria.entries()) {
      const left = leftRow.keys[index] ?? null;
      const right = rightRow.keys[index] ?? null;
      if (left === right) continue;
      if (left === null || right === null) return left === null ? 1 : -1;
      const order =
        collator && typeof left === 'string' && typeof right === 'string'
          ? collator.compare(left, right)
          : compareOrderKeys(left, right);
      if (order !== 0) return sign * order;
    }
    return 0;
  });
  return rows.map(({ item }) => item);
}

const positions = new WeakMap<readonly unknown[], Map<unknown, number>>();

/** `indexOf` for a list that no longer changes, in constant time after the first call. */
export function positionIn(list: readonly unknown[], item: unknown): number {
  if (list.length < 32) return list.indexOf(item);
  return getOrInsert(positions, list, () => new Map(list.map((member, index) => [member, index]))).get(item) ?? -1;
}

/** The start of a window of `size` items that is centred on a position, as far as the list's ends allow. */
export function windowStart(length: number, position: number, size: number): number {
  return Math.max(0, Math.min(position - Math.floor(size / 2), length - size));
}

/** `slice` for bounds that are not negative. V8's own is many times slower on a frozen list. */
export function sliceOf<Item>(list: readonly Item[], start: number, end: number): Item[] {
  const items: Item[] = [];
  for (let index = start; index < Math.min(end, list.length); index++) items.push(list[index] as Item);
  return items;
}
