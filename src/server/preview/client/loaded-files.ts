/// <reference lib="dom" />

const STYLESHEETS = 'link[rel~="stylesheet"]';

const requested = new Set<string>();
const note = (entries: PerformanceEntryList): void => {
  for (const { name } of entries) requested.add(name);
};
// The browser's own list stops at 250 entries.
new PerformanceObserver((list) => note(list.getEntries())).observe({ type: 'resource', buffered: true });

/** The paths of the site's files that the page has loaded, or is loading. Other pages that it has fetched do not count. */
export function loadedPaths(): string[] {
  note(performance.getEntriesByType('resource'));
  const elements = document.querySelectorAll<HTMLImageElement & HTMLLinkElement>(`[src], ${STYLESHEETS}`);
  const urls = [...requested, ...Array.from(elements, ({ src, href }) => String(src ?? href))];
  const own = urls.filter((url) => url.startsWith(`${location.origin}/`)).map((url) => new URL(url).pathname);
  return [...new Set(own)].filter((path) => !/^\/-\/|\/$|\.html$/.test(path));
}

/** Loads each of the site's stylesheets again, and removes the old one once the new one applies. */
export function swapStyles(version: number, onFailure: () => void): void {
  for (const old of Array.from(document.querySelectorAll<HTMLLinkElement>(`${STYLESHEETS}:not([data-replaced])`))) {
    if (!old.href.startsWith(`${location.origin}/`)) continue;
    const url = new URL(old.href);
    url.searchParams.set('v', String(version));
    const link = Object.assign(old.cloneNode() as HTMLLinkElement, {
      href: url.href,
      onload: () => old.remove(),
      onerror: () => (old.sheet?.cssRules.length ? onFailure() : old.remove()),
    });
    old.dataset.replaced = '';
    old.after(link);
  }
}
