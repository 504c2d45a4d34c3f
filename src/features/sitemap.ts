import { concatAll } from '../base/collections.ts';
import { at } from '../base/problems.ts';
import { element, escapeXml, XML_DECLARATION } from '../markdown/html/xml.ts';
import { placeInMeta } from '../source/options/config.ts';
import { NOT_FOUND_PATH } from '../tree/building/special-pages.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Node } from '../tree/node.ts';
import type { Feature } from './feature.ts';
import type { Route } from './route.ts';

// The protocol's limits for one file. The size leaves room for the opening and closing tags.
const MAX_URLS = 50_000;
const MAX_BYTES = 50 * 2 ** 20 - 1000;
/** More than the tags around one URL take, with a date or a language. */
const MAX_BYTES_AROUND_URL = 150;

function documentOf(name: string, lines: readonly string[]): string {
  const namespace = lines.some((line) => line.includes('<xhtml:')) ? ' xmlns:xhtml="http://www.w3.org/1999/xhtml"' : '';
  return `${XML_DECLARATION}<${name} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${namespace}>\n${lines.join('\n')}\n</${name}>\n`;
}

function alternateXml({ language, permalink }: Node): string {
  return `<xhtml:link rel="alternate" hreflang="${escapeXml(language)}" href="${escapeXml(permalink)}"/>`;
}

function urlXml(node: Node): string {
  const { type, updated, date, permalink, translations } = node;
  const alternates = translations.length > 0 ? [node, ...translations].map(alternateXml).join('') : '';
  // A directory's date is that of its oldest page, so it is no use as `lastmod`.
  const published = type === 'file' ? date : null;
  // A post may have been committed before its date.
  const changed = updated && !(published && published.timestamp > updated.timestamp) ? updated : published;
  return `<url>${element('loc', permalink)}${changed ? element('lastmod', changed.toJSON()) : ''}${alternates}</url>`;
}

function routeOf(file: string, content: () => string): Route {
  return { file, isFallback: true, place: () => at(`/${file}`), content };
}

/** Splits pages into runs that each fit into one file. */
function splitForFiles(pages: readonly Node[]): Node[][] {
  const runs: Node[][] = [[]];
  let bytes = 0;
  for (const page of pages) {
    const size = Buffer.byteLength(urlXml(page)) + 1;
    if (runs.at(-1)?.length === MAX_URLS || bytes + size > MAX_BYTES) {
      runs.push([]);
      bytes = 0;
    }
    runs.at(-1)?.push(page);
    bytes += size;
  }
  return runs;
}

/** The sitemap of some pages. Past the limits of one file it is an index of several. `address` is the site's full URL. */
export function sitemapRoutes(address: string, pages: readonly Node[]): Route[] {
  const runs = splitForFiles(pages);
  const parts = runs.map((run, index) =>
    routeOf(runs.length === 1 ? 'sitemap.xml' : `sitemap-${index + 1}.xml`, () =>
      documentOf('urlset', run.map(urlXml)),
    ),
  );
  if (parts.length === 1) return parts;
  const links = parts.map(({ file }) => `<sitemap>${element('loc', address + file)}</sitemap>`);
  return [routeOf('sitemap.xml', () => documentOf('sitemapindex', links)), ...parts];
}

/** Whether some pages are certain to fit into one file. The preview asks this after every save, so it makes no XML. */
function fitInOneFile(address: string, pages: readonly Entry[]): boolean {
  const around = MAX_BYTES_AROUND_URL + Buffer.byteLength(escapeXml(address));
  const add = (sum: number, entry: Entry): number => sum + around + entry.address.url.length;
  const bytes = pages.reduce((sum, page) => page.versions.reduce(add, add(sum, page)), 0);
  return pages.length <= MAX_URLS && bytes <= MAX_BYTES;
}

/** A folder that only holds unlisted pages is as unlisted as they are. */
function isInSitemap({ facts, type, rank, children }: Entry): boolean {
  return !facts.visibility.isOutOfSitemap && !(type === 'dir' && rank.position < 0 && children.length === 0);
}

/** The sitemap and `robots.txt`, for a site that has a `url`. */
export const sitemap: Feature = {
  paths: () => [{ path: '/sitemap.xml' }, { path: '/robots.txt' }],
  laterRoutes({ tree: { config }, trees, nodes, problems, routeAt, isPublished }) {
    const address = config.origin + config.basePath;
    const pages = concatAll(
      trees.map(({ allPages, config: { prefix } }) => {
        const notFound = prefix + NOT_FOUND_PATH;
        return allPages.filter((entry) => entry.address.path !== notFound && isInSitemap(entry) && isPublished(entry));
      }),
    );
    if (config.basePath !== '/' && !routeAt('robots.txt')) {
      const message = `crawlers only read /robots.txt at the root of a host, not under ${config.basePath}. Add the sitemap to the host's /robots.txt. To silence this hint, put a robots.txt in static/.`;
      problems.hint('misplaced-robots', placeInMeta(config, 'url'), message);
    }
    const robots = routeOf('robots.txt', () => `User-agent: *\nAllow: /\n\nSitemap: ${address}sitemap.xml\n`);
    if (!fitInOneFile(address, pages)) return [...sitemapRoutes(address, nodes.listOf(pages)), robots];
    return [routeOf('sitemap.xml', () => documentOf('urlset', nodes.listOf(pages).map(urlXml))), robots];
  },
};
