import { decodePath, isExternal, outputFileOf, pagePath, splitUrl } from '../../base/url-paths.ts';
import { placeInMeta } from '../../source/options/config.ts';
import type { Entry } from '../core/entry.ts';
import type { Redirect, Tree } from '../core/tree.ts';
import { referencesOf } from '../links/entry-index.ts';
import { describeUnresolved } from '../links/reference-messages.ts';
import { findHidden, publishedInSite, type Target, targetOf } from '../links/resolver.ts';

/** A reader of feeds follows no page that redirects, so such an old URL gets the feed itself. */
export const FEED_FILE = /\.(?:xml|rss2?|atom)$/i;

/** Whether an entry lists pages, and so can have a feed. */
export function isList({ type }: Entry): boolean {
  return type === 'dir' || type === 'tag';
}

/** What stands for the `*` of a pattern in a path, or null if that does not match. */
export function starOf(pattern: string, path: string): string | null {
  const [start = '', end = ''] = pattern.split('*');
  const isMatch = path.length >= start.length + end.length && path.startsWith(start) && path.endsWith(end);
  return isMatch ? path.slice(start.length, path.length - end.length) : null;
}

function keep(tree: Tree, typed: string, old: string, { entry, url }: Pick<Target, 'entry' | 'url'>): void {
  const isPage = entry ? !entry.file : isExternal(url) || /(?:\/|\.html?)$/.test(splitUrl(url).path);
  const kind: Redirect['kind'] = !isPage ? 'copy' : entry && FEED_FILE.test(old) ? 'feed' : 'page';
  const isFile = kind !== 'page' && /\.\w+$/.test(old);
  const file = outputFileOf(isFile ? `/${old}`.replace(/\/{2,}/g, '/') : pagePath(old));
  if (!typed.includes('*') || !tree.redirects.has(file)) tree.redirects.set(file, { typed, kind, entry, url });
}

function keepMatching(tree: Tree, typed: string, target: string, warn: (message: string) => void): void {
  const [old, pattern] = [decodePath(typed), decodePath(target)];
  const matching = tree.trees
    .flatMap(({ pages, extras }) => pages.concat(extras))
    .filter((entry) => starOf(pattern, entry.address.path) !== null && (isList(entry) || !FEED_FILE.test(old)));
  for (const entry of matching)
    keep(tree, typed, old.split('*').join(starOf(pattern, entry.address.path) ?? ''), targetOf(entry));
  if (matching.length === 0) warn('matches the URL of no page. Correct it, or remove it.');
}

function keepOne(tree: Tree, typed: string, target: string, warn: (message: string) => void): void {
  const old = decodePath(typed);
  if (/^https?:\/\//i.test(target)) {
    if (FEED_FILE.test(old))
      warn('is on another host, where no reader of feeds would follow. Redirect it at your host.');
    else keep(tree, typed, old, { entry: null, url: target });
    return;
  }
  const { root } = tree;
  const { path, query, fragment } = splitUrl(target);
  const published = path.startsWith('/') ? publishedInSite(tree, decodePath(path)) : undefined;
  const matches = published ? [] : referencesOf(tree).resolve(path, root);
  const found = published ?? (matches.length === 1 ? targetOf(matches[0] as Entry) : undefined);
  if (found) keep(tree, typed, old, { entry: found.entry, url: found.url + query + fragment });
  // The old URL of a draft comes back with it.
  else if (!findHidden(root, path)) warn(describeUnresolved(path, root, matches));
}

/** Finds what each old URL of the option `redirects` leads to. */
export function resolveRedirects(tree: Tree): void {
  for (const [typed, target] of Object.entries(tree.config.redirects)) {
    const warn = (message: string): void =>
      tree.problems.warn(
        'broken-redirect',
        placeInMeta(tree.config, 'redirects', typed),
        `the redirect to "${target}" ${message}`,
      );
    (typed.includes('*') ? keepMatching : keepOne)(tree, typed, target, warn);
  }
}
