import { at } from '../base/problems.ts';
import { decodePath, encodePath, folderPathOf, outputFileOf, urlOf, withBasePath } from '../base/url-paths.ts';
import { element, escapeXml, XML_DECLARATION } from '../markdown/html/xml.ts';
import { flagOf, textOf } from '../source/fields.ts';
import type { PageDate } from '../source/page-date.ts';
import { withAbsoluteUrls } from '../tree/content.ts';
import type { Entry } from '../tree/core/entry.ts';
import { entryOf, type Node } from '../tree/node.ts';
import { isWithinFolder } from '../tree/queries/relatives.ts';
import type { Feature, FeatureContext } from './feature.ts';
import type { Route } from './route.ts';

const POSTS_IN_FEED = 20;

/** The home page has a feed if there are posts. So do directories with `feed: true`, and declared taxonomy terms. */
function hasFeed({ type, parent, children, data, tree }: Entry): boolean {
  if (type === 'dir') return flagOf(data.values.feed) ?? (parent === null && tree.posts.length > 0);
  const isDeclaredTerm = type === 'tag' && tree.config.taxonomies.includes(parent?.taxonomy ?? '');
  return isDeclaredTerm && flagOf(data.ownValues.feed) !== false && children.some(({ facts }) => facts.isPost);
}

function lastChangeOf({ date, updated }: Node): PageDate {
  return (updated && date && updated.timestamp > date.timestamp ? updated : date) as PageDate;
}

/** An id must be absolute. A site without a `url` gets one from the path alone, which is just as stable. */
function idOf(node: Node): string {
  return node.permalink === node.url ? `urn:gen:path:${node.path}` : node.permalink;
}

/** A post's `id` key keeps it the same post in a feed reader when its URL changes. An old URL or path works too. */
function pinnedIdOf({ data, tree: { config } }: Entry): string | null {
  const id = textOf(data.ownValues.id);
  if (id === null || /^[a-z][a-z\d+.-]*:[!-~]+$/i.test(id)) return id;
  if (!id.startsWith('/')) return `urn:gen:id:${config.origin?.replace(/.*\/\//, '') ?? ''}:${encodePath(id)}`;
  const path = encodePath(decodePath(id));
  return config.origin === null ? `urn:gen:path:${path}` : config.origin + withBasePath(config.basePath, path);
}

function entryXml(post: Node, publicUrl: (url: string) => string): string {
  const { title, url, date, author, tags, description, html } = post;
  return [
    '<entry>',
    element('id', pinnedIdOf(entryOf(post)) ?? idOf(post)),
    element('title', title),
    `<link rel="alternate" type="text/html" href="${escapeXml(publicUrl(url))}"/>`,
    element('published', date?.iso ?? ''),
    element('updated', lastChangeOf(post).iso),
    ...(author === null ? [] : [`<author>${element('name', author)}</author>`]),
    ...tags.map((tag) => `<category term="${escapeXml(tag.title)}"/>`),
    ...(description === '' ? [] : [element('summary', description)]),
    element('content', withAbsoluteUrls(entryOf(post), html, publicUrl), ' type="html"'),
    '</entry>',
  ].join('\n');
}

/** A directory's feed follows the disk, as its URL does, so that no change to `nav` takes posts from its subscribers. */
function postsInFeed(list: Node): readonly Node[] {
  const entry = entryOf(list);
  if (list.isRoot) return list.posts.filter((post) => flagOf(entryOf(post).data.values.frontpage) !== false);
  if (list.type !== 'dir' || entry.tree.records.navs.size === 0) return list.posts;
  return list.root.posts.filter((post) => isWithinFolder(entryOf(post), (folder) => folder === entry));
}

function feedXml(list: Node, ownUrl: string, publicUrl: (url: string) => string): string {
  const { isRoot, siteTitle } = list;
  const posts = postsInFeed(list).slice(0, POSTS_IN_FEED);
  const [newest] = posts.map(lastChangeOf).sort((left, right) => right.timestamp - left.timestamp);
  const subtitle = textOf((isRoot ? list.meta : entryOf(list).data.ownValues).description);
  return [
    `${XML_DECLARATION}<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${escapeXml(list.language)}">`,
    element('id', idOf(list)),
    element('title', isRoot ? siteTitle : `${list.title} · ${siteTitle}`),
    ...(subtitle === null ? [] : [element('subtitle', subtitle)]),
    `<link rel="self" type="application/atom+xml" href="${escapeXml(publicUrl(list.feed ?? ownUrl))}"/>`,
    `<link rel="alternate" type="text/html" href="${escapeXml(publicUrl(list.url))}"/>`,
    element('updated', newest?.iso ?? '1970-01-01T00:00:00Z'),
    `<author>${element('name', list.author ?? siteTitle)}</author>`,
    ...posts.map((post) => entryXml(post, publicUrl)),
    '</feed>\n',
  ].join('\n');
}

/** The route of the Atom feed of a directory or a term. */
export function feedRoute(list: Entry, file: string, { nodes, relativize, withImages }: FeatureContext): Route {
  const { origin, basePath } = list.tree.config;
  const publicUrl = (url: string): string => (origin === null ? (relativize?.(url, file) ?? url) : origin + url);
  const content = (): string => withImages(feedXml(nodes.of(list), urlOf(basePath, `/${file}`), publicUrl));
  return { file, isFallback: true, place: () => list.place, content };
}

export const feeds: Feature = {
  paths: ({ allPages }) =>
    allPages.filter(hasFeed).map((feedOf) => ({ path: `${folderPathOf(feedOf.address.path)}feed.xml`, feedOf })),
  routes(site) {
    const { config } = site.tree;
    const all = site.trees.flatMap((tree) => [...tree.feeds]);
    const message =
      'the site has no "url". Set "url: https://example.com" to get a sitemap, and absolute links in feeds.';
    if (config.origin === null && all.length > 0)
      site.problems.hint('missing-site-url', at(config.metaLabel ?? 'meta.yaml'), message);
    return all.map(([list, path]) => feedRoute(list, outputFileOf(path), site));
  },
};
