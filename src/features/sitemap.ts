import { at } from '../base/problems.ts';
import { urlOf } from '../base/url-paths.ts';
import { element, escapeXml, XML_DECLARATION } from '../markdown/html/xml.ts';
import { NOT_FOUND_PATH } from '../tree/building/special-pages.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { Node } from '../tree/node.ts';
import type { Route } from './route.ts';

const MAX_URLS = 50_000;

function documentOf(name: string, lines: readonly string[]): string {
  const namespace = lines.some((line) => line.includes('<xhtml:')) ? ' xmlns:xhtml="http://www.w3.org/1999/xhtml"' : '';
  return `${XML_DECLARATION}<${name} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${namespace}>\n${lines.join('\n')}\n</${name}>\n`;
}

function versionXml({ language, permalink }: Node): string {
  return `<xhtml:link rel="alternate" hreflang="${escapeXml(language)}" href="${escapeXml(permalink)}"/>`;
}

function urlXml(node: Node): string {
  const { type, updated, date, permalink, translations } = node;
  const versions = translations.length > 0 ? [node, ...translations].map(versionXml).join('') : '';
  // A directory's date is its oldest page's, which says nothing of when it last changed.
  const changed = updated ?? (type === 'file' ? date : null);
  return `<url>${element('loc', permalink)}${changed ? element('lastmod', changed.toJSON()) : ''}${versions}</url>`;
}

/** The sitemap of some pages, split past 50,000 URLs, and robots.txt. A site without an address gets neither. */
export function crawlerRoutes({ config, trees }: Tree, published: readonly Node[]): Route[] {
  if (config.origin === null) return [];
  const address = config.origin + config.basePath;
  const route = (file: string, content: () => string): Route => ({
    file,
    isFallback: true,
    place: () => at(`/${file}`),
    content,
  });
  const notFound = new Set(trees.map((tree) => urlOf(config.basePath, tree.config.prefix + NOT_FOUND_PATH)));
  const pages = published.filter(({ url }) => !notFound.has(url));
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
