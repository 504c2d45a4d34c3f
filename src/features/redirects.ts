import type { Place } from '../base/problems.ts';
import { absoluteUrl, decodePath, isExternal, outputFileOf, splitUrl } from '../base/url-paths.ts';
import { escapeHtml } from '../markdown/html/html-text.ts';
import { copyRoute } from '../publish/file-routes.ts';
import type { Relativizer } from '../publish/relative.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { feedRoute } from './feeds.ts';
import type { Route } from './route.ts';

function redirectHtml({ origin, language }: Config, name: string, url: string, relativeUrl: string = url): string {
  const [title, target] = [escapeHtml(name), escapeHtml(relativeUrl)];
  const canonical = origin === null ? target : escapeHtml(absoluteUrl(origin, splitUrl(url).path));
  return (
    `<!doctype html><html lang="${escapeHtml(language)}"><meta charset="utf-8"><title>${title}</title>` +
    `<link rel="canonical" href="${canonical}"><meta name="robots" content="noindex">` +
    `<meta http-equiv="refresh" content="0; url=${target}"><a href="${target}">${title}</a>` +
    // A refresh drops the query and the fragment.
    (/[?#]/.test(url)
      ? '</html>\n'
      : '<script>location.replace(document.links[0].href + location.search + location.hash)</script></html>\n')
  );
}

/** A page that sends the browser on to another, and gives way to any other source for its URL. */
export function redirectRoute(file: string, page: Entry, relativize: Relativizer | null): Route {
  const content = (): string =>
    redirectHtml(page.tree.config, page.facts.title, page.address.url, relativize?.(page.address.url, file));
  return { file, isRedirect: true, isFallback: true, place: () => page.place, content };
}

/** A page at each old URL of a page, which sends the browser on. */
export function redirectRoutes(page: Entry, relativize: Relativizer | null): Route[] {
  const byFile = new Map(page.address.oldPaths.map((old) => [outputFileOf(old.path), old]));
  byFile.delete(outputFileOf(page.address.path));
  return [...byFile].map(([file, { key, typed }]) => ({
    ...redirectRoute(file, page, relativize),
    isFallback: key === null,
    place: () => (key === null ? page.place : page.placeOfKey(key, typed)),
  }));
}

/** The routes of the option `redirects`. `routeAt` gives the route of another output file. */
export function listedRedirectRoutes(
  tree: Tree,
  relativize: Relativizer | null,
  routeAt: (file: string) => Route | undefined,
): Route[] {
  return [...tree.redirects].flatMap(([file, { typed, kind, entry, url }]) => {
    const { config } = entry?.tree ?? tree;
    const asPage = (): string =>
      redirectHtml(config, entry?.facts.title ?? url, url, isExternal(url) ? url : relativize?.(url, file));
    const original = (): Route | undefined =>
      entry?.file ? copyRoute(file, entry.file) : routeAt(decodePath(splitUrl(url).path.slice(config.basePath.length)));
    const same =
      kind === 'page'
        ? { content: asPage }
        : kind === 'feed' && entry
          ? feedRoute(entry, file, relativize)
          : original();
    if (!same) return [];
    const place = (): Place => placeInMeta(config, 'redirects', typed);
    return { file, isRedirect: true, isFallback: typed.includes('*'), place, content: () => same.content() };
  });
}
