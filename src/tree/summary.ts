import { textOf } from '../source/fields.ts';
import type { Entry, NodeType } from './core/entry.ts';
import type { Tree } from './core/tree.ts';

/** A node as plain data, with no cycles. */
export interface NodeSummary {
  type: NodeType;
  title: string;
  url: string;
  sourcePath: string | null;
  /** As `2024-03-05`. */
  date: string | null;
  /** The titles of its tags. */
  tags: string[];
  /** The URLs of its declared parents. */
  parents: string[];
}

/** What `JSON.stringify`, the `json` helper and `gen tree --json` show of a node. */
export function summaryOf({ type, title, date, address, sourcePath, edges }: Entry): NodeSummary {
  return {
    type,
    title,
    url: address.url,
    sourcePath,
    date: date && String(date),
    tags: edges.tags.map((tag) => tag.facts.title),
    parents: edges.parents.map((parent) => parent.address.url),
  };
}

/** What keeps a node from readers, or from the menus. A post is not marked if its parent already is. */
export function statusOf({ facts, inNav, parent }: Entry): 'draft' | 'future' | 'unlisted' | 'not in nav' | null {
  if (facts.isDraft || facts.isFuture) return facts.isDraft ? 'draft' : 'future';
  if (facts.visibility.isUnlisted) return 'unlisted';
  return inNav || (facts.isPost && !parent?.inNav) ? null : 'not in nav';
}

/** What `console.log` and the `log` helper show of a node: its own facts, and its neighbours by URL. */
export function describe(entry: Entry): object {
  const { depth, parent, children } = entry;
  const { name, slug, author } = entry.facts;
  const neighbours = { parent: parent?.address.url ?? null, children: children.map((child) => child.address.url) };
  return { ...summaryOf(entry), name, slug, author, depth, ...neighbours, data: entry.data.values };
}

/** A site's title. Its folder's name is never the fallback, as that differs between machines and may be private. */
export function siteTitleOf(tree: Tree): string {
  const { config, root, posts } = tree;
  const host = config.origin?.replace(/^.*\/\/(?:www\.)?/, '');
  const written = textOf(config.meta.title) ?? (root.facts.title === 'Home' ? null : root.facts.title);
  const kind = posts.length * 2 > tree.pages.length ? 'blog' : 'notes';
  return written ?? host ?? config.author ?? textOf(tree.uiStrings[kind]) ?? root.facts.title;
}
