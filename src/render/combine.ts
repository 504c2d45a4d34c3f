import { absoluteUrl, decodePath, splitUrl, withoutOrigin } from '../base/url-paths.ts';
import { escapeHtml } from '../markdown/html/html-text.ts';
import { type Attribute, rewriteAttributes } from '../markdown/html/html-urls.ts';
import { slugify } from '../source/names.ts';
import { withAbsoluteUrls } from '../tree/content.ts';
import { recordOf } from '../tree/core/public-names.ts';
import { entryOf, type Node } from '../tree/node.ts';

/** The `RECORD_KIND` of an item of `combine`. */
export const COMBINED_PAGE = 'an item of "combine"';

/** A page as a part of a longer document. */
export interface CombinedPage {
  page: Node;
  /** The id to give the element around it. Links to the page lead there. */
  id: string;
  html: string;
}

/** A page's id in the document, and the new name of each id in its text. */
interface PageIds {
  id: string;
  renamed: Map<string, string>;
}

/** Attributes whose value is one id or several. */
const ID_REFERENCE = /^(?:for|form|list|headers|popovertarget|aria-(?:labelledby|describedby|controls|owns|details))$/;

function isId({ tag, name }: Attribute): boolean {
  return name === 'id' || (tag === 'a' && name === 'name');
}

/** An id keeps its name unless an earlier page has taken it. */
function assignIds(pages: readonly Node[]): Map<string, PageIds> {
  const taken = new Set<string>();
  const take = (wanted: string): string => {
    let id = wanted;
    for (let number = 2; taken.has(id); number++) id = `${wanted}-${number}`;
    taken.add(id);
    return id;
  };
  const all = pages.map((page) => ({
    page,
    id: take(`page-${slugify(decodePath(page.path).replaceAll('/', ' ')) || 'home'}`),
  }));
  return new Map(
    all.map(({ page, id }) => {
      const renamed = new Map<string, string>();
      rewriteAttributes(page.html, (attribute) => {
        const { value } = attribute;
        if (isId(attribute) && !renamed.has(value))
          renamed.set(value, take(taken.has(value) ? `${id}-${value}` : value));
        return undefined;
      });
      return [page.url, { id, renamed }];
    }),
  );
}

function htmlOf(page: Node, idsByUrl: ReadonlyMap<string, PageIds>): string {
  const entry = entryOf(page);
  const { renamed } = idsByUrl.get(page.url) as PageIds;
  const rename = (id: string): string => renamed.get(id) ?? id;
  const rewriteLink = (url: string, tag: string): string => {
    const { path, query, fragment } = splitUrl(withoutOrigin(url, entry.tree.config.origin));
    const target = query === '' ? idsByUrl.get(path) : undefined;
    if (target) return `#${encodeURIComponent(target.renamed.get(decodePath(fragment.slice(1))) ?? target.id)}`;
    // In a PDF, a link without a host would lead to the machine that printed it.
    return tag === 'a' ? absoluteUrl(entry.tree.config.origin, url) : url;
  };
  const rewrite = (attribute: Attribute): string => {
    const { name, value } = attribute;
    if (isId(attribute)) return rename(value);
    if (ID_REFERENCE.test(name)) return value.replace(/\S+/g, rename);
    if (name === 'href' || name === 'xlink:href') return rewriteLink(value, attribute.tag);
    // A style may refer to a part of an SVG, and its URL has been made root-relative with the others.
    return value.replace(/url\((["']?)([^"'#)]*)#([^"')]+)\1\)/g, (whole, _quote, path: string, id: string) =>
      path === '' || path === page.url ? `url(#${rename(id)})` : whole,
    );
  };
  return rewriteAttributes(
    withAbsoluteUrls(entry, page.html, (url) => url),
    (attribute) => {
      const value = rewrite(attribute);
      return value === attribute.value ? undefined : `${attribute.name}="${escapeHtml(value)}"`;
    },
  );
}

/** Prepares pages to be printed in one document: ids are unique, and links between the pages stay inside it. */
export function combinePages(nodes: readonly Node[]): CombinedPage[] {
  const pages = [...new Set(nodes)].filter(({ type }) => type !== 'link');
  const idsByUrl = assignIds(pages);
  return pages.map((page) =>
    recordOf(COMBINED_PAGE, { page, id: (idsByUrl.get(page.url) as PageIds).id, html: htmlOf(page, idsByUrl) }),
  );
}
