import { addTo } from '../base/collections.ts';
import { msg } from '../base/messages.ts';
import type { Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { isExternal, splitUrl } from '../base/url-paths.ts';
import { type Data, isData, numberOf, textOf, textsOf, valueInAnyCase } from '../source/fields.ts';
import { placeInMeta } from '../source/options/config.ts';
import type { Entry } from './core/entry.ts';
import type { Tree } from './core/tree.ts';
import { lookupsOf } from './links/lookups.ts';
import { UNSAFE_URL } from './links/messages.ts';
import { isSafeUrl } from './texts/tag-html.ts';

/** An entry of a menu. */
export interface MenuItem {
  /** Null if the page's `shortTitle` is meant. */
  readonly title: string | null;
  /** A path of the site without the base path, a reference to a page, or a full URL. Null for a heading. */
  readonly url: string | null;
  readonly children: readonly MenuItem[];
}

/** An entry whose position is not yet known. */
interface PendingItem extends Omit<MenuItem, 'children'> {
  children: PendingItem[];
  weight: number;
  /** The name by which a page's `parent` refers to it. */
  name: string | null;
}

/** Whether a URL of the `menu` of `meta.yaml` may be shown. The label of a draft or of an unlisted page may not. */
function isShown(url: string, tree: Tree, problems: Problems): boolean {
  if (!isSafeUrl(url)) {
    problems.hint('invalid-url', placeInMeta(tree.config, 'menu', url), `"${url}" in "menu" ${UNSAFE_URL}`);
    return false;
  }
  const [lookups, { path }] = [lookupsOf(tree), splitUrl(url)];
  if (isExternal(url) || path === '') return true;
  const [page] = lookups.byName(tree.root, path);
  if (page) return !page.facts.visibility.isUnlisted;
  return lookups.byPath(tree.root, path) !== undefined || lookups.hidden(tree.root, path, 'path') === undefined;
}

/** Sites also keep other data under `menu`, so anything but a map with a `url` or `children` is skipped. */
function itemsInMeta(list: unknown, canShow: (url: string) => boolean): PendingItem[] {
  return (Array.isArray(list) ? list : []).filter(isData).flatMap((item) => {
    const [title, url] = [textOf(item.title ?? item.name), textOf(item.url)];
    const children = itemsInMeta(item.children, canShow);
    if (url === null ? title === null || children.length === 0 : !canShow(url)) return children;
    return { title, url, children, weight: numberOf(item.weight) ?? -Number.MAX_VALUE, name: title };
  });
}

/** The menus that a page's front matter adds it to: `main`, `[main, footer]` or `{ main: { name, weight } }`. */
function menusNamedBy({ data: { ownValues } }: Entry): [menu: string, settings: Data][] {
  const value = valueInAnyCase(ownValues, 'menu') ?? ownValues.menus;
  if (typeof value === 'boolean') return value ? [['main', {}]] : [];
  if (isData(value) && textOf(value.name ?? value.weight) !== null) return [['main', value]];
  if (!isData(value)) return textsOf(value).map((name) => [name, {}]);
  return Object.entries(value).flatMap(([name, own]) => (own === false ? [] : [[name, isData(own) ? own : {}]]));
}

function withDescendants(items: readonly PendingItem[]): PendingItem[] {
  return items.flatMap((item) => [item, ...withDescendants(item.children)]);
}

/** Adds the pages to a menu, except those that it already has. */
function addPages(menu: PendingItem[], pages: readonly [Entry, Data][], tree: Tree): void {
  const written = withDescendants(menu);
  const present = new Set(written.flatMap(({ url }) => (url ? lookupsOf(tree).byName(tree.root, url) : [])));
  const added = pages
    .filter(([page]) => !present.has(page))
    .map(([page, { name, weight, identifier, parent }]) => {
      const title = textOf(name) ?? page.shortTitle;
      const position = numberOf(weight) ?? page.facts.order ?? Number.MAX_VALUE;
      const url = page.address.url.slice(tree.config.basePath.length - 1);
      const item: PendingItem = { title, url, children: [], weight: position, name: textOf(identifier) ?? title };
      return { item, parent: textOf(parent)?.toLowerCase() };
    });
  // Only an entry without a parent of its own can be one, so that there is no cycle.
  const parents = [...written, ...added.filter(({ parent }) => parent === undefined).map(({ item }) => item)];
  const byName = new Map(parents.map((item) => [item.name?.toLowerCase() ?? null, item]));
  for (const { item, parent } of added) ((parent !== undefined && byName.get(parent)?.children) || menu).push(item);
}

function finish(items: readonly PendingItem[]): readonly MenuItem[] {
  const sorted = items.toSorted((left, right) => Math.sign(left.weight - right.weight));
  return Object.freeze(
    sorted.map(({ title, url, children }) => Object.freeze({ title, url, children: finish(children) })),
  );
}

/** A site's menus by name. `main` starts with the `menu` of `meta.yaml`. */
export function menusOf(tree: Tree, problems: Problems): Readonly<Record<string, readonly MenuItem[]>> {
  const pagesByMenu = new Map<string, [Entry, Data][]>([['main', []]]);
  for (const page of tree.allPages) {
    if (!page.page || page.facts.visibility.isUnlisted) continue;
    for (const [name, settings] of menusNamedBy(page)) {
      addTo(pagesByMenu, name, [page, settings]);
      const remedy = name === 'main' ? '' : didYouMean(name, ['main']);
      if (remedy)
        problems.hint(
          'unknown-key',
          page.placeOfKey('menu'),
          msg`the header does not show the menu "${name}".${remedy}`,
        );
    }
  }
  const menus = [...pagesByMenu].map(([name, pages]) => {
    const menu = name === 'main' ? itemsInMeta(tree.config.meta.menu, (url) => isShown(url, tree, problems)) : [];
    if (pages.length > 0) addPages(menu, pages, tree);
    return [name, finish(menu)];
  });
  return Object.freeze(Object.fromEntries(menus));
}
