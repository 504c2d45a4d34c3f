// The inspector's JSON responses. The server and the browser both import this file, so it only has types.
import type { Place, Problem } from '../../base/problems.ts';

/** What is needed to link to a node. Its `id` is its path, unless it is a link. */
export interface NodeLink {
  id: string;
  title: string;
  type: string;
  url: string;
  status: string | null;
  /** The number of its child rows in the tree view. */
  rows: number;
}

/** Any value that a template can read. A long list or string is truncated, and `length` is its full length. */
export type InspectedValue =
  | { kind: 'node'; node: NodeLink }
  | { kind: 'list'; items: InspectedValue[]; length: number }
  | { kind: 'map'; entries: [string, InspectedValue][]; length: number }
  | { kind: 'text'; text: string; length: number }
  | { kind: 'plain' | 'error'; text: string };

/** The details of one node. `trail` is the path from the root, with each node's index among its parent's rows. */
export interface NodeAnswer {
  node: NodeLink;
  /** The line of `nav` that placed it. */
  nav: string | null;
  trail: { id: string; row: number }[];
  properties: [name: string, value: InspectedValue][];
  data: { key: string; value: InspectedValue; source: string }[];
  templates: { kind: string; name: string; theme: string; path: string }[];
}

/** One page of a list of nodes: a node's child rows, or the matches of a selector. */
export interface ListAnswer {
  nodes: NodeLink[];
  length: number;
  error?: string;
}

/** The result of rendering a template snippet. */
export interface TemplateAnswer {
  text: string | null;
  problems: Problem[];
}

/** A summary of the site. `roots` is empty if it could not be loaded. */
export interface SiteAnswer {
  title: string;
  /** The home page of each language. */
  roots: NodeLink[];
  pages: number;
  problems: Problem[];
  problemCount: number;
}

/** The files that a build would exclude. */
export interface LeftOutAnswer {
  files: { path: string; reason: string }[];
  length: number;
}

/** A place in a source file, and what the inspector can do with that file. */
export interface SourcePlace extends Place {
  canOpen: boolean;
  /** Whether it is a template of the built-in theme or of a package, which can be copied into the site's theme. */
  canEject: boolean;
}

/** The warnings and hints of one previewed page. */
export interface PageProblemsAnswer {
  problems: (Problem & SourcePlace)[];
}

/** Where each element of a previewed page came from. */
export interface OriginsAnswer {
  /** The page, in which the attribute `data-gen-origin` is an index into `origins`. Null if it is not from a template. */
  html: string | null;
  /** For each, the indexes into `places` of where it is written and of each place that passed it on. */
  origins: number[][];
  places: SourcePlace[];
}

/** The result of opening or ejecting a file. */
export interface ActionAnswer {
  isDone: boolean;
  message: string;
}
