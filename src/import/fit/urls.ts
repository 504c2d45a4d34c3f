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
import type { Survey } from '../survey.ts';
import { fitPatterns, fits, type Placed } from './patterns.ts';

function folderAbove(path: string): string {
  return path.replace(/[^/]+\/?$/, '');
}

/** Where most of a folder's pages lay, unless their dates put them there. `guesses` holds those of its folders. */
function guessedPathOf(
  dir: Entry,
  paths: ReadonlyMap<Entry, string>,
  guesses: ReadonlyMap<Entry, string>,
): string | undefined {
  const namesake = dir.children.find(({ type, facts }) => type === 'file' && facts.slug === dir.facts.slug);
  const own = namesake && paths.get(namesake);
  const isAboveOthers = dir.children.some((child) => child !== namesake && folderAbove(paths.get(child) ?? '') === own);
  if (own?.endsWith('/') && (dir.children.length === 1 || isAboveOthers)) return own;
  const isByDate = (path: string): boolean =>
    path.split('/').some((name) => /^\d+$/.test(name) && !dir.stem?.includes(name));
  const above = dir.children.flatMap((child) => {
    const path = paths.get(child) ?? guesses.get(child);
    if (path === undefined) return [];
    // A folder that is in no URL of its pages, as one for a year may be, tells where this one lay.
    if (/^\d+$/.test(child.facts.name) && child.type === 'dir' && !path.includes(child.facts.name)) return path;
    return child.facts.isPost && isByDate(folderAbove(path)) ? '/' : folderAbove(path);
  });
  const middle = above.toSorted()[above.length >> 1];
  return above.filter((path) => path === middle).length * 2 > above.length ? middle : undefined;
}

/** The path that each page of a language should have. Those that had none get one that is free. */
function pathsIn(tree: Tree, survey: Survey): Map<Entry, string> {
  const entries = tree.pages.concat(tree.extras);
  const paths = new Map<Entry, string>([[tree.root, tree.root.address.path]]);
  const owners = new Map<string, Entry[]>([[tree.root.address.path, [tree.root]]]);
  const give = (entry: Entry, path: string | undefined): void => {
    if (path === undefined || paths.has(entry)) return;
    const sharing = [entry, ...(owners.get(path) ?? [])];
    // A single page becomes the text of a directory that has none.
    const isAdoption =
      sharing.length === 2 &&
      sharing.some(({ type, page }) => type === 'dir' && !page) &&
      sharing.some(({ type, page }) => type === 'file' && page);
    if (sharing.length > 1 && !isAdoption) return;
    paths.set(entry, path);
    owners.set(path, sharing);
  };
  for (const entry of entries) give(entry, survey.wantedPathOf(entry));
  const vacant = tree.pages.filter(({ page, parent }) => !page && parent);
  const guesses = new Map<Entry, string>();
  for (const dir of vacant.toReversed()) {
    const guess = guessedPathOf(dir, paths, guesses);
    if (guess && guess !== tree.root.address.path && !tree.extras.some(({ address }) => address.path === guess))
      guesses.set(dir, guess);
  }
  for (const dir of vacant) give(dir, guesses.get(dir));
  for (const entry of entries) {
    const { parent, facts, address } = entry;
    if (!parent || paths.has(entry)) continue;
    const usual =
      facts.urlKey !== null || address.path.endsWith('.html')
        ? address.path
        : pagePath(folderPathOf(paths.get(parent) ?? '/') + facts.slug);
    // A page that gen makes gives way by itself.
    if (entry.stem === null) paths.set(entry, usual);
    for (let number = 1; !paths.has(entry); number++)
      give(entry, number === 1 ? usual : withSuffix(usual, `${number}`));
  }
  return paths;
}

/** The key by which `urls` names an entry. */
export function keyOf(entry: Entry): string {
  return urlKeysOf(entry)[0] as string;
}

/** The options `permalinks` and `urls` that put every page where it lay. */
export function fitUrls(survey: Survey): { permalinks: Record<string, string>; urls: Record<string, string> } {
  const [written, generated] = [new Map<string, Placed[]>(), new Map<string, Placed[]>()];
  const urls = new Map<string, string>();
  for (const tree of survey.tree.trees) {
    const paths = pathsIn(tree, survey);
    const dirPaths = new Set([...paths].filter(([{ type }]) => type === 'dir').map(([, path]) => path));
    const plain = (path = '/'): string => withoutLanguagePrefix(tree.config.prefix, path);
    for (const [entry, path] of paths) {
      const { parent, facts, stem } = entry;
      if (!parent || path.endsWith(NOT_FOUND_PATH)) continue;
      const isAdopted = entry.type === 'file' && stem !== null && dirPaths.has(path);
      // No pattern holds for these.
      if (facts.urlKey !== null || isAdopted || (stem === null && !parent.parent)) {
        const isThere =
          outputFileOf(path) === outputFileOf(entry.address.path) &&
          !(isAdopted && (facts.urlKey === null || facts.isPost)) &&
          !/[:{]/.test(String(entry.data.ownValues[facts.urlKey ?? '']));
        if (!isThere) urls.set(keyOf(entry), path);
        continue;
      }
      const parts = { above: plain(paths.get(parent)), slug: facts.slug, title: facts.title, date: entry.date, entry };
      addTo(stem === null ? generated : written, folderOf(stemOrUsualOf(entry)), { parts, path: plain(path) });
    }
  }
  const permalinks = fitPatterns(written);
  const ofTerms = Object.assign(
    {},
    ...[...generated].map(([folder, placed]) =>
      written.has(folder) ? {} : fitPatterns(new Map([[folder, placed]]), folder),
    ),
  );
  const all: Record<string, string> = { ...permalinks, ...ofTerms };
  for (const [folder, list] of [...written, ...generated]) {
    for (const placed of list) {
      const { entry } = placed.parts;
      const pattern = entry.stem === null ? (all[folder] ?? DEFAULT_PERMALINKS) : patternFor(all, entry.stem);
      if (!fits(pattern, placed)) urls.set(keyOf(entry), entry.tree.config.prefix + placed.path);
    }
  }
  return {
    permalinks: Object.fromEntries(Object.entries(all).map(([folder, pattern]) => [folder || '.', pattern])),
    urls: Object.fromEntries(
      [...urls]
        .sort(([left], [right]) => compareText(left, right))
        .map(([key, path]) => [key, path.replace(/[%?#]/g, encodeURIComponent)]),
    ),
  };
}
