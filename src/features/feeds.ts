import { at } from '../base/problems.ts';
import { decodePath, encodePath, outputFileOf, urlOf, withBasePath } from '../base/url-paths.ts';
import { element, escapeXml, XML_DECLARATION } from '../markdown/html/xml.ts';
import type { Relativizer } from '../publish/relative.ts';
import { flagOf, textOf } from '../source/fields.ts';
import type { PageDate } from '../source/page-date.ts';
import { withAbsoluteUrls } from '../tree/content.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { feedOwnersOf, feedPathOf, feedUrlOf } from '../tree/links/generated-paths.ts';
import { nodeOf } from '../tree/node.ts';
import { postsOf } from '../tree/queries/relatives.ts';
import type { Route } from './route.ts';

const POSTS_IN_FEED = 20;

function lastChangeOf({ facts: { date, updated } }: Entry): PageDate {
  return (updated && date && updated.timestamp > date.timestamp ? updated : date) as PageDate;
}

/** An id must be absolute. A site without an address gets one from the path alone, which is as stable. */
function idOf(entry: Entry): string {
  return entry.tree.config.origin === null ? `urn:gen:path:${encodePath(entry.address.path)}` : nodeOf(entry).permalink;
}

/** A post's `id` key keeps it the same post in a feed reader when its URL changes. An old URL or path serves too. */
function pinnedIdOf({ data, tree: { config } }: Entry): string | null {
  const id = textOf(data.ownValues.id);
  if (id === null || /^[a-z][a-z\d+.-]*:[!-~]+$/i.test(id)) return id;
  if (!id.startsWith('/')) return `urn:gen:id:${config.origin?.replace(/.*\/\//, '') ?? ''}:${encodePath(id)}`;
  return config.origin === null
    ? `urn:gen:path:${encodePath(decodePath(id))}`
    : config.origin + withBasePath(config.basePath, encodePath(decodePath(id)));
}

function entryXml(post: Entry, publicUrl: (url: string) => string): string {
  const { html, description } = nodeOf(post);
  return [
    '<entry>',
    element('id', pinnedIdOf(post) ?? idOf(post)),
    element('title', post.facts.title),
    `<link rel="alternate" type="text/html" href="${escapeXml(publicUrl(post.address.url))}"/>`,
    element('published', post.facts.date?.iso ?? ''),
    element('updated', lastChangeOf(post).iso),
    ...(post.facts.author === null ? [] : [`<author>${element('name', post.facts.author)}</author>`]),
    ...post.edges.tags.map((tag) => `<category term="${escapeXml(tag.facts.title)}"/>`),
    ...(description === '' ? [] : [element('summary', description)]),
    element('content', withAbsoluteUrls(post, html, publicUrl), ' type="html"'),
    '</entry>',
  ].join('\n');
}

function feedXml(dir: Entry, file: string, publicUrl: (url: string) => string): string {
  const { root, config } = dir.tree;
  const posts = postsOf(dir)
    .filter((post) => dir !== root || flagOf(post.data.values.frontpage) !== false)
    .slice(0, POSTS_IN_FEED);
  const [newest] = posts.map(lastChangeOf).sort((left, right) => right.timestamp - left.timestamp);
  const siteTitle = textOf(config.meta.title) ?? root.facts.title;
  const subtitle = dir === root ? textOf(config.meta.description) : textOf(dir.data.ownValues.description);
  return [
    `${XML_DECLARATION}<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${escapeXml(config.language)}">`,
    element('id', idOf(dir)),
    element('title', dir === root ? siteTitle : `${dir.facts.title} · ${siteTitle}`),
    ...(subtitle === null ? [] : [element('subtitle', subtitle)]),
    `<link rel="self" type="application/atom+xml" href="${escapeXml(publicUrl(feedUrlOf(dir) ?? urlOf(config.basePath, `/${file}`)))}"/>`,
    `<link rel="alternate" type="text/html" href="${escapeXml(publicUrl(dir.address.url))}"/>`,
    element('updated', newest?.iso ?? '1970-01-01T00:00:00Z'),
    `<author>${element('name', dir.facts.author ?? siteTitle)}</author>`,
    ...posts.map((post) => entryXml(post, publicUrl)),
    '</feed>\n',
  ].join('\n');
}

/** The Atom feed of a directory or a term, in a file of the output. */
export function feedRoute(dir: Entry, file: string, relativize: Relativizer | null): Route {
  const { origin } = dir.tree.config;
  const publicUrl = (url: string): string => (origin === null ? (relativize?.(url, file) ?? url) : origin + url);
  return { file, isFallback: true, place: () => dir.place, content: () => feedXml(dir, file, publicUrl) };
}

/** The Atom feeds of the site and of the directories and terms that have one. */
export function feedRoutes(tree: Tree, relativize: Relativizer | null): Route[] {
  const { origin, metaLabel } = tree.config;
  const owners = feedOwnersOf(tree);
  if (origin === null && owners.length > 0) {
    tree.problems.hint(
      'missing-site-url',
      at(metaLabel ?? 'meta.yaml'),
      'set "url: https://example.com" to get a sitemap, and absolute links in feeds.',
    );
  }
  return owners.map((dir) => feedRoute(dir, outputFileOf(feedPathOf(dir)), relativize));
}
