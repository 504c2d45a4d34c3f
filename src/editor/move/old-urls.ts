import { decodePath, encodePath, outputFileOf, pagedPath, pagePath } from '../../base/url-paths.ts';
import { matchWildcard } from '../../features/redirects.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { type Entry, entriesFrom } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { publishedInSite } from '../../tree/links/lookups.ts';
import { resolve } from '../../tree/links/resolver.ts';
import {
  type Destination,
  destinationOf,
  destinationOfEntry,
  destinationsOf,
  labelInContent,
} from '../references/destinations.ts';
import { isAtOrBelow, listOfFeed, pathOfUrl, type Successors } from './successors.ts';

/** A URL that is published before a move, and what it must lead to afterwards. */
export interface UrlToKeep {
  path: string;
  destination: Destination;
}

/** A line of the option `redirects`. */
export type RedirectRule = readonly [old: string, target: string];

/** From this many pages on, a folder's redirects are written as one rule with a wildcard. */
const MIN_WILDCARD_PAGES = 3;

/** What takes the place of a folder, tag or year that a move leaves empty: the new folder of its first page. */
function replacementOf(entry: Entry, successors: Successors): Entry | undefined {
  if (entry.page || entry.file) return undefined;
  const files = entry.tree.files.filter(({ parent }) => parent === entry);
  const below = entry.tree.pages.filter(({ stem }) => entry.stem !== null && isAtOrBelow(stem ?? '', entry.stem));
  for (const inner of [...below, ...entriesFrom(entry), ...files]) {
    const folder = inner.page || inner.file ? successors.ofEntry(inner)?.folder : null;
    if (folder) return folder;
  }
  return undefined;
}

/** The paths of a page, and those that only rendering shows: the later pages of its lists, and its data files. */
function pathsOfPage(entry: Entry, { routes }: Snapshot, successors: Successors, linkedFiles: Set<string>): string[] {
  const { path, oldPaths } = entry.address;
  const paths = [path, ...oldPaths.map((old) => old.path), ...[entry.tree.feeds.get(entry) ?? []].flat()];
  if (successors.ofEntry(entry)?.address.path === path) return paths;
  const { output, effects } = routes.renderer.renderPage(entry);
  for (const file of effects.files.linkedFiles.keys()) linkedFiles.add(file);
  return paths.concat(Array.from({ length: (output?.total ?? 1) - 1 }, (_, index) => pagedPath(path, index + 2)));
}

function publishedPaths(snapshot: Snapshot, successors: Successors): Set<string> {
  const { tree, routes } = snapshot;
  const linkedFiles = new Set([...tree.linkedFiles.keys(), ...routes.effects.used.linkedFiles.keys()]);
  const ofPages = tree.trees
    .flatMap(({ allPages }) => allPages)
    .flatMap((entry) => pathsOfPage(entry, snapshot, successors, linkedFiles));
  const ofFiles = [...destinationsOf(tree).values()].flatMap(({ url, entry, label }) => {
    const path = pathOfUrl(url ?? '', tree);
    if (entry?.dataFile) return linkedFiles.has(path) ? path : [];
    return routes.routeAt(outputFileOf(path)) && !isWithheldAsset(label, snapshot) ? path : [];
  });
  const redirected = [...tree.redirects.keys()].map((file) => `/${file}`.replace(/(?<=\/)index\.html$/, ''));
  return new Set([...ofPages, ...ofFiles, ...redirected]);
}

/** Whether a file is in `assets/`, and is only published if a template prints its URL. */
export function isWithheldAsset(label: string | null, { tree }: Snapshot): boolean {
  return label?.startsWith('assets/') === true && tree.withheldAssets.has(label.slice('assets/'.length));
}

/** The URLs of a site whose page or file is still published after a move. */
export function oldUrlsOf(snapshot: Snapshot, successors: Successors): UrlToKeep[] {
  const { tree } = snapshot;
  return [...publishedPaths(snapshot, successors)].flatMap((path) => {
    const target = publishedInSite(tree, path);
    if (!target) return [];
    const redirect = tree.redirects.get(outputFileOf(path));
    const feedOf = listOfFeed(tree, path);
    const owner = target.entry ?? redirect?.entry ?? target.paged?.page ?? feedOf;
    const successor = successors.of(redirect?.entry ? destinationOfEntry(redirect.entry) : destinationOf(target));
    // An old feed gets a copy of the feed of its list.
    const list = feedOf && successors.ofEntry(feedOf);
    const fallback = list ?? (successor || !owner ? undefined : replacementOf(owner, successors));
    const destination = fallback ? destinationOfEntry(fallback) : successor;
    return destination ? { path, destination } : [];
  });
}

/** A path as the option `redirects` must have it. */
function escaped(path: string): string {
  return /[#?*%]/.test(path) ? encodePath(path) : path;
}

/** A page or file is named by its source, which keeps working if its URL changes again. */
function targetOf({ entry, url }: Destination, { after }: Successors): string {
  const source = entry?.page || entry?.file ? (entry.sourcePath ?? '') : '';
  const found =
    source === '' || source !== escaped(source) ? undefined : resolve('redirect', source, after.root).target;
  return found && found.url === url ? source : escaped(pathOfUrl(url ?? '', after));
}

/** One rule with a wildcard for each moved folder whose pages have kept their places in it. */
function wildcardRules(lost: readonly UrlToKeep[], successors: Successors): RedirectRule[] {
  const { before, moves } = successors;
  return before.trees.flatMap((tree) =>
    tree.pages.flatMap((dir): RedirectRule[] => {
      if (!dir.hasFolder || !moves.some(({ from }) => from === labelInContent(tree, dir.stem ?? ''))) return [];
      const rule = [`${dir.address.path}*`, `${successors.ofEntry(dir)?.address.path}*`] as const;
      const isPlain = rule.every((pattern) => /^\/[^#?*%]+\/\*$/.test(pattern));
      return isPlain && lost.filter((url) => covers(rule, url)).length >= MIN_WILDCARD_PAGES ? [rule] : [];
    }),
  );
}

function covers([old, target]: RedirectRule, { path, destination: { entry } }: UrlToKeep): boolean {
  const rest = matchWildcard(old, path);
  return rest !== null && entry !== null && !entry.file && entry.address.path === target.slice(0, -1) + rest;
}

/** The rules that keep each old URL working that nothing else answers after a move. */
export function redirectsFor(oldUrls: readonly UrlToKeep[], successors: Successors): RedirectRule[] {
  const lost = oldUrls.filter(({ path }) => !publishedInSite(successors.after, path));
  const wildcards = wildcardRules(lost, successors);
  const others = lost.filter((url) => !wildcards.some((rule) => covers(rule, url)));
  return [
    ...wildcards,
    ...others.map(({ path, destination }) => [escaped(path), targetOf(destination, successors)] as const),
  ];
}

function selfRedirectsOf(tree: Tree): string[] {
  return Object.entries(tree.config.redirects).flatMap(([old, typed]) => {
    const { url, entry } = (old.includes('*') ? undefined : resolve('redirect', typed, tree.root).target) ?? {};
    const paths = [url === undefined ? typed : pathOfUrl(url, tree), entry?.tree.feeds.get(entry) ?? []].flat();
    const own = `/${decodePath(old).replace(/^\//, '')}`;
    return [own, pagePath(own)].some((each) => paths.map(outputFileOf).includes(outputFileOf(each))) ? old : [];
  });
}

/** The keys of the rules that would redirect a URL to itself, since a page has moved back to it. */
export function obsoleteRedirects({ before, after }: Successors): string[] {
  const old = selfRedirectsOf(before);
  return selfRedirectsOf(after).filter((key) => !old.includes(key));
}
