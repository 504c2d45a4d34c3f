import { posix } from 'node:path';
import { compareText } from '../../base/collections.ts';
import {
  decodePath,
  folderPathOf,
  isExternal,
  isSafePath,
  outputFileOf,
  pagePath,
  splitUrl,
  urlOf,
  withoutLanguagePrefix,
} from '../../base/url-paths.ts';
import { textOf, textsOf } from '../../source/fields.ts';
import { slugify } from '../../source/names.ts';
import { DEFAULT_PERMALINKS } from '../../source/options/options.ts';
import { append, type Entry, labelOfEntry, NONE } from '../core/entry.ts';
import type { OldPath } from '../core/facts.ts';
import type { PageRecord } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { textAt } from './keys.ts';
import { listedPathOf } from './listed-urls.ts';
import { pathBy, pathFrom, patternFor } from './permalinks.ts';
import { namesOwnUrl } from './slugs.ts';

/** Sets an entry's path, and from that its URL. */
export function setPath(entry: Entry, path: string, oldPaths: readonly OldPath[] = entry.address.oldPaths): void {
  entry.address = { path, url: urlOf(entry.tree.config.basePath, path), oldPaths };
}

function isSafe(entry: Entry, key: string, typed: string): boolean {
  if (isSafePath(typed) && isSafePath(decodePath(typed))) return true;
  const message = `${key} "${typed}" points outside its folder. Remove any "..", backslashes and control characters.`;
  entry.tree.problems.error('invalid-url', entry.placeOfKey(key, typed), message);
  return false;
}

function explicitPath(entry: Entry): string | null {
  const { urlKey } = entry.facts;
  const typed = urlKey === null ? null : textOf(entry.data.ownValues[urlKey]);
  if (urlKey === null || typed === null || !isSafe(entry, urlKey, typed)) return null;
  const report = (severity: 'warn' | 'hint', message: string): null => {
    entry.tree.problems[severity]('invalid-url', entry.placeOfKey(urlKey), `${urlKey} "${typed}" ${message}`);
    return null;
  };
  if (/(?:^|\/):[a-z]/.test(typed))
    return report('warn', 'is a pattern, so it is ignored. Put patterns in the option "permalinks".');
  if (isExternal(typed)) return report('warn', 'is a full URL, so it is ignored. Write a path, such as /about/.');
  if (/[?#]/.test(typed)) {
    const message =
      'contains a query string or a fragment, which a static site cannot route, so it became part of a folder name. Write a plain path, and redirect the old URL on your web server.';
    report('hint', message);
  }
  if (/\.(?:json|xml|txt|rss|atom|css|webmanifest|ics|csv)$/i.test(typed)) {
    const message = `creates an HTML page in a folder with that name. For a file that is not HTML, create theme/templates/outputs/${typed.replace(/^\//, '')}.hbs. For an HTML page, end the URL with a slash.`;
    report('hint', message);
  }
  return withoutLanguagePrefix(entry.tree.config.prefix, pagePath(decodePath(typed)));
}

function defaultPath(entry: Entry, parent: Entry): string {
  const { slug, name, title, isPost, date } = entry.facts;
  const { permalinks } = entry.tree.config;
  const dirname = textAt(entry, 'dirname');
  const hasDirname = dirname !== null && isSafe(entry, 'dirname', dirname);
  const above = hasDirname ? `/${dirname.normalize('NFC')}/` : parent.address.path;
  const isSlugSafe = entry.data.ownValues.slug === undefined || isSafe(entry, 'slug', slug);
  const { heading } = entry.document.lead;
  const typedTitle = heading?.text === title ? (heading.texTitle ?? title) : title;
  const parts = { above, slug: isSlugSafe ? slug : slugify(name), title: typedTitle, date, entry };
  if (typeof permalinks === 'string') return pathFrom(isPost ? permalinks : DEFAULT_PERMALINKS, parts);
  return pathBy(patternFor(permalinks, entry.stem ?? ''), parts, entry.type === 'dir');
}

function readOldPaths(entry: Entry): readonly OldPath[] {
  let oldPaths: readonly OldPath[] = NONE;
  for (const key of ['alias', 'aliases', 'redirect_from']) {
    if (entry.data.ownValues[key] === undefined) continue;
    for (const typed of textsOf(entry.data.ownValues[key])) {
      const isUrl = key === 'redirect_from' || (typed.includes('/') && !/\s/.test(typed));
      const url = /^\.\.?\//.test(typed)
        ? posix.join(`.${folderPathOf(entry.parent?.address.path ?? '/')}`, typed)
        : typed;
      if (!isUrl || isExternal(typed) || !isSafe(entry, key, url.startsWith('.') ? typed : url)) continue;
      oldPaths = append(oldPaths, { path: pagePath(decodePath(splitUrl(url).path)), key, typed });
    }
  }
  return oldPaths;
}

/** Orders posts that have the same URL. The first keeps it. */
export function oldestFirst(left: Entry, right: Entry): number {
  return (
    (left.facts.date?.timestamp ?? 0) - (right.facts.date?.timestamp ?? 0) ||
    compareText(left.stem ?? '', right.stem ?? '')
  );
}

/** Appends a suffix to the last segment of a page's path. */
export function withSuffix(path: string, suffix: string): string {
  return path.replace(/(?:\/index)?\.html?$|\/$/i, (ending) => `-${suffix}${ending}`);
}

/** Of posts with the same URL the oldest keeps it, unless a page has it. The others get their date appended. */
function separatePosts({ pages, problems }: Tree): void {
  // Unlike the output file, this is nearly always the path itself, and so needs no new string.
  const keyOf = (path: string): string => (path.endsWith('/index.html') ? path.slice(0, -'index.html'.length) : path);
  const byPath = new Map<string, Entry>();
  const clashing = new Set<Entry>();
  for (const entry of pages) {
    const other = byPath.get(keyOf(entry.address.path));
    if (other) clashing.add(other).add(entry);
    else byPath.set(keyOf(entry.address.path), entry);
  }
  const owners = new Map(
    [...clashing].filter(({ facts }) => !facts.isPost).map((page) => [outputFileOf(page.address.path), page]),
  );
  for (const post of [...clashing].filter(({ facts }) => facts.isPost).sort(oldestFirst)) {
    const wanted = post.address.path;
    const owner = owners.get(outputFileOf(wanted));
    if (!owner) owners.set(outputFileOf(wanted), post);
    if (!owner || outputFileOf(wanted) === 'index.html' || (!owner.facts.isPost && namesOwnUrl(post))) continue;
    let path = withSuffix(wanted, `${post.facts.date}`);
    for (let number = 2; byPath.has(keyOf(path)); number++) path = withSuffix(wanted, `${post.facts.date}-${number}`);
    byPath.set(keyOf(path), post);
    setPath(post, path);
    const message = `${wanted} is taken by ${owner.facts.isPost ? 'the older ' : ''}${labelOfEntry(owner)}, so this post is at ${path}. Give this post a different slug.`;
    problems.warn('url-conflict', post.facts.urlKey ? post.placeOfKey(post.facts.urlKey) : post.place, message);
  }
}

/** Sets each page's URL and its old URLs. */
export function assignUrls(tree: Tree): void {
  for (const entry of tree.pages) {
    const path = entry.parent ? (listedPathOf(entry) ?? explicitPath(entry) ?? defaultPath(entry, entry.parent)) : '/';
    setPath(entry, path, readOldPaths(entry));
  }
  separatePosts(tree);
}

/** The pages whose explicit URL is that of a directory without an index page, by that directory's folder. */
export function findDirectoryPages(tree: Tree): Map<string, PageRecord> {
  const directoryPages = new Map<string, PageRecord>();
  const withoutPage = new Map(
    tree.pages.filter(({ page }) => !page).map((dir) => [outputFileOf(dir.address.path), dir.stem ?? '']),
  );
  for (const entry of tree.pages) {
    const { page, address, facts, type } = entry;
    const namesUrl =
      type === 'file'
        ? facts.urlKey !== null || listedPathOf(entry) !== null
        : entry.parent !== null && tree.listedUrls.has(entry.sourcePath ?? '');
    if (!namesUrl) continue;
    const folder = withoutPage.get(outputFileOf(address.path));
    if (page && folder !== undefined && !directoryPages.has(folder)) directoryPages.set(folder, page);
  }
  return directoryPages;
}
