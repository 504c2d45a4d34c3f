import { addTo, getOrInsert } from '../../base/collections.ts';
import { PageDate } from '../../source/page-date.ts';
import { RECORD_KIND, recordOf } from '../../tree/core/public-names.ts';
import { Node } from '../../tree/node.ts';
import { collatorOf } from '../../tree/queries/by-language.ts';
import { positionIn, sliceOf, sortBy, valueAt, windowStart } from '../../tree/queries/lists.ts';
import { hasPlaceholder } from '../../tree/queries/selector-values.ts';
import {
  type CheckedCall,
  flatItemOf,
  isRecord,
  itemOf,
  listOf,
  literalOf,
  mapOptions,
  NUMBER,
  oneOf,
  recordType,
  TEXT,
  UNKNOWN,
  type ValueType,
} from '../checker/value-types.ts';
import { asCollection, asCount, asList, asText, type BuiltInHelper, type HelperCall, WrongType } from './helper.ts';
import { checkKey, checkLiteralSelector, selectorOf } from './keys.ts';
import { isEqual } from './logic.ts';

const [GROUP, WINDOW] = ['a group', 'the result of "around"'];

const results = new WeakMap<readonly unknown[], Map<string, readonly unknown[]>>();

/** Derives one list from another. Results for frozen lists are cached, so a call in `base` is computed once. */
function derive(value: unknown, key: string, compute: (list: readonly unknown[]) => unknown[]): readonly unknown[] {
  const list = asList(value);
  if (!Object.isFrozen(list) || list.length < 8) return compute(list);
  const byKey = getOrInsert(results, list, () => new Map());
  return getOrInsert(byKey, key, () => Object.freeze(compute(list)));
}

function sort(call: HelperCall, value: unknown): readonly unknown[] {
  const key = asText(call.options.hash.by) || 'this';
  return derive(value, `sort ${call.state.entry.tree.config.language} ${key}`, (list) => {
    checkKey(call, list, key);
    return sortBy(list, key, collatorOf(call.state.entry.tree));
  });
}

/** If the key holds a list, as `tags` does, the item is added to one group for each value. */
function groupBy(call: HelperCall, value: unknown, key: string): readonly unknown[] {
  return derive(value, `groupBy ${key}`, (list) => {
    checkKey(call, list, key);
    const groups = new Map<unknown, unknown[]>();
    for (const item of list) {
      for (const group of [valueAt(item, key) ?? null].flat()) {
        addTo(groups, group instanceof PageDate ? String(group) : group, item);
      }
    }
    return [...groups].map(([group, items]) =>
      Object.freeze(recordOf(GROUP, { key: group, items: Object.freeze(items) })),
    );
  });
}

function limit({ options }: HelperCall, value: unknown, count: unknown): readonly unknown[] {
  const offset = asCount(options.hash.offset ?? 0);
  return sliceOf(asList(value), offset, offset + asCount(count));
}

function around(value: unknown, member: unknown, size: number): object {
  const list = asList(value);
  // In the `pages` of `paginate`, a page can also be given by its number.
  const isMember = (item: unknown): boolean => item === member || valueAt(item, 'number') === member;
  const position =
    member instanceof Node && Object.isFrozen(list) ? positionIn(list, member) : list.findIndex(isMember);
  const start = windowStart(list.length, position, size);
  const items = sliceOf(list, start, start + size);
  return { items, before: start, after: list.length - start - items.length, [RECORD_KIND]: WINDOW };
}

const unions = new WeakMap<readonly unknown[], WeakMap<readonly unknown[], readonly unknown[]>>();

function union(left: readonly unknown[], right: readonly unknown[]): readonly unknown[] {
  if (left.length === 0 || right.length === 0) return left.length === 0 ? right : left;
  const compute = (): readonly unknown[] => Object.freeze([...new Set([...left, ...right])]);
  if (!Object.isFrozen(left) || !Object.isFrozen(right)) return compute();
  const withLeft = getOrInsert(unions, left, () => new WeakMap());
  return getOrInsert(withLeft, right, compute);
}

function matches(item: unknown, selector: string): boolean {
  if (item instanceof Node) return item.matches(selector);
  throw new WrongType('a list of nodes', item);
}

/** A selector only matches a file if it names its type, so without that a list of files always gives nothing. */
function checkNamesFileType({ state, options }: HelperCall, list: unknown, selector: string): void {
  const isAsset = (item: unknown): boolean => item instanceof Node && item.type === 'asset';
  if (!Array.isArray(list) || !isAsset(list[0]) || /\basset\b/.test(selector) || !list.every(isAsset)) return;
  const describe = (): string =>
    `"${selector}" matches no attachment because it does not specify the node type. Start the selector with "asset", as in "asset[width]".`;
  state.report('suspicious-selector', 'hint', options.templateLine, selector, describe);
}

/** Filters by a selector, or by a key and a value. A key that holds a list matches if any of its items does. */
function where(call: HelperCall, value: unknown, typed: unknown, ...values: unknown[]): readonly unknown[] {
  const key = asText(typed);
  if (values.length !== 1 || hasPlaceholder(key)) {
    const selector = selectorOf(call, key, values);
    checkNamesFileType(call, value, selector);
    return derive(value, `where ${selector}`, (list) => list.filter((item) => matches(item, selector)));
  }
  const [wanted] = values;
  if (wanted) checkKey(call, asList(value), key);
  // A key that is not set counts as false.
  return asList(value).filter((item) =>
    [valueAt(item, key) ?? null].flat().some((each) => isEqual(each, wanted) || (each === null && wanted === false)),
  );
}

function indexOf(value: unknown, item: unknown): number {
  const list = asList(value);
  if (item instanceof Node && list[0] instanceof Node && Object.isFrozen(list)) return positionIn(list, item);
  return list.findIndex((each) => isEqual(each, item));
}

/** Flattens the arguments and drops missing values. A single list is returned unchanged. */
function flattened(values: readonly unknown[]): readonly unknown[] {
  if (values.length === 1 && Array.isArray(values[0])) return values[0];
  return values.flat().filter((value) => value !== null && value !== undefined);
}

function lengthOf(value: unknown): number {
  if (typeof value === 'string') return [...value].length;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return asList(value).length;
  return Object.keys(asCollection(value)).length;
}

function sameItems(_call: CheckedCall, list: ValueType): ValueType {
  return listOf(itemOf(list));
}

function typeOfSort(call: CheckedCall, list: ValueType): ValueType {
  const by = literalOf(call.hash.by);
  for (const key of typeof by === 'string' ? by.split(',') : [])
    call.readKey(itemOf(list), key.trim().replace(/^-/, ''));
  return sameItems(call, list);
}

function typeOfWhere(call: CheckedCall, list: ValueType, ...rest: ValueType[]): ValueType {
  const key = literalOf(rest[0]);
  if (rest.length === 2 && typeof key === 'string' && !hasPlaceholder(key)) call.readKey(itemOf(list), key);
  else checkLiteralSelector(call, rest);
  return sameItems(call, list);
}

function typeOfGroups(call: CheckedCall, list: ValueType, by: ValueType): ValueType {
  const path = literalOf(by);
  const value = typeof path === 'string' ? call.readKey(itemOf(list), path) : UNKNOWN;
  const key = mapOptions(flatItemOf(value), (each) => (isRecord(each, 'PageDate') ? TEXT : each));
  return listOf(recordType(GROUP, { key, items: sameItems(call, list) }));
}

/** Helpers that take a list. */
export const LIST_HELPERS: BuiltInHelper[] = [
  { usage: 'sort list [by=key]', returns: typeOfSort, run: sort },
  {
    usage: 'reverse list',
    returns: sameItems,
    run: (_, value) => derive(value, 'reverse', (list) => list.toReversed()),
  },
  { usage: 'limit list n [offset=n]', returns: sameItems, run: limit },
  { usage: 'where list "css" …', returns: typeOfWhere, run: where },
  {
    usage: 'list …',
    returns: (_, ...values) => listOf(oneOf(values.map(flatItemOf))),
    run: (_, ...values) => flattened(values),
  },
  { usage: 'indexOf list item', returns: NUMBER, run: (_, value, item) => indexOf(value, item) },
  { usage: 'groupBy list "key"', returns: typeOfGroups, run: (call, value, key) => groupBy(call, value, asText(key)) },
  {
    usage: 'around list item n',
    returns: (call, list) => recordType(WINDOW, { items: sameItems(call, list), before: NUMBER, after: NUMBER }),
    run: (_, value, member, size) => around(value, member, asCount(size, 1)),
  },
  {
    usage: 'union list …',
    returns: (_, ...lists) => listOf(oneOf(lists.map(itemOf))),
    run: (_, ...values) => values.map(asList).reduce(union),
  },
  { usage: 'first list', returns: (_, list) => itemOf(list), run: (_, value) => asList(value)[0] ?? null },
  { usage: 'last list', returns: (_, list) => itemOf(list), run: (_, value) => asList(value).at(-1) ?? null },
  { usage: 'length list', takes: { list: lengthOf }, returns: NUMBER, run: (_, value) => lengthOf(value) },
  {
    usage: 'join list ["separator"]',
    returns: TEXT,
    run: (_, value, separator = ', ') => asList(value).join(asText(separator)),
  },
];
