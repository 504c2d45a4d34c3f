import type { Entry } from './entry.ts';
import type { NodeType } from './node.ts';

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
export function summaryOf({ type, title, url, sourcePath, date, tags, graphParents }: Entry): NodeSummary {
  const parents = graphParents.map((parent) => parent.url);
  return { type, title, url, sourcePath, date: date && String(date), tags: tags.map((tag) => tag.title), parents };
}

/** What `console.log` and the `log` helper show of a node: its own facts, and its neighbours by URL. */
export function describe(entry: Entry): object {
  const { name, slug, author, depth, parent, children, values } = entry;
  const neighbours = { parent: parent?.url ?? null, children: children.map((child) => child.url) };
  return { ...summaryOf(entry), name, slug, author, depth, ...neighbours, data: values };
}
