import { posix } from 'node:path';
import { addTo, lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, pathIn, withoutExtension } from '../../base/locations.ts';
import { nameFinder } from '../../base/suggest.ts';
import { decodePath, outputFileOf, withLanguagePrefix, withoutOrigin } from '../../base/url-paths.ts';
import { textOf } from '../../source/fields.ts';
import { datesIn, fold, formerNameAtEndOf } from '../../source/names.ts';
import { type Day, formatDay, utcDayOf } from '../../source/page-date.ts';
import type { Entry } from '../core/entry.ts';
import { folderOfOwnPage } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';

const MEDIA_FILE = /\.(?:png|jpe?g|gif|webp|avif|svg|pdf|mp[34]|webm)$/;
/** Captures the `name` of `[[name#heading|label]]`. */
export const WIKILINK = /^\[\[([^|]*?)(?:#[^|\]]+?)?(?:\\?\|.*)?\]\]$/s;

/** The folder that an entry's relative paths start from. */
export function sourceFolderOf(entry: Entry): string {
  return entry.page && !entry.page.isStub ? folderOf(entry.page.sourcePath ?? entry.page.path) : (entry.stem ?? '');
}

/** An entry's translation into a tree's language, or else the entry itself. */
export function versionIn(tree: Tree, entry: Entry): Entry {
  return entry.versions.find((version) => version.tree === tree) ?? entry;
}

/** Makes a path relative to the content folder. The result starts with `..` if it is outside. */
export function sourcePathFrom(folder: string, typed: string): string {
  const path = /^@?\//.test(typed) ? typed.replace(/^@?\/+/, '') : pathIn(folder, typed);
  const normal = /(?:^|\/)\.{0,2}(?:\/|$)/.test(path) ? posix.normalize(`./${path}`).replace(/\/$/, '') : path;
  return normal === '.' ? '' : normal;
}

function datedKey(day: Day, path: string): string {
  return `${formatDay(day)}/${fold(path).replace(/^[\s/_-]+/, '')}`;
}

/** `blog/2015-jan-25-shorts` without its date is `blog/shorts`, and `update/2019/nov-30` is `update`. */
function withoutDate(stem: string): string {
  const date = datesIn(stem).at(-1);
  if (!date) return stem;
  return (stem.slice(0, date.start) + stem.slice(date.end).replace(/^[\s/_-]+/, '')).replace(/[\s/_-]+$/, '');
}

function sourcePathsOf({ stem, sourcePath, page }: Entry): string[] {
  return [stem, sourcePath, page && withoutExtension(page.path)].map((path) => fold(path ?? ''));
}

function namesOf(entry: Entry): string[] {
  if (entry.file) return [entry.facts.title];
  const { page, stem } = entry;
  const { name, slug, title, aliases } = entry.facts;
  const { ownValues } = entry.data;
  const tomlName = page?.isToml ? textOf(ownValues.name) : null;
  const names = [title, ...aliases, name, slug, tomlName ?? name];
  const dirname = textOf(ownValues.dirname);
  if (dirname !== null) names.push(...names.map((each) => `${dirname}/${each}`));
  const own = page ? folderOfOwnPage(page) : '';
  // The first release cut a dated page's name at its dot, and themes may still use that name.
  const former = name.includes('.') ? formerNameAtEndOf(stem ?? '').name : '';
  return [...names, fileNameOf(stem ?? ''), fileNameOf(entry.sourcePath ?? ''), fileNameOf(own), former];
}

function datedKeysOf({ facts: { date, name }, stem, children, hasFolder, type }: Entry): string[] {
  // Otherwise `update/2019/nov-30` and a folder `update` with the same date would have the same key.
  if (!date || stem === null || (hasFolder && type === 'dir' && children.length > 0 && datesIn(stem).length === 0))
    return [];
  const path = withoutDate(stem);
  const paths = [path, pathIn(folderOf(path), name), name];
  return [date, utcDayOf(date.timestamp)].flatMap((day) => paths.map((each) => datedKey(day, each)));
}

function indexBy(entries: readonly Entry[], keysOf: (entry: Entry) => string[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const key of keysOf(entry)) if (key !== '' && index.get(key)?.at(-1) !== entry) addTo(index, key, entry);
  }
  return index;
}

function depthOnDisk({ folder }: Entry): number {
  return folder ? depthOnDisk(folder) + 1 : 0;
}

/** The number of steps between two entries, through their folders on disk. */
function distance(from: Entry, to: Entry): number {
  let [left, right]: (Entry | null)[] = [from, to];
  let [steps, difference] = [0, depthOnDisk(from) - depthOnDisk(to)];
  for (; left && right && left !== right; steps++) {
    if (difference >= 0) left = left.folder;
    else right = right.folder;
    difference += difference >= 0 ? -1 : 1;
  }
  return steps;
}

function nearest(from: Entry, candidates: readonly Entry[]): readonly Entry[] {
  if (candidates.length < 2) return candidates;
  const distances = candidates.map((candidate) => distance(from, candidate));
  const shortest = distances.reduce((least, each) => Math.min(least, each));
  return candidates.filter((_, index) => distances[index] === shortest);
}

/** Finds the entries of one tree by path, URL and name. Each index is built on first use. */
export class EntryIndex {
  readonly #tree: Tree;
  readonly #sourced = lazy(() => {
    const { files, extras, pages } = this.#tree;
    return [...files, ...extras, ...pages].filter(({ stem }) => stem !== null);
  });
  readonly #bySource = lazy(() => this.#mapBy(({ page, stem }) => (page && !page.isStub ? page.path : stem)));
  readonly #byStem = lazy(() => this.#mapBy((entry) => entry.stem));
  readonly #byFoldedSource = lazy(() => indexBy(this.#sourced(), sourcePathsOf));
  readonly #byLastName = lazy(() => indexBy(this.#sourced(), (entry) => sourcePathsOf(entry).map(fileNameOf)));
  readonly #byName = lazy(() => indexBy(this.#sourced(), (entry) => namesOf(entry).map(fold)));
  readonly #byDate = lazy(() => indexBy(this.#tree.pages, datedKeysOf));
  readonly #byOutputFile = lazy(() => {
    const { pages, extras, files } = this.#tree;
    const byFile = new Map<string, Entry>();
    for (const page of pages.concat(extras))
      for (const { path } of page.address.oldPaths) byFile.set(outputFileOf(path), page);
    for (const entries of [extras, files, pages]) {
      for (const entry of entries) byFile.set(outputFileOf(entry.address.path), entry);
    }
    return byFile;
  });
  readonly #findNames = lazy(() => nameFinder([...this.#byName().keys()]));
  readonly #byFileName = lazy(() => indexBy(this.#tree.files, ({ facts }) => [fold(facts.title)]));
  readonly #findFileNames = lazy(() => nameFinder([...this.#byFileName().keys()]));
  readonly #findPaths = lazy(() => nameFinder([...this.#byFoldedSource().keys()]));

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  #mapBy(keyOf: (entry: Entry) => string | null): Map<string | null, Entry> {
    const map = new Map<string | null, Entry>();
    for (const entry of this.#sourced()) map.set(keyOf(entry), entry);
    return map;
  }

  /** The entry of the file with exactly this source path. */
  atSource(path: string): Entry | undefined {
    const entry = this.#bySource().get(this.#tree.plainPathOf(path));
    return entry?.page || entry?.file ? entry : undefined;
  }

  /** The entry whose source path without extension, or whose folder, is exactly this. */
  atStem(path: string): Entry | undefined {
    return this.#byStem().get(path);
  }

  /** The entry at a source path, or else those that match it when extension and letter case are ignored. */
  nearSource(typed: string): readonly Entry[] {
    const path = this.#tree.plainPathOf(typed);
    const exact = this.atSource(path) ?? this.atStem(path);
    return exact ? [exact] : (this.#byFoldedSource().get(fold(path)) ?? []);
  }

  /** The entries whose source path ends in these segments, with or without its extension. */
  endingIn(path: string): readonly Entry[] {
    const ending = `/${fold(path)}`;
    const named = this.#byLastName().get(fileNameOf(ending)) ?? [];
    return named.filter((entry) => sourcePathsOf(entry).some((each) => `/${each}`.endsWith(ending)));
  }

  /** The entry that is, or once was, published at a path. A directory's slash may be missing. */
  atPath(path: string): Entry | undefined {
    return this.#byOutputFile().get(outputFileOf(path)) ?? this.#byOutputFile().get(outputFileOf(`${path}/`));
  }

  #atUrl(url: string): Entry[] {
    const { basePath, origin, prefix } = this.#tree.config;
    const atPath = (path: string): Entry | undefined =>
      this.atPath(withLanguagePrefix(prefix, path)) ?? this.atPath(path);
    const local = withoutOrigin(url, origin);
    const withoutBase = local.startsWith(basePath) ? atPath(decodePath(local.slice(basePath.length - 1))) : undefined;
    const entry = withoutBase ?? atPath(decodePath(local.startsWith('/') ? local : `/${local}`));
    return entry ? [entry] : [];
  }

  /** Yields the matches for each interpretation of a reference, in order of precedence. */
  *#interpretations(reference: string, from: Entry): Generator<readonly Entry[]> {
    if (reference === 'INDEX') yield [this.#tree.root];
    const path = reference.replaceAll('\\', '/');
    if (path.startsWith('/') && path.endsWith('/')) yield this.#atUrl(path);
    yield this.nearSource(sourcePathFrom(sourceFolderOf(from), path));
    yield this.nearSource(sourcePathFrom('', path));
    // A bare word is tried as a name before it is tried as a URL, or a top-level page would beat a nearer one.
    if (path.includes('/')) yield this.#atUrl(path);
    yield this.#byName().get(fold(reference)) ?? [];
    const [date] = datesIn(path);
    if (date?.start === 0) yield this.#byDate().get(datedKey(date.day, path.slice(date.end))) ?? [];
    if (!path.includes('/')) yield this.#atUrl(path);
    else yield this.endingIn(path);
  }

  /** The entries that a name matches, seen from a page. One that `isLastResort` is returned only if no other does. */
  byName(typed: string, from: Entry, isLastResort: (entry: Entry) => boolean): readonly Entry[] {
    const reference = (WIKILINK.exec(typed.trim())?.[1] ?? typed).trim().normalize('NFC');
    let lastResort: readonly Entry[] = [];
    if (reference === '') return lastResort;
    for (const matches of this.#interpretations(reference, from)) {
      const preferred = matches.filter((entry) => !isLastResort(entry));
      if (preferred.length > 0) return nearest(from, preferred);
      if (lastResort.length === 0) lastResort = matches.slice(0, 1);
    }
    return lastResort;
  }

  /** Up to three entries that a mistyped reference may have meant, each with its closest name. */
  suggest(typed: string, from: Entry): { name: string; entry: Entry }[] {
    const suggestions = new Map<Entry, string>();
    const name = fold(fileNameOf(typed.replace(/^\[\[|\]\]$|\/+$|\.(?:md|html)$/g, '')));
    // For a missing media file, suggest only files, not pages.
    const isMedia = MEDIA_FILE.test(name);
    for (const key of (isMedia ? this.#findFileNames : this.#findNames)()(name, 3)) {
      for (const entry of (isMedia ? this.#byFileName : this.#byName)().get(key)?.slice(0, 3) ?? []) {
        if (!suggestions.has(entry)) suggestions.set(entry, namesOf(entry).find((each) => fold(each) === key) ?? key);
      }
    }
    if (suggestions.size === 0 && !isMedia && typed.includes('/')) {
      const [path = ''] = this.#findPaths()(fold(sourcePathFrom(sourceFolderOf(from), typed)));
      const [entry] = this.#byFoldedSource().get(path) ?? [];
      if (entry) suggestions.set(entry, entry.sourcePath ?? '');
    }
    return [...suggestions].slice(0, 3).map(([entry, name]) => ({ name, entry }));
  }
}
