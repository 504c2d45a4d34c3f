import { join } from 'node:path';
import { borrowBytes, textOfChunks } from '../base/chunks.ts';
import { absoluteUrl, isExternal, urlOf } from '../base/url-paths.ts';
import { textOfHtml } from '../markdown/html/html-text.ts';
import { type Length, measureText } from '../markdown/html/word-count.ts';
import { type Data, textOf } from '../source/fields.ts';
import type { PageDate } from '../source/page-date.ts';
import { excerptOf, firstWordsOf, imageSizeOf, photoDateOf, type TocItem, titleHtmlOf, tocOf } from './content.ts';
import { type Entry, FROZEN_NONE, NONE, type NodeType } from './core/entry.ts';
import { BY_TAXONOMY, gettersOf, HAS_DATA_KEY, PUBLIC_NAMES, recordOf } from './core/public-names.ts';
import { Graph } from './graph.ts';
import { coverOf } from './links/covers.ts';
import { type MenuItem, menusOf } from './menus.ts';
import type { Nodes } from './nodes.ts';
import { languageNameOf, wordsPerMinuteIn } from './queries/by-language.ts';
import { relatedTo } from './queries/related.ts';
import { ancestorsOf, descendantsOf, isInNav, isPage, postsOf, rowOf } from './queries/relatives.ts';
import { withValues } from './queries/selector-values.ts';
import { closest, matches, query } from './queries/selectors.ts';
import { describe, type NodeSummary, siteTitleOf, summaryOf } from './summary.ts';

/** Lists of terms, under `tags` and under each name of the option `taxonomies`. */
export type NodesByTaxonomy = Readonly<Record<string, readonly Node[]>>;

/** @internal The entry behind a node. */
export let entryOf: (node: Node) => Entry;

/** A directory, file, tag, year or link of a site. It never changes, its lists are frozen, and a missing node is null. */
export class Node {
  readonly #entry: Entry;
  readonly #nodes: Nodes;
  #cache: Map<string, unknown> | null = null;

  static {
    entryOf = (node) => node.#entry;
  }

  /** @internal */
  constructor(entry: Entry, nodes: Nodes) {
    this.#entry = entry;
    this.#nodes = nodes;
    Object.freeze(this);
  }

  #cached<Value>(key: string, compute: (entry: Entry, nodes: Nodes) => Value): Value {
    this.#cache ??= new Map();
    let value = this.#cache.get(key) as Value | undefined;
    if (value === undefined) {
      value = compute(this.#entry, this.#nodes);
      this.#cache.set(key, value);
    }
    return value;
  }
  #list(key: string, entriesOf: (entry: Entry) => readonly Entry[]): readonly Node[] {
    // Looked up first, so that a cached list costs no closure.
    const known = this.#cache?.get(key) as readonly Node[] | undefined;
    return known ?? this.#cached(key, (entry, nodes) => nodes.listOf(entriesOf(entry)));
  }
  /** For a list that the entry has already. Most are empty, and those are not worth a place in the cache. */
  #listOf(key: string, entries: readonly Entry[]): readonly Node[] {
    return entries.length === 0 ? FROZEN_NONE : this.#list(key, () => entries);
  }
  #nodeOrNull(entry: Entry | null | undefined): Node | null {
    return entry ? this.#nodes.of(entry) : null;
  }
  #byTaxonomy(key: string, termsOf: (name: string) => readonly Entry[]): NodesByTaxonomy {
    return this.#cached(key, ({ tree }, nodes) => {
      const lists = ['tags', ...tree.config.taxonomies].map((name) => [name, nodes.listOf(termsOf(name))]);
      return Object.freeze(recordOf(BY_TAXONOMY, Object.fromEntries(lists)));
    });
  }
  get #length(): Length {
    return this.#cached('length', (entry, { content }) => measureText(borrowBytes(content.htmlOf(entry))));
  }

  /** `dir`, `file`, `asset`, `data`, `tag`, `archive` or `link`. */
  get type(): NodeType {
    return this.#entry.type;
  }
  /** Its file name without date and extension. Empty at the root. */
  get name(): string {
    return this.#entry.facts.name;
  }
  /** Its name as it appears in a URL. Empty at the root. */
  get slug(): string {
    return this.#entry.facts.slug;
  }
  /** From front matter, a leading heading, its label in `nav` or its name. */
  get title(): string {
    return this.#entry.title;
  }
  /** Its title as HTML, with math and components rendered. */
  get titleHtml(): string {
    return titleHtmlOf(this.#entry, this.#nodes.content);
  }
  /** Its title for menus: its label in `nav`, `linkTitle`, `sidebar_label`, or else the title. */
  get shortTitle(): string {
    return this.#entry.shortTitle;
  }
  /** The name of its site. */
  get siteTitle(): string {
    return this.root.#cached('siteTitle', ({ tree }) => siteTitleOf(tree));
  }

  /** Percent-encoded, with the base path. */
  get url(): string {
    return this.#entry.address.url;
  }
  /** Its URL without the base path. */
  get path(): string {
    const { url } = this;
    return isExternal(url) ? url : url.slice(this.#entry.tree.config.basePath.length - 1);
  }
  /** Its absolute URL, or `url` while `meta.url` is unset. */
  get permalink(): string {
    return absoluteUrl(this.#entry.tree.config.origin, this.url);
  }
  /** Its file or folder, from the content folder. Null for a page that gen generates. */
  get sourcePath(): string | null {
    return this.#entry.sourcePath;
  }
  /** The absolute path of its file or folder, or null if it has none. Only scripts and helpers can read it. */
  get sourceFile(): string | null {
    const { file, page, sourcePath, tree } = this.#entry;
    if (file) return file.location || null;
    return sourcePath === null || (page?.isScripted && !page.isStub)
      ? null
      : join(tree.config.content.location, sourcePath);
  }
  /** The number of its ancestors. */
  get depth(): number {
    return this.#entry.depth;
  }

  /** Whether it is the home page. */
  get isRoot(): boolean {
    return this.#entry.parent === null;
  }
  /** Whether it has no children. */
  get isLeaf(): boolean {
    return this.#entry.children.length === 0;
  }
  /** Whether it is a dated file without `page: true`. */
  get isPost(): boolean {
    return this.#entry.facts.isPost;
  }
  /** Whether it is a file that is not a post. */
  get isPage(): boolean {
    return isPage(this.#entry);
  }
  /** Whether it is a draft. */
  get isDraft(): boolean {
    return this.#entry.facts.isDraft;
  }
  /** Whether it is a post whose time has not come. */
  get isFuture(): boolean {
    return this.#entry.facts.isFuture;
  }
  /** Whether its URL leads to another site. */
  get isExternal(): boolean {
    return isExternal(this.url);
  }
  /** Whether search engines are asked to skip it, because it is unlisted or has `noindex`. */
  get isNoindex(): boolean {
    return this.#entry.facts.visibility.isNoindex;
  }
  /** Whether it is in the navigation. */
  get inNav(): boolean {
    return isInNav(this.#entry);
  }
  /** Whether it has a child. */
  get hasChildren(): boolean {
    return this.#entry.children.length > 0;
  }
  /** Whether its parent has another child. */
  get hasSiblings(): boolean {
    return rowOf(this.#entry).length > 1;
  }

  /** The home page. */
  get root(): Node {
    return this.#nodes.of(this.#entry.tree.root);
  }
  /** The node above it: its directory, unless `nav` puts it elsewhere. Null at the root. */
  get parent(): Node | null {
    return this.#nodeOrNull(this.#entry.parent);
  }
  /** Its directory on disk. Null at the root, and for a node that has no source. */
  get folder(): Node | null {
    return this.#nodeOrNull(this.#entry.stem === null ? null : this.#entry.folder);
  }
  /** The pages in it. Empty at a leaf. */
  get children(): readonly Node[] {
    return this.#listOf('children', this.#entry.children);
  }
  /** Null at a leaf. */
  get firstChild(): Node | null {
    return this.#nodeOrNull(this.#entry.children[0]);
  }
  /** Null at a leaf. */
  get lastChild(): Node | null {
    return this.#nodeOrNull(this.#entry.children.at(-1));
  }
  /** The other children of its parent. */
  get siblings(): readonly Node[] {
    this.#cache ??= new Map();
    const siblings = (): Entry[] => rowOf(this.#entry).toSpliced(this.#entry.rank.index, 1);
    return this.#nodes.cacheWhileRecent(this.#cache, 'siblings', () => this.#nodes.listOf(siblings()));
  }
  /** Null for a first child. */
  get previousSibling(): Node | null {
    return this.#nodeOrNull(rowOf(this.#entry)[this.#entry.rank.index - 1]);
  }
  /** Null for a last child. */
  get nextSibling(): Node | null {
    return this.#nodeOrNull(rowOf(this.#entry)[this.#entry.rank.index + 1]);
  }
  /** The directories above it, root first. */
  get ancestors(): readonly Node[] {
    return this.#list('ancestors', ancestorsOf);
  }
  /** All pages below it, depth first. */
  get descendants(): readonly Node[] {
    return this.#entry.children.length === 0 ? FROZEN_NONE : this.#list('descendants', descendantsOf);
  }
  /** The descendants that have no children. */
  get leaves(): readonly Node[] {
    return this.#cached('leaves', () => Object.freeze(this.descendants.filter((node) => node.isLeaf)));
  }
  /** The asset nodes in its folder, and in folders below that hold no page. */
  get attachments(): readonly Node[] {
    return this.#listOf('attachments', this.#entry.attachments);
  }

  /** The page before it, depth first through the navigation. */
  get previous(): Node | null {
    return this.#nodeOrNull(this.#entry.tree.readingOrder[this.#entry.rank.readingIndex - 1]);
  }
  /** The page after it, depth first through the navigation. */
  get next(): Node | null {
    return this.#nodeOrNull(this.#entry.tree.readingOrder[this.#entry.rank.readingIndex + 1 || -1]);
  }
  /** The post before it in time. Null unless it is a post. */
  get older(): Node | null {
    return this.#nodeOrNull(this.#entry.tree.posts[this.#entry.rank.postIndex + 1 || -1]);
  }
  /** The post after it in time. Null unless it is a post. */
  get newer(): Node | null {
    return this.#nodeOrNull(this.#entry.tree.posts[this.#entry.rank.postIndex - 1]);
  }

  /** Its declared parents and children, and the routes through them. */
  get graph(): Graph {
    return this.#cached('graph', (entry, nodes) => new Graph(entry, nodes));
  }
  /** The pages that its text links to. */
  get links(): readonly Node[] {
    return this.#listOf('links', this.#entry.linking.links);
  }
  /** The pages whose text links to it. */
  get backlinks(): readonly Node[] {
    return this.#listOf('backlinks', this.#entry.linking.backlinks);
  }
  /** Up to ten pages, the closest first. */
  get related(): readonly Node[] {
    return this.#list('related', relatedTo);
  }

  /** Its rendered Markdown. */
  get html(): string {
    return this.#cached('html', (entry, { content }) => textOfChunks(content.htmlOf(entry)));
  }
  /** Its source after the front matter. */
  get markdown(): string {
    return this.#cached('markdown', (entry) => entry.page?.markdown() ?? '');
  }
  /** Its words without markup, on one line. */
  get text(): string {
    return this.#cached('text', () => textOfHtml(this.html));
  }
  /** The HTML before `<!--more-->`, else its first paragraph. */
  get excerpt(): string {
    return this.#cached('excerpt', (entry, { content }) => excerptOf(entry, content));
  }
  /** From front matter, else the text of its excerpt, or of its first paragraph with words. */
  get description(): string {
    return this.#cached(
      'description',
      (entry) => textOf(entry.data.ownValues.description) ?? firstWordsOf(entry, this),
    );
  }
  /** Its headings, nested. */
  get toc(): readonly TocItem[] {
    return this.#cached('toc', (entry, { content }) => tocOf(entry, content));
  }
  /** The number of words in `text`. */
  get wordCount(): number {
    return this.#length.words;
  }
  /** Minutes at 200 English words each, or as much in another script or language, rounded up. */
  get readingTime(): number {
    return Math.ceil(this.#length.englishWords / wordsPerMinuteIn(this.#entry.tree));
  }

  /** Its date. A directory without one has its oldest descendant's, and a photo has the time when it was taken. */
  get date(): PageDate | null {
    const entry = this.#entry;
    return entry.file ? this.#cached('date', () => photoDateOf(entry, this.#nodes.content)) : entry.date;
  }
  /** When it last changed, from its front matter or, with the option `gitDates`, from git. */
  get updated(): PageDate | null {
    return this.#entry.facts.updated;
  }
  /** Its own, an inherited or the site's author. Several are joined by commas. */
  get author(): string | null {
    return this.#entry.facts.author;
  }
  /** Its tag nodes, in the order written. */
  get tags(): readonly Node[] {
    return this.#listOf('tags', this.#entry.edges.tags);
  }
  /** Its term nodes, by taxonomy. */
  get terms(): NodesByTaxonomy {
    const { tags, terms } = this.#entry.edges;
    return this.#byTaxonomy('terms', (name) =>
      name === 'tags' ? tags : terms.filter(({ taxonomy }) => taxonomy === name),
    );
  }
  /** The name of the taxonomy that it is a term or the index of. Null for any other node. */
  get taxonomy(): string | null {
    return this.#entry.taxonomy;
  }
  /** The title of its first tag. */
  get kind(): string | null {
    return this.#entry.edges.tags[0]?.facts.title ?? null;
  }
  /** The cover image that its front matter refers to. */
  get cover(): Node | null {
    return this.#nodeOrNull(this.#cached('cover', (entry, { problems }) => coverOf(entry, problems)));
  }
  /** An image's displayed width in pixels. Null for any other node. */
  get width(): number | null {
    return imageSizeOf(this.#entry, this.#nodes.content)?.width ?? null;
  }
  /** An image's displayed height in pixels. Null for any other node. */
  get height(): number | null {
    return imageSizeOf(this.#entry, this.#nodes.content)?.height ?? null;
  }
  /** The size of its file in bytes. Null for a page. */
  get size(): number | null {
    return this.#entry.file && this.#nodes.content.fileSizeOf(this.#entry.file);
  }
  /** Its other names and old URLs. */
  get aliases(): readonly string[] {
    return this.#entry.facts.aliases;
  }
  /** Its front matter, inherited keys and the data files in and above its folder. For a data node, the parsed file. */
  get data(): Readonly<Data> {
    return this.#cached('data', (entry, { dataFiles }) => dataFiles.dataOf(entry));
  }
  /** The code of its language, such as `pt-BR`. */
  get language(): string {
    return this.#entry.tree.config.language;
  }
  /** `meta.languageName`, or else the name of its language in that language. */
  get languageName(): string {
    return this.root.#cached('languageName', ({ tree }) => languageNameOf(tree));
  }
  /** The home page of each language that has pages. */
  get languages(): readonly Node[] {
    return this.root.#list('languages', ({ tree }) =>
      tree.trees.filter(({ hasPages }) => hasPages).map(({ root }) => root),
    );
  }
  /** The same page in the other languages. */
  get translations(): readonly Node[] {
    return this.#entry.versions.length === 0
      ? FROZEN_NONE
      : this.#list('translations', (entry) =>
          entry.versions.filter(
            (other) => other !== entry && (entry.facts.visibility.isUnlisted || !other.facts.visibility.isUnlisted),
          ),
        );
  }
  /** The site's `meta.yaml`, with the overrides of its language. */
  get meta(): Readonly<Data> {
    return this.#entry.tree.config.meta;
  }

  /** The site's menus by name, from `meta.yaml` and front matter. `main` is always there. */
  get menus(): Readonly<Record<string, readonly MenuItem[]>> {
    return this.root.#cached('menus', ({ tree }, { problems }) => menusOf(tree, problems));
  }

  /** The posts at or below it, newest first. */
  get posts(): readonly Node[] {
    return this.#list('posts', postsOf);
  }
  /** Every tag of the site, by title. */
  get allTags(): readonly Node[] {
    return this.#nodeOrNull(this.#entry.tree.taxonomies.get('tags'))?.children ?? FROZEN_NONE;
  }
  /** Every term of the site, by taxonomy. */
  get taxonomies(): NodesByTaxonomy {
    return this.root.#byTaxonomy('taxonomies', (name) => this.#entry.tree.taxonomies.get(name)?.children ?? NONE);
  }
  /** Every year of the site that has posts, newest first. */
  get archive(): readonly Node[] {
    return this.#nodeOrNull(this.#entry.tree.archiveIndex)?.children ?? FROZEN_NONE;
  }
  /** The URL of its Atom feed. Null unless it is a directory or a term that has one. */
  get feed(): string | null {
    const { feeds, config } = this.#entry.tree;
    const path = feeds.get(this.#entry);
    return path === undefined ? null : urlOf(config.basePath, path);
  }

  /** The nodes below it that match a CSS selector, with a value for each `?`. The result is cached. */
  query(selector: string, ...values: unknown[]): readonly Node[] {
    const filled = withValues(selector, values);
    return this.#list(`?${filled}`, (entry) => query(entry, filled, this.#nodes));
  }
  /** The first node below it that matches a CSS selector. */
  queryOne(selector: string, ...values: unknown[]): Node | null {
    return this.query(selector, ...values)[0] ?? null;
  }
  /** Itself or its nearest ancestor that matches a CSS selector. */
  closest(selector: string, ...values: unknown[]): Node | null {
    return this.#nodeOrNull(closest(this.#entry, withValues(selector, values), this.#nodes));
  }
  /** Whether it matches a CSS selector. */
  matches(selector: string, ...values: unknown[]): boolean {
    return matches(this.#entry, withValues(selector, values), this.#nodes);
  }

  /** Its title. */
  toString(): string {
    return this.title;
  }
  /** Its main properties as plain data. */
  toJSON(): NodeSummary {
    return summaryOf(this.#entry);
  }
  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return describe(this.#entry);
  }
  /** @internal */
  [HAS_DATA_KEY](name: string): boolean {
    return this.#nodes.dataFiles.hasKey(this.#entry, name);
  }

  /** @internal */
  get [PUBLIC_NAMES](): ReadonlySet<string> {
    return NODE_PROPERTIES;
  }
}

/** @internal The properties of a node. Templates can read these, and nothing else of it. */
export const NODE_PROPERTIES: ReadonlySet<string> = new Set(
  [...gettersOf(Node)].filter((name) => name !== 'sourceFile'),
);
