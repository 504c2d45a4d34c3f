import { addTo, compareText } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import { folderPathOf, outputFileOf, pagePath, withoutLanguagePrefix } from '../../base/url-paths.ts';
import { DEFAULT_PERMALINKS } from '../../source/options/options.ts';
import { stemOrUsualOf, urlKeysOf } from '../../tree/building/listed-urls.ts';
import { patternFor } from '../../tree/building/permalinks.ts';
import { NOT_FOUND_PATH } from '../../tree/building/special-pages.ts';
import { withSuffix } from '../../tree/building/urls.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { escapeUrlPath } from '../paths.ts';
import type { Survey } from '../survey.ts';
import { fitPatterns, fits, type PathGoal } from './patterns.ts';

function folderAbove(path: string): string {
  return path.replace(/[^/]+\/?$/, '');
}

/** Guesses a folder's old path from where most of its pages were, ignoring dates. `guesses` covers its subfolders. */
function guessedPathOf(
  dir: Entry,
  paths: ReadonlyMap<Entry, string>,
  guesses: ReadonlyMap<Entry, string>,
): string | undefined {
  const sameName = dir.children.find(
    ({ type, facts }) => type === 'file' && [dir.facts.slug, 'index'].includes(facts.slug),
  );
  const own = sameName && paths.get(sameName);
  const isAboveOthers = dir.children.some((child) => child !== sameName && folderAbove(paths.get(child) ?? '') === own);
  if (own?.endsWith('/') && (dir.children.length === 1 || isAboveOthers)) return own;
  const isByDate = (path: string): boolean =>
    path.split('/').some((name) => /^\d+$/.test(name) && !dir.stem?.includes(name));
  const above = dir.children.flatMap((child) => {
    const path = paths.get(child.target ?? child) ?? guesses.get(child);
    if (path === undefined) return [];
    // A subfolder that is not part of its pages' URLs, such as a year, has the same path as this folder.
    if (/^\d+$/.test(child.facts.name) && child.type === 'dir' && !path.includes(child.facts.name)) return path;
    return child.facts.isPost && isByDate(folderAbove(path)) ? '/' : folderAbove(path);
  });
  const middle = above.toSorted()[above.length >> 1];
  return above.filter((path) => path === middle).length * 2 > above.length ? middle : undefined;
}

/** The path that each page of a language should have. A page without an old URL gets a free one. */
function pathsIn(tree: Tree, survey: Survey): Map<Entry, string> {
  const entries = tree.pages.concat(tree.extras);
  const paths = new Map<Entry, string>([[tree.root, tree.root.address.path]]);
  const owners = new Map<string, Entry[]>([[tree.root.address.path, [tree.root]]]);
  const assign = (entry: Entry, path: string | undefined): void => {
    if (path === undefined || paths.has(entry)) return;
    const sharing = [entry, ...(owners.get(path) ?? [])];
    // A page may share its path with a directory that has no index page, and then becomes that index page.
    const becomesIndex =
      sharing.length === 2 &&
      sharing.some(({ type, page }) => type === 'dir' && !page) &&
      sharing.some(({ type, page }) => type === 'file' && page);
    if (sharing.length > 1 && !becomesIndex) return;
    paths.set(entry, path);
    owners.set(path, sharing);
  };
  for (const entry of entries) assign(entry, survey.wantedPathOf(entry));
  const withoutIndex = tree.pages.filter(({ page, parent }) => !page && parent);
  const guesses = new Map<Entry, string>();
  for (const dir of withoutIndex.toReversed()) {
    const guess = guessedPathOf(dir, paths, guesses);
    if (guess && guess !== tree.root.address.path && !tree.extras.some(({ address }) => address.path === guess))
      guesses.set(dir, guess);
  }
  for (const dir of withoutIndex) assign(dir, guesses.get(dir));
  for (const entry of entries) {
    const { folder, facts, address } = entry;
    if (!folder || paths.has(entry)) continue;
    const usual =
      (facts.urlKey !== null || address.path.endsWith('.html')) && !/\{[{%]/.test(address.path)
        ? address.path
        : pagePath(folderPathOf(paths.get(folder) ?? folder.address.path) + facts.slug);
    // A generated page is a fallback, so it needs no free path.
    if (entry.stem === null) paths.set(entry, usual);
    for (let number = 1; !paths.has(entry); number++)
      assign(entry, number === 1 ? usual : withSuffix(usual, `${number}`));
  }
  return paths;
}

/** An entry's key in the option `urls`. */
export function urlKeyOf(entry: Entry): string {
  return urlKeysOf(entry)[0] as string;
}

/** The options `permalinks` and `urls` that keep every page at its old URL. */
export function fitUrls(survey: Survey): { permalinks: Record<string, string>; urls: Record<string, string> } {
  const [written, generated] = [new Map<string, PathGoal[]>(), new Map<string, PathGoal[]>()];
  const urls = new Map<string, string>();
  for (const tree of survey.tree.trees) {
    const paths = pathsIn(tree, survey);
    const dirPaths = new Set([...paths].filter(([{ type }]) => type === 'dir').map(([, path]) => path));
    const plain = (path: string): string => withoutLanguagePrefix(tree.config.prefix, path);
    for (const [entry, path] of paths) {
      const { folder, facts, stem } = entry;
      if (!folder || path.endsWith(NOT_FOUND_PATH)) continue;
      const isIndex = entry.type === 'file' && stem !== null && dirPaths.has(path);
      // Patterns do not apply to these.
      if (facts.urlKey !== null || isIndex || (stem === null && !folder.parent)) {
        const isInPlace =
          outputFileOf(path) === outputFileOf(entry.address.path) &&
          !(isIndex && (facts.urlKey === null || facts.isPost)) &&
          !/[:{]/.test(String(entry.data.ownValues[facts.urlKey ?? '']));
        if (!isInPlace) urls.set(urlKeyOf(entry), path);
        continue;
      }
      const parts = {
        above: plain(paths.get(folder) ?? folder.address.path),
        slug: facts.slug,
        title: facts.title,
        date: entry.date,
        entry,
      };
      addTo(stem === null ? generated : written, folderOf(stemOrUsualOf(entry)), { parts, path: plain(path) });
    }
  }
  const all = fitPatterns(written);
  for (const [folder, goals] of generated)
    if (!written.has(folder)) Object.assign(all, fitPatterns(new Map([[folder, goals]]), folder));
  for (const [folder, list] of [...written, ...generated]) {
    for (const goal of list) {
      const { entry } = goal.parts;
      const pattern = entry.stem === null ? (all[folder] ?? DEFAULT_PERMALINKS) : patternFor(all, entry.stem);
      if (!fits(pattern, goal)) urls.set(urlKeyOf(entry), entry.tree.config.prefix + goal.path);
    }
  }
  const sorted = [...urls].sort(([left], [right]) => compareText(left, right));
  return {
    permalinks: Object.fromEntries(Object.entries(all).map(([folder, pattern]) => [folder || '.', pattern])),
    urls: Object.fromEntries(sorted.map(([key, path]) => [key, escapeUrlPath(path)])),
  };
}
