import { outputFileOf } from '../base/url-paths.ts';
import { escapeHtml } from '../markdown/html-text.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Relativizer } from './relative.ts';
import type { Route } from './route.ts';

function redirectHtml(page: Entry, url: string): string {
  const { origin, language } = page.tree.config;
  const [title, target] = [escapeHtml(page.facts.title), escapeHtml(url)];
  const canonical = origin === null ? target : escapeHtml(origin + page.address.url);
  return (
    `<!doctype html><html lang="${escapeHtml(language)}"><meta charset="utf-8"><title>${title}</title>` +
    `<link rel="canonical" href="${canonical}"><meta name="robots" content="noindex">` +
    `<meta http-equiv="refresh" content="0; url=${target}"><a href="${target}">${title}</a>` +
    // A refresh drops the query and the fragment.
    '<script>location.replace(document.links[0].href + location.search + location.hash)</script></html>\n'
  );
}

/** A page that sends the browser on to another, and gives way to any other source for its URL. */
export function redirectRoute(file: string, page: Entry, relativize: Relativizer | null): Route {
  const content = (): string => redirectHtml(page, relativize?.(page.address.url, file) ?? page.address.url);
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
