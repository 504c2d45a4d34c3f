import { layoutNameIn } from '../../source/fields.ts';
import { type Entry, NONE } from '../core/entry.ts';
import type { PageRecord } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { moveUnder, optsOutOfNav, setChildren } from './arrange.ts';
import { createLink } from './special-pages.ts';
import { replaceTranslation } from './translations.ts';
import { setPath } from './urls.ts';

// Pages whose `layout` makes them the archive, the list of a taxonomy's terms, or the search page.

/** The layout that a page's own front matter names. One that the site's theme has is a template, and not a role. */
export function requestedRoleOf(page: PageRecord | null, ownLayouts: ReadonlySet<string>): string | null {
  const name = page && layoutNameIn(page.data);
  return name === null || ownLayouts.has(name) ? null : name;
}

/** The role of a page that is not a post. A directory has none, since it lists its own pages. */
export function readRole({ page, parent, children, tree: { config, records } }: Entry): string | null {
  const name = parent && children.length === 0 ? requestedRoleOf(page, records.ownLayouts) : null;
  if (name === null) return null;
  if (name === 'tags' || config.taxonomies.includes(name)) return name;
  if (name === 'search') return config.search ? name : null;
  return /^(?:archives?|posts)$/.test(name) ? 'archive' : null;
}

/** A list has its terms or years as children, so a link takes its place in menus and reading order. */
function replaceWithLink(page: Entry): void {
  const { tree, parent, placement, inNav, listedOrder, children } = page;
  if (!parent?.children.includes(page)) return;
  const link = createLink(tree, page.address.url, page);
  Object.assign(link, { parent, movedFrom: page.folder, placement, listedOrder, children });
  link.inNav = inNav && !optsOutOfNav(page);
  for (const child of children) moveUnder(link, child);
  parent.children = parent.children.map((child) => (child === page ? link : child));
  page.children = NONE;
}

/** Puts a page in the place of an index. The terms or years keep their URLs, and the index's own redirects. */
function replaceIndex(index: Entry, page: Entry): void {
  const { tree, address } = page;
  const { path } = index.address;
  for (const child of index.children) moveUnder(page, child);
  setChildren(page, index.children);
  tree.extras = tree.extras.filter((entry) => entry !== index);
  replaceTranslation(index, page);
  if (page.taxonomy === null) tree.archiveIndex = page;
  else tree.taxonomies.set(page.taxonomy, page);
  if (!tree.pages.some((other) => other.address.path === path))
    setPath(page, address.path, [...address.oldPaths, { path, key: null, typed: path }]);
}

/** Turns the pages with a role into what they stand for. Of several with one role, the first is the index. */
export function applyRoles(tree: Tree): void {
  const indexOf = ({ facts: { role } }: Entry): Entry | null | undefined =>
    role === 'archive' ? tree.archiveIndex : tree.taxonomies.get(role ?? '');
  const isAtIndex = (page: Entry): boolean => indexOf(page)?.address.path === page.address.path;
  const pages = tree.pages.filter(({ facts }) => facts.role !== null);
  for (const page of pages.sort((left, right) => Number(isAtIndex(right)) - Number(isAtIndex(left)))) {
    const { role, visibility } = page.facts;
    replaceWithLink(page);
    page.type = role === 'archive' ? 'archive' : role === 'search' ? 'file' : 'tag';
    if (page.type === 'file') continue;
    if (page.type === 'tag') page.taxonomy = role;
    moveUnder(tree.root, page);
    page.depth = 1;
    const index = indexOf(page);
    if (index?.stem === null && (!visibility.isUnlisted || isAtIndex(page))) replaceIndex(index, page);
    else page.children = index?.children ?? NONE;
  }
}
