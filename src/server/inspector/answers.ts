// What the inspector's page is told. Both sides import this file, so it holds types alone.
import type { Problem } from '../../base/problems.ts';

/** A node, as a link to it. Its `id` is its path. */
export interface NodeLink {
  id: string;
  title: string;
  type: string;
  url: string;
  status: 'draft' | 'future' | null;
  /** How many rows the tree has below it. */
  rows: number;
}

/** Any value that a template can read. A long list or text is cut, and `length` says how long it is. */
export type Value =
  | { kind: 'node'; node: NodeLink }
  | { kind: 'list'; items: Value[]; length: number }
  | { kind: 'map'; entries: [string, Value][]; length: number }
  | { kind: 'text'; text: string; length: number }
  | { kind: 'plain' | 'error'; text: string };

/** All about one node. `trail` leads to it from the root, with the row that each step has below the one before. */
export interface NodeAnswer {
  node: NodeLink;
  trail: { id: string; row: number }[];
  properties: [name: string, value: Value][];
  data: { key: string; value: Value; source: string }[];
  templates: { kind: string; name: string; theme: string; path: string }[];
}

/** Some of a list of nodes: the rows below one, or the matches of a selector. */
export interface ListAnswer {
  nodes: NodeLink[];
  length: number;
  fault?: string;
}

/** What a piece of template gives. */
export interface TemplateAnswer {
  text: string | null;
  problems: Problem[];
}

/** The site as a whole. Without `roots` it could not be read. */
export interface SiteAnswer {
  title: string;
  /** The home page of each language. */
  roots: NodeLink[];
  pages: number;
  problems: Problem[];
  problemCount: number;
}

/** What a build would leave out. */
export interface LeftOutAnswer {
  files: { path: string; reason: string }[];
  length: number;
}
