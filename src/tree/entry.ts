import { type Document, EMPTY_DOCUMENT } from '../markdown/document.ts';
import type { Data } from '../source/fields.ts';
import type { SourceFile } from '../source/files.ts';
import type { PageDate } from '../source/page-date.ts';
import { at, type Place } from '../source/problems.ts';
import type { FolderScope } from './data.ts';
import { Node, type NodeType } from './node.ts';
import type { PageRecord } from './records.ts';
import type { Tree } from './tree.ts';

/**
 * An empty list to start from. Most lists of most entries stay empty, so they share this one. V8 loops slowly over a
 * frozen one.
 */
export const NONE: readonly never[] = [];

/** The empty list that nodes show. */
export const FROZEN_NONE: readonly never[] = Object.freeze([]);

const NO_DATA: Data = Object.freeze({});

/** The HTML that stands in a slot, and for a link the HTML that ends it. */
export interface Filling {
  html: string;
  end?: string;
}

/** What is known about one node. The stages of `buildTree` fill it in, and a `Node` shows it, read-only. */
export class Entry {
  readonly tree: Tree;
  readonly node: Node = new Node(this);
  type: NodeType;
  /** Its path in the content without extension, or a directory's folder. Null if gen made it. */
  readonly stem: string | null;
  page: PageRecord | null;
  /** The file of an asset or a data node. */
  file: SourceFile | null = null;
  /** Whether `stem` is a folder, as it also is for a page that is alone in one. */
  hasFolder = false;
  scope: FolderScope | null = null;

  /** Front matter over all that is inherited. */
  values: Data = NO_DATA;
  /** Front matter, and a directory's own `_data.yaml`: where the values come from that no page inherits. */
  ownValues: Data = NO_DATA;
  /** Parses a data node's file, once. */
  parse: (() => unknown) | null = null;

  name = '';
  slug = '';
  title = '';
  /** Its URL without the base path, and not encoded. */
  path = '';
  url = '';
  /** The key that gave its URL, if one did. */
  urlKey: string | null = null;
  date: PageDate | null = null;
  updated: PageDate | null = null;
  author: string | null = null;
  order: number | null = null;
  sortKey: string | null = null;
  isPost = false;
  isDraft = false;
  isFuture = false;
  tagNames: readonly string[] = NONE;
  aliases: readonly string[] = FROZEN_NONE;
  /** The paths that redirect to it. */
  oldPaths: readonly { path: string; key: string; typed: string }[] = NONE;
  /** What still shows of its leading heading, date line and tags line. */
  leadHtml = '';
  showsHeading = false;
  fillings: readonly Filling[] = NONE;
  /** Makes the HTML of a page that gen made. */
  makeHtml: (() => string) | null = null;

  parent: Entry | null = null;
  children: readonly Entry[] = NONE;
  attachments: readonly Entry[] = NONE;
  depth = 0;
  /** Its place among its parent's children, or -1 if it is not one of them. */
  index = -1;
  /** Its place in reading order, and the place after its last descendant. -1 outside that order. */
  position = -1;
  end = -1;
  /** Its place among all posts. */
  postIndex = -1;

  tags: readonly Entry[] = NONE;
  graphParents: readonly Entry[] = NONE;
  graphChildren: readonly Entry[] = NONE;
  links: readonly Entry[] = NONE;
  backlinks: readonly Entry[] = NONE;

  /** What its node has computed so far. */
  memo: Map<string, unknown> | null = null;

  constructor(tree: Tree, type: NodeType, stem: string | null, page: PageRecord | null = null) {
    this.tree = tree;
    this.type = type;
    this.stem = stem;
    this.page = page;
  }

  get document(): Document {
    return this.page?.document ?? EMPTY_DOCUMENT;
  }

  get sourcePath(): string | null {
    return this.file?.path ?? (this.page && !this.page.isStandIn ? this.page.path : this.stem);
  }

  /** Where it can be mended as a whole. */
  get place(): Place {
    if (this.page && !this.page.isStandIn) return this.page.placeOfLine(null);
    if (this.stem === null) return at(this.path);
    return at(this.file?.label ?? `${this.tree.config.content.label}/${this.stem}`.replace(/^\.\/(?=.)|\/$/g, ''));
  }

  /** Where the value of a key was written: in its front matter, or in a `_data.yaml` above it. */
  placeOfKey(key: string, value?: string): Place {
    if (this.page && Object.hasOwn(this.page.data, key)) return this.page.placeOfKey(key, value);
    return this.scope?.placeOfKey(key, value) ?? this.place;
  }
}

/** Adds an item to a list of an entry that may still be the shared empty one. */
export function append<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list === NONE) return [item];
  (list as Item[]).push(item);
  return list;
}

/** How a message names an entry: `docs/a.md`, or `docs/books.gen.js:4` for a page that a script made. */
export function labelOfEntry(entry: Entry): string {
  const { path, line } = entry.place;
  return line === null ? `${path}` : `${path}:${line}`;
}

/** An entry and all below it, parents first. */
export function entriesFrom(root: Entry, into: Entry[] = []): Entry[] {
  into.push(root);
  for (const child of root.children) entriesFrom(child, into);
  return into;
}
