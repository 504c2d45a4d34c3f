import { at } from '../source/problems.ts';
import type { Entry } from '../tree/entry.ts';
import { NOT_FOUND_PATH } from '../tree/special-pages.ts';
import type { Tree } from '../tree/tree.ts';
import type { Route } from './route.ts';
import { element, XML_DECLARATION } from './xml.ts';

const MAX_URLS = 50_000;

function documentOf(name: string, lines: readonly string[]): string {
  return `${XML_DECLARATION}<${name} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join('\n')}\n</${name}>\n`;
}

function urlXml({ node, type, updated, date }: Entry): string {
  // A directory's date is its oldest page's, which says nothing of when it last changed.
  const changed = updated ?? (type === 'file' ? date : null);
  return `<url>${element('loc', node.permalink)}${changed ? element('lastmod', changed.toJSON()) : ''}</url>`;
}

/** The sitemap of some pages, split past 50,000 URLs, and robots.txt. A site without an address gets neither. */
export function crawlerRoutes({ config }: Tree, published: readonly Entry[]): Route[] {
  if (config.origin === null) return [];
  const address = config.origin + config.basePath;
  const route = (file: string, content: () => string): Route => ({
    file,
    yields: true,
    place: () => at(`/${file}`),
    content,
  });
  const pages = published.filter(({ path }) => path !== NOT_FOUND_PATH);
  const partAt = (index: number) => (): string =>
    documentOf('urlset', pages.slice(index * MAX_URLS, (index + 1) * MAX_URLS).map(urlXml));
  const robots = route('robots.txt', () => `User-agent: *\nAllow: /\n\nSitemap: ${address}sitemap.xml\n`);
  if (pages.length <= MAX_URLS) return [route('sitemap.xml', partAt(0)), robots];
  const parts = Array.from({ length: Math.ceil(pages.length / MAX_URLS) }, (_, index) =>
    route(`sitemap-${index + 1}.xml`, partAt(index)),
  );
  const index = (): string =>
    documentOf(
      'sitemapindex',
      parts.map(({ file }) => `<sitemap>${element('loc', address + file)}</sitemap>`),
    );
  return [route('sitemap.xml', index), ...parts, robots];
}
