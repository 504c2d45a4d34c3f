import { posix } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import {
  decodePath,
  outputFileOf,
  pagedPath,
  urlOf,
  withLanguagePrefix,
  withoutLanguagePrefix,
} from '../../base/url-paths.ts';
import { Exclusions, refusalByPath } from '../../source/files/gate.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { splitLanguage } from '../../source/languages.ts';
import { type Entry, NONE } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { EntryIndex, sourceFolderOf, sourcePathFrom, versionIn } from './entry-index.ts';

/** What a local URL leads to. */
export interface Target {
  url: string;
  entry: Entry | null;
  file: SourceFile | null;
  /** For a URL such as `/blog/page/2/`. Only rendering shows whether that page exists. */
  paged?: { page: Entry; number: number };
}

export function targetOf(entry: Entry): Target {
  return { url: entry.address.url, entry, file: entry.file };
}

/** The path that a static file is published at, which may differ from `path` in Unicode normalization. */
export function publishedPathOf({ records }: Tree, path: string): string {
  const file = records.publicFiles.get(path);
  return file && `/${file.path}`.normalize('NFC') === path ? `/${file.path}` : path;
}

/** A prefix that marks a link to a source file, as in `{filename}/a.md`. */
const SOURCE_PREFIX = /^[{|](?:filename|static|attach)[}|]/;
/** What bundlers let a path to the assets start with, as in `~/assets/a.png` and `@site/static/a.png`. */
const ASSETS_ALIAS = /^(?:~\/|@)(?=assets\/)|^@site\/static\//;

/** The tree of another language that a path refers to, as `a.fr.md` and `/fr/a/` do. */
function treeOfPath(from: Entry, path: string): Tree | undefined {
  const { config } = from.tree;
  const source = sourcePathFrom(sourceFolderOf(from), path);
  const { code } = splitLanguage(config.languages, path.endsWith('/') ? `${source}/` : source);
  return code === config.language ? undefined : from.tree.inLanguage(code);
}

/** Looks in the page's own language, then in the first. A page found there is replaced by its translation. */
function inOwnOrFirst({ tree }: Entry, find: (tree: Tree) => Target | undefined): Target | undefined {
  const own = find(tree);
  if (own || tree.first === tree) return own;
  const inFirst = find(tree.first);
  return inFirst?.entry ? targetOf(versionIn(tree, inFirst.entry)) : inFirst;
}

/**
 * The individual lookups that `resolve` combines. An instance indexes each tree on first use and never updates,
 * so a stage that runs while entries still change creates its own.
 */
export class Lookups {
  readonly #indexes = new Map<Tree, EntryIndex>();
  readonly #leftOut = new Map<Tree, Exclusions>();

  indexOf(tree: Tree): EntryIndex {
    return getOrInsert(this.#indexes, tree, () => new EntryIndex(tree));
  }

  /** What one language publishes at a path. */
  publishedIn(tree: Tree, path: string): Target | undefined {
    const entry = this.indexOf(tree).atPath(path);
    if (entry) return targetOf(entry);
    const { records, config, declaredPaths, first } = tree;
    const filePath = `/${outputFileOf(path)}`;
    const file = records.publicFiles.get(filePath) ?? records.publicFiles.get(`${path}/index.html`) ?? null;
    const target = { url: urlOf(config.basePath, publishedPathOf(tree, path)), entry: null, file };
    if (file || declaredPaths.has(filePath) || declaredPaths.has(path.replace(/(?<=^\/[^/]+\/).+/, '*'))) return target;
    const moved = first.redirects.get(outputFileOf(path)) ?? first.redirects.get(outputFileOf(`${path}/`));
    const [, folder, typed] = /^(.*\/)page\/(\d+)(?:\/|\/index\.html)?$/.exec(path) ?? [];
    const page = folder === undefined ? undefined : this.indexOf(tree).atPath(folder);
    if (page && !moved) {
      // `/page/1/`, `/page/02/` and the pages below an old URL never exist.
      const isPossible = Number(typed) > 1 && pagedPath(page.address.path, Number(typed)) === `${folder}page/${typed}/`;
      return { ...target, paged: { page, number: isPossible ? Number(typed) : Number.POSITIVE_INFINITY } };
    }
    return moved && (moved.kind === 'page' && moved.entry && !page ? targetOf(moved.entry) : target);
  }

  /** What any language publishes at a path. */
  published({ trees }: Tree, path: string): Target | undefined {
    for (const tree of trees) {
      const target = this.publishedIn(tree, path);
      if (target) return target;
    }
    return undefined;
  }

  /** Resolves a path from the site folder, as an editor or GitHub does. It may lead into a static folder or `assets/`. */
  #fromSiteFolder(tree: Tree, path: string): Target | undefined {
    const content = `${tree.config.content.label}/`;
    const entry = path.startsWith(content) ? this.indexOf(tree).atSource(path.slice(content.length)) : undefined;
    if (entry) return targetOf(entry);
    for (const { label, start } of tree.config.staticFolders) {
      const isInside = start !== null && path.startsWith(`${label}/`);
      const target = isInside ? this.publishedIn(tree, `/${start}${path.slice(label.length + 1)}`) : undefined;
      if (target) return target;
    }
    return path.startsWith('assets/') ? this.publishedIn(tree, `/${path}`) : undefined;
  }

  #byPathIn(tree: Tree, from: Entry, typedPath: string): Target | undefined {
    const { config } = tree;
    const index = this.indexOf(tree);
    const path = decodePath(typedPath).replaceAll('\\', '/').replace(SOURCE_PREFIX, '').replace(ASSETS_ALIAS, '/');
    const folder = sourceFolderOf(from);
    const source = sourcePathFrom(folder, path);
    // A file may really be called `a%20b.png`.
    const exact =
      index.atSource(source) ?? (path === typedPath ? undefined : index.atSource(sourcePathFrom(folder, typedPath)));
    if (exact) return targetOf(exact);

    const isAbsolute = /^@?\//.test(path);
    const urlPath = isAbsolute ? path.replace(/^@/, '') : posix.join(from.address.path.replace(/[^/]*$/, ''), path);
    const base = decodePath(config.basePath);
    const atUrl = (each: string): Target | undefined => {
      const plain = withoutLanguagePrefix(from.tree.config.prefix, each);
      const translated =
        config.prefix === '' ? undefined : this.publishedIn(tree, withLanguagePrefix(config.prefix, plain));
      return translated ?? this.publishedIn(tree, plain);
    };
    const published =
      atUrl(urlPath) ??
      (base !== '/' && `${urlPath}/`.startsWith(base) ? atUrl(urlPath.slice(base.length - 1) || '/') : undefined);
    if (published) return published;

    const [near, second] = index.nearSource(source.replace(/\.html?$/i, ''));
    if (near && !second) return targetOf(near);
    const dir = /(?:^|\/)(?:index|readme)\.html?$/i.test(source) ? index.atStem(folderOf(source)) : undefined;
    if (dir) return targetOf(dir);
    return (
      this.#fromSiteFolder(tree, isAbsolute ? source : posix.join(config.content.label, source)) ??
      // A page that the option `urls` has put at `/a/b/` may have been written for `/a/b`.
      (isAbsolute || tree.listedUrls.size === 0 ? undefined : atUrl(posix.join(from.address.path, '..', path)))
    );
  }

  /** Tries a path as a source file, then as a URL of the site, then as a source in another case or extension. */
  byPath(from: Entry, path: string): Target | undefined {
    const named = from.tree.trees.length > 1 ? treeOfPath(from, decodePath(path)) : undefined;
    const inNamed = named && this.#byPathIn(named, from, path);
    return inNamed ?? inOwnOrFirst(from, (tree) => this.#byPathIn(tree, from, path));
  }

  /** Resolves a path as note-taking apps do: from the top of the content, or as a suffix that only one file has. */
  byPathEnding(from: Entry, typedPath: string): Target | undefined {
    const path = decodePath(typedPath).replaceAll('\\', '/');
    if (/^(?:\.{0,2}\/|@\/)/.test(path)) return undefined;
    return inOwnOrFirst(from, (tree) => {
      const atTop = this.indexOf(tree).nearSource(sourcePathFrom('', path));
      const [match, second] = atTop.length > 0 ? atTop : this.indexOf(tree).endingIn(path);
      if (!match || second) return undefined;
      // A match by file name alone must not publish a secret, and `index.md` is too common to mean another folder's.
      const isIndex = atTop.length === 0 && /^(?:_?index|readme)\.\w+$/i.test(path);
      return (match.file ? refusalByPath('copy', match.file.path) !== null : isIndex) ? undefined : targetOf(match);
    });
  }

  /**
   * Resolves a title, name, alias or path to one entry, several that tie, or none. It falls back to the first
   * language. An entry that `isLastResort` is returned only if no other matches.
   */
  byName(from: Entry, typed: string, isLastResort = (_: Entry): boolean => false, tree = from.tree): readonly Entry[] {
    const { first, trees, config } = tree;
    if (trees.length === 1) return this.indexOf(tree).byName(typed, from, isLastResort);
    const bare = typed.replace(/^\[\[|\]\]$/g, '');
    // A wikilink has no extension, which `splitLanguage` needs to find the language in a name.
    const { code, plain } = splitLanguage(config.languages, `${bare}.md`);
    const hasCode = bare.includes('.') && !plain.endsWith(fileNameOf(`${bare}.md`));
    const ofCode = hasCode ? tree.inLanguage(code) : undefined;
    const named = ofCode ?? treeOfPath(from, bare);
    const name = ofCode ? withoutExtension(plain) : typed;
    const there = named ? this.indexOf(named).byName(name, from, isLastResort) : NONE;
    const here = there.length > 0 ? there : this.indexOf(tree).byName(typed, from, isLastResort);
    if (here.some((entry) => !isLastResort(entry)) || first === tree) return here;
    const original = versionIn(first, from);
    const inFirst = this.indexOf(first).byName(typed, original, (entry) => isLastResort(versionIn(tree, entry)));
    return inFirst.length > 0 ? inFirst.map((entry) => versionIn(tree, entry)) : here;
  }

  /** The page that a path or a name would lead to if drafts and future posts were published. */
  hidden(from: Entry, typed: string, form: 'path' | 'name'): Entry | undefined {
    for (const { withHidden } of new Set([from.tree, from.tree.first])) {
      if (!withHidden) continue;
      const samePage = this.indexOf(withHidden).atStem(from.stem ?? '');
      const entry =
        form === 'path'
          ? this.#byPathIn(withHidden, samePage ?? from, typed)?.entry
          : this.byName(samePage ?? withHidden.root, typed)[0];
      if (entry && (form === 'name' || entry.page)) return entry;
    }
    return undefined;
  }

  /** What a site leaves out. */
  exclusionsOf(tree: Tree): Exclusions {
    return getOrInsert(this.#leftOut, tree, () => new Exclusions([...tree.leftOut, ...tree.records.skipped]));
  }

  /** The exclusion of the file that a link's path refers to. */
  leftOutByPath(from: Entry, path: string): LeftOut | undefined {
    const source = sourcePathFrom(sourceFolderOf(from), decodePath(path));
    return this.exclusionsOf(from.tree).at(posix.join(from.tree.config.content.label, source));
  }
}

/** The lookups of a site whose entries are final. */
export function lookupsOf({ first }: Tree): Lookups {
  if (!first.areEntriesFinal) throw new Error('the entries may still change, so this stage needs its own Lookups');
  return first.cached('lookups', () => new Lookups());
}

/** The index of a tree whose entries are final. */
export function indexOf(tree: Tree): EntryIndex {
  return lookupsOf(tree).indexOf(tree);
}

/** What a finished site publishes at a path, in any language. */
export function publishedInSite(tree: Tree, path: string): Target | undefined {
  return lookupsOf(tree).published(tree, path);
}
