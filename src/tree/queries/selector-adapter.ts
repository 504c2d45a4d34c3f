import type { Options } from 'css-select';
import { PageDate } from '../../source/page-date.ts';
import { Entry } from '../core/entry.ts';
import { NO_FACTS } from '../core/facts.ts';
import { FIRST_RELEASE_PROPERTIES, isNode, type NodeLike } from '../core/public-names.ts';
import { propertyOf, valueAt } from './lists.ts';
import { rowOf } from './relatives.ts';

/** The internal attribute names for `#id` and `.class`, so that `[id]` and `[class]` can still read `data`. */
export const ID_ATTRIBUTE = '#';
export const CLASS_ATTRIBUTE = '.';

/** A prefix for an attribute name. The value then has each item of a list on its own line. */
export const ITEMS_OF = '~';

/** Returns the node whose properties are an entry's attributes. */
export type NodeOf = (entry: Entry) => NodeLike;

function asAttribute(value: unknown): string | undefined {
  if (value === null || value === undefined) return undefined;
  if (Array.isArray(value)) return value.map(asAttribute).join(' ');
  if (isNode(value)) return value.slug;
  return typeof value !== 'object' || value instanceof PageDate ? String(value) : '';
}

function attributeOf(entry: Entry, name: string, nodeOf: NodeOf): unknown {
  if (name === ID_ATTRIBUTE) return entry.facts.slug;
  if (name === CLASS_ATTRIBUTE) return valueAt(nodeOf(entry), 'tags');
  return valueAt(nodeOf(entry), name) ?? (entry.dataFile ? undefined : valueAt(nodeOf(entry).data, name));
}

/** An attribute's value as the string that selectors compare. */
export function attributeTextOf(entry: Entry, name: string, nodeOf: NodeOf): string | undefined {
  if (name.startsWith(ITEMS_OF)) {
    const value = attributeOf(entry, name.slice(1), nodeOf);
    return Array.isArray(value) ? `\n${value.map(String).join('\n')}\n` : undefined;
  }
  return asAttribute(attributeOf(entry, name, nodeOf));
}

function isPresent(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : (value ?? false) !== false && value !== '';
}

/**
 * Whether a name is a property added after the first release that even an empty page has, such as `path`.
 * `[path]` would match every node, so it tests for the `data` key instead, as it did in the first release.
 */
function isOnEveryNode({ tree }: Entry, name: string, nodeOf: NodeOf): boolean {
  if (FIRST_RELEASE_PROPERTIES.has(name)) return false;
  return tree.cached(`every node has ${name}`, () => {
    const empty = Object.assign(new Entry(tree, 'file', 'empty'), { address: tree.root.address, movedFrom: tree.root });
    empty.setFacts({ ...NO_FACTS, title: 'Empty' });
    const value = propertyOf(nodeOf(empty), name);
    return value !== true && isPresent(value);
  });
}

function siblingRow(entry: Entry): readonly Entry[] {
  if (entry.type === 'asset' && entry.parent) return entry.parent.attachments;
  return entry.rank.index >= 0 ? rowOf(entry) : [entry];
}

/** Presents the tree to css-select as a DOM. `extraChildren` are the files whose type appears in the selector. */
export function createAdapter(
  extraChildren: (entry: Entry) => readonly Entry[],
  nodeOf: NodeOf,
): NonNullable<Options<Entry, Entry>['adapter']> {
  return {
    isTag: (_entry): _entry is Entry => true,
    getName: (entry) => entry.type,
    getParent: (entry) => entry.parent,
    getChildren: (entry) =>
      extraChildren(entry).length > 0 ? [...entry.children, ...extraChildren(entry)] : (entry.children as Entry[]),
    getSiblings: (entry) => siblingRow(entry) as Entry[],
    prevElementSibling: (entry) =>
      siblingRow(entry)[(entry.rank.index >= 0 ? entry.rank.index : siblingRow(entry).indexOf(entry)) - 1] ?? null,
    getText: (entry) => nodeOf(entry).text,
    getAttributeValue: (entry, name) => attributeTextOf(entry, name, nodeOf),
    hasAttrib: (entry, name) =>
      isPresent(
        isOnEveryNode(entry, name, nodeOf) ? valueAt(nodeOf(entry), `data.${name}`) : attributeOf(entry, name, nodeOf),
      ),
    removeSubsets: (entries) => entries,
  };
}
