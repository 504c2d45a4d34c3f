import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf } from '../../base/locations.ts';
import { at, formatPlace, type Place } from '../../base/problems.ts';
import { type Document, EMPTY_DOCUMENT } from '../../markdown/document.ts';
import type { Data } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { isTable } from '../../source/formats/csv.ts';
import { naturalKey } from '../../source/names.ts';
import type { PageDate } from '../../source/page-date.ts';
import { type Address, type EntryData, type Facts, NO_ADDRESS, NO_DATA, NO_FACTS } from './facts.ts';
import type { DataRecord, PageRecord } from './records.ts';
import type { Tree } from './tree.ts';

/** Most lists of most entries stay empty, so they share this one. It is not frozen, which would slow V8's loops. */
export const NONE: readonly never[] = [];

/** The empty list that nodes return. */
export const FROZEN_NONE: readonly never[] = Object.freeze([]);

/** The type of a node. In selectors it is the tag name. */
export type NodeType = 'dir' | 'file' | 'asset' | 'data' | 'tag' | 'archive' | 'link';

/** Its neighbours by tags and by declared `parents`. */
export interface Edges {
  tags: readonly Entry[];
  /** Its terms in the other taxonomies. */
  terms: readonly Entry[];
  parents: readonly Entry[];
  children: readonly Entry[];
}

/** An `<img>` of a local file, in parts. Its size and `srcset` need the file's bytes, so rendering adds them. */
export interface ImageTag {
  file: SourceFile;
  place: Place;
  start: string;
  /** What follows `start`: nothing, the image's own size, or the size that keeps its shape at this width. */
  size: boolean | number;
  rest: string;
  allowsSrcset: boolean;
  close: string;
}

/** The HTML that replaces a slot's marker, and for a link the HTML that ends it. */
export interface SlotHtml {
  html: string;
  end?: string;
  image?: ImageTag;
  /** The render hook that prints it instead. */
  hook?: { component: string; args: Data; html?: string; isWikilink?: boolean };
}

/** What the links in a page's text lead to. */
export interface Linking {
  /** Whether its text calls components or render hooks. Its `PageText` then holds the slots' HTML. */
  needsTemplates: boolean;
  /** One for each slot of its document. */
  slotHtml: readonly SlotHtml[];
  links: readonly Entry[];
  backlinks: readonly Entry[];
}

/** Its index in the finished lists. -1 means that it is not in a list. */
export interface Rank {
  /** Among its parent's children. */
  index: number;
  /** In the tree's `outline`, and the index after its last descendant. */
  position: number;
  end: number;
  /** In the tree's `readingOrder`. */
  readingIndex: number;
  /** Among all posts. */
  postIndex: number;
}

/** How the option `nav` placed an entry. */
export interface Placement {
  place: Place;
  label: string | null;
  /** Its order among its siblings. The pages of one `folder/*` share a number. */
  index: number;
  /** False if it only comes from a `folder/*` or from `...`. */
  isNamed: boolean;
}

/** What is known about one node. Each stage of `buildTrees` sets one part, in this order, and then it is frozen. */
export class Entry {
  readonly tree: Tree;
  type: NodeType;
  /** Its path in the content without extension, or a directory's folder. Null for a generated page or a link. */
  readonly stem: string | null;
  page: PageRecord | null;
  /** The file of an asset or a data node. */
  file: SourceFile | null = null;
  /** The unparsed content of a data node. */
  dataFile: DataRecord | null = null;
  /** For a page output: its name, such as `card.png`. `parent` is its page. */
  outputName: string | null = null;
  /** Whether a feature supplies its HTML. */
  isFeaturePage = false;
  /** The HTML of a generated page that needs no feature. */
  fixedHtml: string | null = null;

  /** The page of this site that a link leads to. */
  target: Entry | null = null;

  /** The taxonomy of a term, or of the page above the terms. */
  taxonomy: string | null = null;
  /** Whether `stem` is a folder, as it also is for a page that is alone in one. */
  hasFolder = false;
  parent: Entry | null = null;
  /** Its parent on disk, if it has been given another. */
  movedFrom: Entry | null = null;
  children: readonly Entry[] = NONE;
  attachments: readonly Entry[] = NONE;
  depth = 0;

  /** From `readData`. */
  data: EntryData = NO_DATA;
  /** From `readFacts`, through `setFacts`. */
  readonly facts: Facts = NO_FACTS;
  /** From `assignUrls`. */
  address: Address = NO_ADDRESS;
  /** From `applyListedOrder`. */
  listedOrder: number | null = null;
  /** From `applyNav`. */
  placement: Placement | null = null;
  /** From `applyNav` and `arrangeTree`. Only meaningful for an entry in the tree's `outline`. */
  inNav = true;
  /** From `dateDirectories`: the oldest date at or below it. */
  oldestDate: PageDate | null = null;
  /** From `addTaxonomies` and `connectParents`. */
  readonly edges: Edges = { tags: NONE, terms: NONE, parents: NONE, children: NONE };
  /** From `linkPages`. */
  readonly linking: Linking = { needsTemplates: false, slotHtml: NONE, links: NONE, backlinks: NONE };
  /** From `listPosts` and `arrangeTree`. */
  readonly rank: Rank = { index: -1, position: -1, end: -1, readingIndex: -1, postIndex: -1 };

  /** From `joinTranslations`: itself in every language that has it, in their order. */
  versions: readonly Entry[] = NONE;

  #cache: Map<string, unknown> | null = null;
  #sortKey: string | null = null;

  constructor(tree: Tree, type: NodeType, stem: string | null, page: PageRecord | null = null) {
    this.tree = tree;
    this.type = type;
    this.stem = stem;
    this.page = page;
  }

  /** Facts are written once, so that no stage can act on a value that a later one changes. */
  setFacts(facts: Facts): void {
    if (this.facts !== NO_FACTS) throw new Error(`the facts of "${this.stem}" are already set`);
    (this as { facts: Facts }).facts = facts;
  }

  /** A value that follows from the entry alone, computed on first use. */
  cached<Value>(key: string, compute: () => Value): Value {
    this.#cache ??= new Map();
    return getOrInsert(this.#cache, key, compute) as Value;
  }

  /** Its file, if links to it are tracked: a data file needs one to be published, and a CSV file without one is a hint. */
  get trackedFile(): SourceFile | null {
    return this.dataFile || (this.file && this.stem !== null && isTable(this.stem)) ? this.file : null;
  }

  /** Its file name in the form that sorts naturally. */
  get sortKey(): string {
    this.#sortKey ??= naturalKey(fileNameOf((this.target ?? this).stem ?? ''));
    return this.#sortKey;
  }

  /** The entry above it on disk, which links and URLs follow. */
  get folder(): Entry | null {
    return this.movedFrom ?? this.parent;
  }

  /** The title that readers see. URLs and references only know `facts.title`, which no label changes. */
  get title(): string {
    return (this.facts.hasOwnTitle ? null : this.placement?.label) ?? this.facts.title;
  }

  get shortTitle(): string {
    return this.placement?.label ?? this.facts.shortTitle ?? this.facts.title;
  }

  /** Its name in a drawing of the tree: as in menus if `nav` placed it, and else its title. */
  get treeLabel(): string {
    return this.placement ? this.shortTitle : this.title;
  }

  /** Its position among its siblings, from the option `order` or from front matter. */
  get order(): number | null {
    return this.listedOrder ?? this.facts.order;
  }

  /** Its own date. A directory without one has its oldest descendant's. */
  get date(): PageDate | null {
    return this.facts.date ?? this.oldestDate;
  }

  get document(): Document {
    return this.page?.document ?? EMPTY_DOCUMENT;
  }

  get sourcePath(): string | null {
    return this.file?.path ?? (this.page && !this.page.isStub ? (this.page.sourcePath ?? this.page.path) : this.stem);
  }

  /** Where to report a problem with the entry as a whole. */
  get place(): Place {
    if (this.page && !this.page.isStub) return this.page.placeOfLine(null);
    if (this.stem === null) return this.placement?.place ?? at(this.address.path);
    return at(this.file?.label ?? `${this.tree.config.content.label}/${this.stem}`.replace(/^\.\/(?=.)|\/$/g, ''));
  }

  /** Where the value of a key was written: in its front matter, or in a `_data.yaml` above it. */
  placeOfKey(key: string, value?: string): Place {
    if (this.page && Object.hasOwn(this.page.data, key)) return this.page.placeOfKey(key, value);
    return this.data.scope?.placeOfKey(key, value) ?? this.place;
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
  return formatPlace(entry.place);
}

/** Where `nav` places an entry, such as `meta.yaml:12`. */
export function navLineOf({ placement }: Entry): string | null {
  return placement && placement.place.path !== null ? formatPlace(placement.place) : null;
}

/** An entry and all below it, parents first. */
export function entriesFrom(root: Entry, into: Entry[] = []): Entry[] {
  into.push(root);
  for (const child of root.children) entriesFrom(child, into);
  return into;
}
