import { fileNameOf, folderOf } from '../../base/locations.ts';
import { folderPathOf, outputFileOf } from '../../base/url-paths.ts';
import { textOf } from '../../source/fields.ts';
import { datesIn, formerNameAtEndOf, slugify, titleFromName } from '../../source/names.ts';
import { DEFAULT_PERMALINKS } from '../../source/options/options.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { pathFrom } from './permalinks.ts';
import { namesOwnUrl } from './slugs.ts';
import { oldestFirst, setPath, withSuffix } from './urls.ts';

// Where a correction has moved a page since the first release, its old URL redirects.

function hasMoved({ stem, page, facts }: Entry): boolean {
  return page?.wasText === true || ((stem ?? '').includes('.') && formerNameAtEndOf(stem ?? '').name !== facts.name);
}

/** The path that the first release gave a page. `above` is the path that it gave the parent. */
function formerPathOf(entry: Entry, above: string, permalinks: string): string {
  const { facts, page, stem } = entry;
  const wasText = page?.wasText ?? false;
  if (!wasText && namesOwnUrl(entry) && textOf(entry.data.ownValues.slug) === null) return entry.address.path;
  if (!wasText && facts.urlKey !== null) return entry.address.path;
  const { name, isOnlyDate } = formerNameAtEndOf(stem ?? '');
  const isNamedByFile = wasText || (hasMoved(entry) && facts.title === titleFromName(facts.name));
  const keepsSlug = !wasText && (!hasMoved(entry) || textOf(entry.data.ownValues.slug) !== null);
  const wasPost = facts.isPost && (!wasText || datesIn(stem ?? '').length > 0);
  const slug = keepsSlug ? facts.slug : slugify(name) || 'page';
  const title = isNamedByFile && !isOnlyDate ? name : facts.title;
  return pathFrom(wasPost ? permalinks : DEFAULT_PERMALINKS, { above, slug, title, date: facts.date, entry });
}

function addOldPath(entry: Entry, path: string): void {
  if (outputFileOf(path) === outputFileOf(entry.address.path)) return;
  setPath(entry, entry.address.path, [...entry.address.oldPaths, { path, key: null, typed: path }]);
}

/** Adds the URLs that the first release gave, where they differ, to the old URLs of each page. */
export function addFormerUrls({ pages, config: { permalinks }, listedUrls }: Tree): void {
  for (const entry of pages) {
    // The first release copied an HTML page as an attachment.
    if (!entry.page || !entry.parent || !/\.html?$/i.test(entry.page.path)) continue;
    const folder = entry.hasFolder && folderOf(entry.page.path) === entry.stem ? entry : entry.parent;
    addOldPath(entry, folderPathOf(folder.address.path) + fileNameOf(entry.page.path));
  }
  // The first release supported neither a map of patterns nor `urls`, so it never built such a site.
  if (typeof permalinks !== 'string' || listedUrls.size > 0 || !pages.some(hasMoved)) return;
  const former = new Map<Entry, string>();
  for (const entry of pages)
    former.set(entry, entry.parent ? formerPathOf(entry, former.get(entry.parent) ?? '/', permalinks) : '/');
  const taken = new Set<string>();
  for (const post of pages.filter(({ facts }) => facts.isPost).sort(oldestFirst)) {
    const path = former.get(post) ?? '/';
    if (taken.has(path)) former.set(post, withSuffix(path, `${post.facts.date}`));
    taken.add(path);
  }
  for (const [entry, path] of former) addOldPath(entry, path);
}
