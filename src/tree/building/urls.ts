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
} from '../../base/url-paths.ts';
import { textOf, textsOf } from '../../source/fields.ts';
import { slugify } from '../../source/names.ts';
import { PERMALINK_TOKEN } from '../../source/options.ts';
import { MONTH_NAMES, type PageDate, pad } from '../../source/page-date.ts';
import { append, type Entry, labelOfEntry, NONE } from '../core/entry.ts';
import type { OldPath } from '../core/facts.ts';
import type { PageRecord } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { textAt } from './keys.ts';

/** Gives an entry its path, and the URL that follows from it. */
export function setPath(entry: Entry, path: string, oldPaths: readonly OldPath[] = entry.address.oldPaths): void {
  entry.address = { path, url: urlOf(entry.tree.config.basePath, path), oldPaths };
}

function isSafe(entry: Entry, key: string, typed: string): boolean {
  if (isSafePath(typed) && isSafePath(decodePath(typed))) return true;
  const message = `${key} "${typed}" would leave its folder. Remove its "..", backslashes and control characters.`;
  entry.tree.problems.error(entry.placeOfKey(key, typed), message);
  return false;
}

function explicitPath(entry: Entry): string | null {
  const { urlKey } = entry.facts;
  const typed = urlKey === null ? null : textOf(entry.data.ownValues[urlKey]);
  if (urlKey === null || typed === null || !isSafe(entry, urlKey, typed)) return null;
  if (/(?:^|\/):[a-z]/.test(typed)) {
    entry.tree.problems.warn(
      entry.placeOfKey(urlKey),
      `${urlKey} "${typed}" is a pattern, and is not used. Put it in the "permalinks" option.`,
    );
    return null;
  }
  if (!isExternal(typed)) return pagePath(decodePath(typed));
  entry.tree.problems.warn(
    entry.placeOfKey(urlKey),
    `${urlKey} "${typed}" is not used. Write a path, such as /about/.`,
  );
  return null;
}

function fillPattern(pattern: string, entry: Entry, date: PageDate, dir: string, slug: string): string {
  return pattern.replace(PERMALINK_TOKEN, (_, token: string) => {
    if (token === 'dir') return dir;
    if (token === 'slug') return slug;
    if (token === 'title') return slugify(entry.facts.title) || slug;
    if (token === 'mon') return (MONTH_NAMES[date.month - 1] as string).slice(0, 3).toLowerCase();
    return pad(date[token as 'year' | 'month' | 'day']);
  });
}

function usualPath(entry: Entry, parent: Entry): string {
  const { permalinks } = entry.tree.config;
  const dirname = textAt(entry, entry.data.ownValues, 'dirname');
  const dir =
    dirname !== null && isSafe(entry, 'dirname', dirname)
      ? `/${dirname.normalize('NFC')}/`
      : folderPathOf(parent.address.path);
  const slug =
    entry.data.ownValues.slug === undefined || isSafe(entry, 'slug', entry.facts.slug)
      ? entry.facts.slug
      : slugify(entry.facts.name);
  if (entry.facts.isPost && entry.facts.date && permalinks !== '/:dir/:slug/') {
    return pagePath(fillPattern(permalinks, entry, entry.facts.date, dir, slug));
  }
  const path = `${dir}${slug}/`;
  return path.includes('//') ? path.replace(/\/{2,}/g, '/') : path;
}

function readOldPaths(entry: Entry): readonly OldPath[] {
  let oldPaths: readonly OldPath[] = NONE;
  for (const key of ['alias', 'aliases', 'redirect_from']) {
    if (entry.data.ownValues[key] === undefined) continue;
    for (const typed of textsOf(entry.data.ownValues[key])) {
      const isUrl = key === 'redirect_from' || (typed.includes('/') && !/\s/.test(typed));
      if (!isUrl || isExternal(typed) || !isSafe(entry, key, typed)) continue;
      oldPaths = append(oldPaths, { path: pagePath(decodePath(splitUrl(typed).path)), key, typed });
    }
  }
  return oldPaths;
}

function oldestFirst(left: Entry, right: Entry): number {
  return (
    (left.facts.date?.timestamp ?? 0) - (right.facts.date?.timestamp ?? 0) ||
    compareText(left.stem ?? '', right.stem ?? '')
  );
}

/** Of posts that want one URL the oldest keeps it, and each later one gets its date appended. */
function separatePosts(tree: Tree): void {
  const owners = new Map<string, Entry>();
  const rivals = new Set<Entry>();
  for (const post of tree.pages) {
    if (!post.facts.isPost) continue;
    const owner = owners.get(outputFileOf(post.address.path));
    if (owner) rivals.add(owner).add(post);
    else owners.set(outputFileOf(post.address.path), post);
  }
  owners.clear();
  for (const post of [...rivals].sort(oldestFirst)) {
    const wanted = post.address.path;
    const owner = owners.get(outputFileOf(wanted));
    if (!owner) owners.set(outputFileOf(wanted), post);
    else if (outputFileOf(wanted) !== 'index.html') {
      setPath(
        post,
        wanted.replace(/(?:\/index)?\.html?$|\/$/i, (ending) => `-${post.facts.date}${ending}`),
      );
      const message = `${wanted} is taken by the older ${labelOfEntry(owner)}, so this post is at ${post.address.path}. Give it a slug of its own.`;
      tree.problems.warn(post.facts.urlKey ? post.placeOfKey(post.facts.urlKey) : post.place, message);
    }
  }
}

/** Gives each page its URL and its old URLs. */
export function assignUrls(tree: Tree): void {
  for (const entry of tree.pages) {
    setPath(entry, entry.parent ? (explicitPath(entry) ?? usualPath(entry, entry.parent)) : '/', readOldPaths(entry));
  }
  separatePosts(tree);
}

/** The pages that name the URL of a directory with no content of its own, by that directory's folder. */
export function findAdoptions(tree: Tree): Map<string, PageRecord> {
  const adoptions = new Map<string, PageRecord>();
  const vacant = new Map(
    tree.pages.filter(({ page }) => !page).map((dir) => [outputFileOf(dir.address.path), dir.stem ?? '']),
  );
  for (const { page, address, facts, type } of tree.pages) {
    const folder = facts.urlKey !== null && type === 'file' ? vacant.get(outputFileOf(address.path)) : undefined;
    if (page && folder !== undefined && !adoptions.has(folder)) adoptions.set(folder, page);
  }
  return adoptions;
}
