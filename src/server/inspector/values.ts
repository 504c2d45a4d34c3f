import { addTo } from '../../base/collections.ts';
import { messageOf } from '../../base/problems.ts';
import { PageDate } from '../../source/page-date.ts';
import { type Entry, NONE } from '../../tree/core/entry.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { statusOf } from '../../tree/summary.ts';
import type { InspectedValue, NodeLink } from './answers.ts';

const MAX_ITEMS = 50;
const MAX_TEXT = 2000;
const MAX_DEPTH = 5;

/** A node's rows in the tree view: its children, then other pages and files. A term's pages are not repeated. */
export function rowsBelow(entry: Entry): readonly Entry[] {
  const { tree } = entry;
  const byParent = tree.cached('other rows', () => {
    const lists = new Map<Entry | null, Entry[]>();
    for (const each of [...tree.allPages, ...tree.files]) if (each.rank.index < 0) addTo(lists, each.parent, each);
    return lists;
  });
  const others = byParent.get(entry);
  const pages = entry.children[0]?.parent === entry && entry.children[0].rank.index >= 0 ? entry.children : NONE;
  return others ? pages.concat(others) : pages;
}

/** A page's path. Several links may have one URL, so theirs is their position. */
export function idOf({ type, address, rank, tree }: Entry): string {
  return type === 'link' ? `link:${tree.config.language}:${rank.position}` : address.path;
}

export function linkOf(entry: Entry): NodeLink {
  const { address, title, type } = entry;
  return { id: idOf(entry), title, type, url: address.url, status: statusOf(entry), rows: rowsBelow(entry).length };
}

function describe(value: unknown, depth: number): InspectedValue {
  if (value instanceof Node) {
    // An image from outside the content folder is not in the tree, so it is shown as its URL.
    return value.type === 'asset' && entryOf(value).stem === null
      ? describe(value.url, depth)
      : { kind: 'node', node: linkOf(entryOf(value)) };
  }
  if (typeof value === 'string') return { kind: 'text', text: value.slice(0, MAX_TEXT), length: value.length };
  if (value instanceof PageDate) return { kind: 'plain', text: value.toJSON() };
  if (typeof value !== 'object' || value === null) return { kind: 'plain', text: String(value) };
  const shown = depth < MAX_DEPTH ? Math.ceil(MAX_ITEMS / 2 ** depth) : 0;
  if (Array.isArray(value)) {
    const items = value.slice(0, shown).map((item) => describe(item, depth + 1));
    return { kind: 'list', items, length: value.length };
  }
  const all = Object.entries(value);
  const entries = all.slice(0, shown).map(([key, item]): [string, InspectedValue] => [key, describe(item, depth + 1)]);
  return { kind: 'map', entries, length: all.length };
}

/** Serializes a value for the inspector's page, or the error that reading it throws. */
export function valueFrom(read: () => unknown): InspectedValue {
  try {
    return describe(read(), 0);
  } catch (thrown) {
    return { kind: 'error', text: messageOf(thrown) };
  }
}
