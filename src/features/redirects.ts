import { type Message, msg } from '../base/messages.ts';
import type { Place } from '../base/problems.ts';
import { absoluteUrl, decodePath, isExternal, outputFileOf, pagePath, splitUrl } from '../base/url-paths.ts';
import { escapeHtml } from '../markdown/html/html-text.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Redirect, Tree } from '../tree/core/tree.ts';
import { lookupsOf, type Target, targetOf } from '../tree/links/lookups.ts';
import { deferPagedLink, describeResolution } from '../tree/links/messages.ts';
import { resolve } from '../tree/links/resolver.ts';
import type { Feature, FeatureContext } from './feature.ts';
import { feedRoute } from './feeds.ts';
import { copyRoute, type Route } from './route.ts';

/** Feed readers do not follow HTML redirects, so an old URL that matches this gets a copy of the feed. */
export const FEED_FILE = /\.(?:xml|rss2?|atom)$/i;

/** Whether an entry lists pages, and so can have a feed. */
export function isList({ type }: Entry): boolean {
  return type === 'dir' || type === 'tag';
}

/** The part of a path that the `*` of a pattern matches, or null if the pattern does not match. */
export function matchWildcard(pattern: string, path: string): string | null {
  const [start = '', end = ''] = pattern.split('*');
  const isMatch = path.length >= start.length + end.length && path.startsWith(start) && path.endsWith(end);
  return isMatch ? path.slice(start.length, path.length - end.length) : null;
}

type ResolvedRedirect = { old: string } & Pick<Target, 'entry' | 'url'>;

/** The old URLs that one rule in `redirects` covers, with their targets. Returns a message if the rule is broken. */
function resolveRule(tree: Tree, typed: string, destination: string): ResolvedRedirect[] | Message {
  const old = decodePath(typed);
  if (typed.includes('*')) {
    const resolved = tree.trees
      .flatMap(({ allPages }) => allPages)
      .flatMap((entry) => {
        const wildcard = matchWildcard(decodePath(destination), entry.address.path);
        if (wildcard === null || (FEED_FILE.test(old) && !isList(entry))) return [];
        return { old: old.split('*').join(wildcard), ...targetOf(entry) };
      });
    return resolved.length > 0 ? resolved : 'matches no page URL. Correct or remove the redirect.';
  }
  if (/^https?:\/\//i.test(destination)) {
    if (FEED_FILE.test(old))
      return 'points to another host, and feed readers do not follow HTML redirects. Set up this redirect on your web server.';
    return [{ old, entry: null, url: destination }];
  }
  const resolution = resolve('redirect', destination, tree.root);
  const { target, path, query, fragment } = resolution;
  const place = placeInMeta(tree.config, 'redirects', typed);
  if (target?.paged)
    tree.deferredLinks.push(deferPagedLink(target.paged, place, `the redirect to "${destination}"`, 'broken-redirect'));
  if (target) return [{ old, entry: target.entry, url: target.url + query + fragment }];
  // A redirect to a draft is no mistake: it starts to work when the draft is published.
  return lookupsOf(tree).hidden(tree.root, path, 'path') ? [] : describeResolution(resolution, tree.root);
}

/** Resolves the option `redirects` into `tree.redirects`. */
function resolveOption(tree: Tree): void {
  const byFile = tree.redirects;
  for (const [typed, destination] of Object.entries(tree.config.redirects)) {
    const resolved = resolveRule(tree, typed, destination);
    if (!Array.isArray(resolved)) {
      const message = msg`the redirect to "${destination}" ${resolved}`;
      tree.problems.warn('broken-redirect', placeInMeta(tree.config, 'redirects', typed), message);
      continue;
    }
    for (const { old, entry, url } of resolved) {
      const isPage = entry ? !entry.file : isExternal(url) || /(?:\/|\.html?)$/.test(splitUrl(url).path);
      const kind = !isPage ? 'copy' : entry && FEED_FILE.test(old) ? 'feed' : 'page';
      const isFile = kind !== 'page' && /\.\w+$/.test(old);
      const file = outputFileOf(isFile ? `/${old}`.replace(/\/{2,}/g, '/') : pagePath(old));
      if (!typed.includes('*') || !byFile.has(file)) byFile.set(file, { typed, kind, entry, url });
    }
  }
}

function redirectHtml({ origin, language }: Config, name: string, url: string, relativeUrl: string = url): string {
  const [title, target] = [escapeHtml(name), escapeHtml(relativeUrl)];
  const canonical = origin === null ? target : escapeHtml(absoluteUrl(origin, splitUrl(url).path));
  return (
    `<!doctype html><html lang="${escapeHtml(language)}"><meta charset="utf-8"><title>${title}</title>` +
    `<link rel="canonical" href="${canonical}"><meta name="robots" content="noindex">` +
    `<meta http-equiv="refresh" content="0; url=${target}"><a href="${target}">${title}</a>` +
    // A meta refresh drops the query and the fragment, so a script passes them on.
    (/[?#]/.test(url)
      ? '</html>\n'
      : '<script>location.replace(document.links[0].href + location.search + location.hash)</script></html>\n')
  );
}

/** A page that redirects to another. Any other route for its URL takes precedence. */
function redirectRoute(file: string, page: Entry, { relativize }: FeatureContext): Route {
  const content = (): string =>
    redirectHtml(page.tree.config, page.title, page.address.url, relativize?.(page.address.url, file));
  return { file, isRedirect: true, isFallback: true, place: () => page.place, content };
}

/** A redirect for each alias of a page, and for each URL that it had in an earlier release. */
function aliasRoutes(page: Entry, site: FeatureContext): Route[] {
  const byFile = new Map(page.address.oldPaths.map((old) => [outputFileOf(old.path), old]));
  byFile.delete(outputFileOf(page.address.path));
  return [...byFile].map(([file, { key, typed }]) => ({
    ...redirectRoute(file, page, site),
    isFallback: key === null,
    place: () => (key === null ? page.place : page.placeOfKey(key, typed)),
  }));
}

function optionRoute(file: string, { typed, kind, entry, url }: Redirect, site: FeatureContext): Route[] {
  const { config } = entry?.tree ?? site.tree;
  const place = (): Place => placeInMeta(config, 'redirects', typed);
  const asPage = (): string =>
    redirectHtml(config, entry?.title ?? url, url, isExternal(url) ? url : site.relativize?.(url, file));
  const original = (): Route | undefined =>
    entry?.file
      ? copyRoute(file, entry.file)
      : site.routeAt(decodePath(splitUrl(url).path.slice(config.basePath.length)));
  const source =
    kind === 'page' ? { content: asPage } : kind === 'feed' && entry ? feedRoute(entry, file, site) : original();
  if (source)
    return [{ file, isRedirect: true, isFallback: typed.includes('*'), place, content: () => source.content() }];
  const message = `the redirect to "${url}" is left out because gen cannot publish a second copy of that file. Set up this redirect on your web server.`;
  site.problems.hint('broken-redirect', place(), message);
  return [];
}

/** Aliases, and the option `redirects`. */
export const redirects: Feature = {
  redirects: resolveOption,
  routes(site) {
    const [home] = site.trees;
    // If the first language has no pages, the site root redirects to the first language that does.
    const top = home && home !== site.tree ? [redirectRoute('index.html', home.root, site)] : [];
    const moved = site.trees.flatMap(({ allPages }) => allPages.filter(({ address }) => address.oldPaths.length > 0));
    return top.concat(moved.flatMap((page) => aliasRoutes(page, site)));
  },
  laterRoutes: (site) => [...site.tree.redirects].flatMap(([file, redirect]) => optionRoute(file, redirect, site)),
};
