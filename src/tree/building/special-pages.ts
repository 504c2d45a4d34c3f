import { addTo } from '../../base/collections.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { textOf } from '../../source/fields.ts';
import { DEFAULT_PERMALINKS } from '../../source/options/options.ts';
import { Entry, NONE, type NodeType } from '../core/entry.ts';
import { NO_DATA, NO_FACTS } from '../core/facts.ts';
import type { Tree } from '../core/tree.ts';
import { setChildren } from './arrange.ts';
import { listedPathOf, stemOrUsualOf } from './listed-urls.ts';
import { pathFrom } from './permalinks.ts';
import { setPath } from './urls.ts';

// Generated pages: the 404 page, the archive, and what taxonomies and features need to add theirs.

/** Where static hosts expect the error page. */
export const NOT_FOUND_PATH = '/404.html';

export function uiString(tree: Tree, key: string, fallback: string = key): string {
  return textOf(tree.uiStrings[key]) ?? fallback;
}

/** A term or a year uses the permalink pattern of its own folder only, never that of a folder above. */
function pathOfGenerated(entry: Entry, parent: Entry): string {
  const { prefix, permalinks } = entry.tree.config;
  const folder = stemOrUsualOf(parent);
  const hasPattern = typeof permalinks !== 'string' && folder !== '' && Object.hasOwn(permalinks, folder);
  const pattern = hasPattern ? permalinks[folder] : undefined;
  const { slug, title } = entry.facts;
  const parts = { above: parent.address.path.slice(prefix.length), slug, title, date: null, entry };
  return prefix + (listedPathOf(entry) ?? pathFrom(pattern ?? DEFAULT_PERMALINKS, parts));
}

/** Adds a page that has no source file. It has a parent for breadcrumbs, but is outside reading order. */
export function generateEntry(parent: Entry, type: NodeType, slug: string, title: string): Entry {
  const { tree } = parent;
  const entry = new Entry(tree, type, null);
  entry.parent = parent;
  entry.depth = parent.depth + 1;
  entry.data = { ...NO_DATA, scope: tree.root.data.scope };
  entry.setFacts({ ...NO_FACTS, name: slug, slug, title, author: tree.config.author });
  setPath(entry, pathOfGenerated(entry, parent));
  tree.extras.push(entry);
  return entry;
}

/**
 * Turns a page that was removed from the tree into a term or the 404 page. Only its URL shows that role, and by then
 * its facts are set, so a new entry replaces it. `title` is the fallback for a page that has none.
 */
export function convertPage(old: Entry, parent: Entry, type: NodeType, title: string | undefined): Entry {
  const { tree, stem, page, hasFolder, data, facts, address } = old;
  const entry = new Entry(tree, type, stem, page);
  Object.assign(entry, { hasFolder, data, address, parent, depth: parent.depth + 1 });
  entry.setFacts({
    ...facts,
    isPost: false,
    role: null,
    title: (facts.hasOwnTitle ? undefined : title) ?? facts.title,
  });
  for (const file of tree.files) if (file.parent === old) file.parent = entry;
  tree.extras.push(entry);
  return entry;
}

function isNotFoundPage({ type, stem, address, tree }: Entry): boolean {
  return type === 'file' && (stem === '404' || address.path === tree.config.prefix + NOT_FOUND_PATH);
}

/** Adds `/404.html`. A `404.md` supplies its content, and is removed from all lists of pages. */
export function addNotFoundPage(tree: Tree): void {
  const title = uiString(tree, 'notFound');
  const written = tree.pages.find(isNotFoundPage);
  if (written?.parent) {
    written.parent.children = written.parent.children.filter((child) => child !== written);
    tree.pages = tree.pages.filter((page) => page !== written);
    setPath(convertPage(written, written.parent, 'file', title), tree.config.prefix + NOT_FOUND_PATH, NONE);
    return;
  }
  const entry = generateEntry(tree.root, 'file', '404', title);
  setPath(entry, tree.config.prefix + NOT_FOUND_PATH);
  const text = escapeHtml(uiString(tree, 'notFoundText'));
  const home = escapeHtml(uiString(tree, 'notFoundLink'));
  entry.fixedHtml = `<p>${text}</p>\n<p><a href="${tree.root.address.url}">${home}</a></p>\n`;
}

/** Adds `/archive/`, and below it a page for each year that has posts. */
export function addArchive(tree: Tree): void {
  if (tree.posts.length === 0) return;
  const postsByYear = new Map<number, Entry[]>();
  for (const post of tree.posts) addTo(postsByYear, post.facts.date?.year ?? 0, post);
  const index = generateEntry(tree.root, 'archive', 'archive', uiString(tree, 'archive'));
  const years = [...postsByYear]
    .sort(([left], [right]) => right - left)
    .map(([number, posts]) => {
      const year = generateEntry(index, 'archive', String(number), String(number));
      year.children = posts;
      return year;
    });
  setChildren(index, years);
  tree.archiveIndex = index;
}

/** A link to a page of the site, whose data it shares, or to any URL. It is in no list but its parent's children. */
export function createLink(tree: Tree, url: string, target: Entry | null): Entry {
  const link = new Entry(tree, 'link', null);
  const { name, slug, title, shortTitle, order } = target?.facts ?? { ...NO_FACTS, title: url };
  link.setFacts({ ...NO_FACTS, name, slug, title, shortTitle, order });
  link.target = target;
  link.data = target?.data ?? { ...NO_DATA, scope: tree.root.data.scope };
  link.address = { path: url, url, oldPaths: NONE };
  return link;
}
