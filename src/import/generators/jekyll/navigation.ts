import { addTo, compareText } from '../../../base/collections.ts';
import { textOf } from '../../../source/fields.ts';
import type { MenuLink, OldPage } from '../../old-site.ts';
import type { Settings } from '../../settings.ts';

// Jekyll has no navigation of its own. These are the forms that its themes use.

const LINK_KEYS = ['url', 'link', 'href'];

/** An entry of a list in `_data/`. Themes differ in what they call its children, so any list counts. */
export function linkOf(item: Settings): MenuLink {
  const children = item.entries().flatMap(([, value]) => (Array.isArray(value.value) ? value.items().map(linkOf) : []));
  return { title: item.text('title', 'name', 'text', 'page'), target: item.text(...LINK_KEYS), children };
}

/** The entries of the header's menu in a file of `_data/`. */
export function menuIn(file: Settings): MenuLink[] {
  const hasLink = (item: Settings): boolean => LINK_KEYS.some((key) => item.has(key));
  return (file.has('main') ? file.items('main') : file.items().filter(hasLink)).map(linkOf);
}

/** The sidebars in such a file: its other lists that have sections. */
export function sidebarIn(file: Settings): MenuLink[] {
  const lists = Array.isArray(file.value)
    ? [file]
    : file.entries().flatMap(([key, list]) => (key === 'main' ? [] : list));
  const isSection = ({ target, children = [] }: MenuLink): boolean => target === undefined && children.length > 0;
  return lists.flatMap((list) => {
    const links = list.items().map(linkOf);
    return links.some(isSection) ? links : [];
  });
}

/** Numbers in `nav_order` come first, then texts there, then titles. */
function byNavOrder(left: OldPage, right: OldPage): number {
  const [one, other] = [left, right].map(({ data: { nav_order: order, title } }) => ({
    rank: typeof order === 'number' ? 0 : textOf(order) === null ? 2 : 1,
    number: typeof order === 'number' ? order : 0,
    text: textOf(order) ?? String(title),
  })) as [NavOrder, NavOrder];
  return one.rank - other.rank || one.number - other.number || compareText(one.text, other.text);
}

interface NavOrder {
  rank: number;
  number: number;
  text: string;
}

/** The sidebar of the theme Just the Docs, in which a page names its `parent` by title. */
export function sidebarByParents(all: readonly OldPage[]): MenuLink[] {
  const pages = all.filter(({ data }) => textOf(data.title) !== null && !data.nav_exclude).sort(byNavOrder);
  const byParent = new Map<string | null, OldPage[]>();
  for (const page of pages) addTo(byParent, textOf(page.data.parent), page);
  const placed = new Set<OldPage>();
  const top: MenuLink[] = [];
  // Breadth first, so that of two parents with one title the higher gets the page.
  const levels = [{ titles: [] as string[], links: top }];
  for (const { titles, links } of levels) {
    for (const page of byParent.get(titles.at(-1) ?? null) ?? []) {
      const [grandparent, ancestor] = [textOf(page.data.grand_parent), textOf(page.data.ancestor)];
      const fits =
        (grandparent === null || grandparent === titles.at(-2)) && (ancestor === null || titles.includes(ancestor));
      if (!fits || placed.has(page)) continue;
      placed.add(page);
      const children: MenuLink[] = [];
      links.push({ target: page.path, children });
      levels.push({ titles: [...titles, String(textOf(page.data.title))], links: children });
    }
  }
  return top;
}
